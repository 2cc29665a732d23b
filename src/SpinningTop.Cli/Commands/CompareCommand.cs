using System.CommandLine;
using SpinningTop.Analysis.Comparisons;
using SpinningTop.Storage;

namespace SpinningTop.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create()
    {
        Argument<string> first = new("A") { Description = ResultInput.Description },
            second = new("B") { Description = "Another." };
        Option<bool> json = new("--json") { Description = "Print JSON instead of text." };
        Command command = new(
            "compare",
            "Say how two results differ. Exits 0 if identical or within chance, 1 if they differ, and 2 if not comparable."
        )
        {
            first,
            second,
            json,
        };
        command.SetAction(parsed =>
        {
            using ResultFile a = ResultInput.Open(parsed.GetRequiredValue(first)),
                b = ResultInput.Open(parsed.GetRequiredValue(second));
            StatusLine.Warn(new[] { a, b }.SelectMany(file => file.Warnings, (file, warning) => $"{file.Path}: {warning}"));
            var comparison = new Comparison(a, b);
            Console.WriteLine(parsed.GetValue(json) ? JsonText.Of(comparison.ToJson()) : string.Join('\n', comparison.Lines()));
            return comparison.Verdict switch
            {
                Verdict.Different => ExitCode.Different,
                Verdict.NotComparable => ExitCode.BadInput,
                _ => ExitCode.Done,
            };
        });
        return command;
    }
}
