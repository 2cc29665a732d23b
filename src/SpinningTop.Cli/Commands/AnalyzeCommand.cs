using System.CommandLine;
using SpinningTop.Analysis;
using SpinningTop.Analysis.Output;
using SpinningTop.Storage;

namespace SpinningTop.Cli.Commands;

internal static class AnalyzeCommand
{
    /// <summary>More points than this get one row each.</summary>
    private const int MostPointsInFull = 12;

    public static Command Create()
    {
        Argument<string> input = new("FILE") { Description = ResultInput.Description };
        Option<bool> json = new("--json") { Description = "Print JSON instead of tables." };
        Option<bool> summary = new("--summary") { Description = "Print only the counts of the classes and the power laws." };
        Option<string[]> point = PointChoice.CreateOption("Analyze only these points");

        Command command = new("analyze", "Classify smooth paths; with noise or tumbles, fit spirals, diffusion and drift.")
        {
            input,
            json,
            summary,
            point,
        };
        command.SetAction(parsed =>
        {
            using ResultFile file = ResultInput.Open(parsed.GetRequiredValue(input));
            List<long>? chosen = PointChoice.Resolve(parsed.GetValue(point), file);
            StatusLine.Warn(file.Warnings);
            Detail detail =
                parsed.GetValue(summary) ? Detail.None
                : (chosen?.Count ?? file.Points.Count) <= MostPointsInFull ? Detail.Full
                : Detail.Brief;
            IEnumerable<PointAnalysis> points = PointAnalysis.All(file, chosen);
            bool printsOnScreen = detail != Detail.None && !Console.IsOutputRedirected;
            Print(file, printsOnScreen ? ProgressDisplay.MutedFromFirst(points) : points, detail, parsed.GetValue(json));
            return ExitCode.Done;
        });
        return command;
    }

    private static void Print(ResultFile file, IEnumerable<PointAnalysis> points, Detail detail, bool asJson)
    {
        using Stream output = Console.OpenStandardOutput();
        if (asJson)
        {
            AnalysisJson.Write(output, file.Job, file.Warnings, points, detail);
            return;
        }

        using var text = new StreamWriter(output);
        AnalysisTable.Write(text, file.Job, points, detail);
    }
}
