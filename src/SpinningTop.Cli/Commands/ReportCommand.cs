using System.CommandLine;
using SpinningTop.Analysis.Reports;
using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        Argument<string> input = new("FILE") { Description = ResultInput.Description };
        Argument<string?> other = new("OTHER")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description = "A second result, to draw over the first at the points that they share.",
        };
        Option<string?> output = new("--output", "-o")
        {
            HelpName = "X.html",
            Description =
                "The page to write, or - for the standard output. Default: FILE.html or FILE-vs-OTHER.html; none with --figures.",
        };
        Option<string?> folder = new("--figures") { HelpName = "FOLDER", Description = "Save figures as images in this folder." };
        Option<string[]> kinds = new("--figure")
        {
            HelpName = "KIND",
            Description = $"Save only these: {string.Join(", ", Report.FigureKinds)}. Can be repeated.",
        };
        Option<string[]> formats = new("--format") { Description = "The format of saved figures. Default: both." };
        kinds.AcceptOnlyFromAmong([.. Report.FigureKinds]);
        formats.AcceptOnlyFromAmong("svg", "png");
        Option<string[]> point = PointChoice.CreateOption("The points that get figures of their own");
        Option<bool> overlay = new("--overlay") { Description = "Draw the points of --point in the same figures." };
        Option<bool> noFits = new("--no-fits")
        {
            Description = "Leave out fits and classes, which take most of the time in a large sweep.",
        };
        Option<bool> overwrite = new("--overwrite") { Description = "Replace files that exist." };

        Command command = new("report", "Plot a result, or two, in one HTML page that works offline, or as SVG and PNG figures.")
        {
            input,
            other,
            output,
            folder,
            kinds,
            formats,
            point,
            overlay,
            noFits,
            overwrite,
        };
        command.SetAction(parsed =>
        {
            string? figures = parsed.GetValue(folder);
            string[]? chosenKinds = Given(parsed.GetValue(kinds)),
                chosenFormats = Given(parsed.GetValue(formats));
            if (figures is null && (chosenKinds ?? chosenFormats) is not null)
            {
                throw new BadInputException("--figure and --format are for saved figures. Add --figures FOLDER.");
            }

            string path = parsed.GetRequiredValue(input);
            using ResultFile file = ResultInput.Open(path);
            using ResultFile? second = parsed.GetValue(other) is { } otherPath ? ResultInput.Open(otherPath) : null;
            Subject subject = second is null ? new(file) : new(file, second);
            bool isPiped = path == TextFile.StandardStream || parsed.GetValue(other) == TextFile.StandardStream;
            string usualPage = isPiped ? TextFile.StandardStream : UsualPage(file, second);
            string? page = parsed.GetValue(output) ?? (figures is null ? usualPage : null);
            List<long>? chosen = PointChoice.Resolve(parsed.GetValue(point), file);
            var report = new Report(subject, chosen, withFits: !parsed.GetValue(noFits), overlays: parsed.GetValue(overlay));
            if (page is not (null or TextFile.StandardStream))
            {
                CheckPage(page, parsed.GetValue(overwrite), subject);
            }

            StatusLine.Warn(subject.Warnings);
            if (figures is not null)
            {
                int saved = report
                    .Figures(chosenKinds)
                    .Save(figures, chosenFormats ?? ["svg", "png"], parsed.GetValue(overwrite))
                    .Count;
                Console.Error.WriteLine($"Saved {saved} {(saved == 1 ? "image" : "images")} in {figures}.");
            }

            if (page is not null)
            {
                Console.Error.WriteLine(
                    string.Join(
                        ' ',
                        report.WritePage(page).Prepend(page == TextFile.StandardStream ? "Wrote the page." : $"Wrote {page}.")
                    )
                );
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static string[]? Given(string[]? values) => values is null or [] ? null : [.. values.Distinct()];

    private static string UsualPage(ResultFile file, ResultFile? second) =>
        Path.ChangeExtension(file.Path, null)
        + (second is null ? ".html" : $"-vs-{Path.GetFileNameWithoutExtension(second.Path)}.html");

    private static void CheckPage(string page, bool overwrite, Subject subject)
    {
        if (Path.GetExtension(page).ToLowerInvariant() is ".svg" or ".png" or ".pdf")
        {
            throw new BadInputException($"-o {page}: the report is an HTML page. For SVG and PNG images, use --figures FOLDER.");
        }

        foreach (ResultFile file in subject.Files)
        {
            PendingFile.CheckReplaceable(page, overwrite, file.Path);
        }

        // Finds out now, before any figure is saved, whether the page can be written.
        new PendingFile(page).Dispose();
    }
}
