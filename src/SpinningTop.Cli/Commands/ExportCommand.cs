using System.CommandLine;
using SpinningTop.Analysis;
using SpinningTop.Analysis.Output;
using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Storage;
using SpinningTop.Storage.Export;

namespace SpinningTop.Cli.Commands;

internal static class ExportCommand
{
    private const long SpreadsheetRows = 1 << 20;

    public static Command Create()
    {
        Argument<string> input = new("FILE") { Description = ResultInput.Description };
        Option<string> output = new("--output", "-o")
        {
            HelpName = "OUT",
            Description = "The file to write, or - for CSV or XYZ on the standard output.",
            Required = true,
        };
        Option<string?> format = new("--format")
        {
            Description =
                "csv: a tidy table. h5md, xyz: the kept trajectories, for MDAnalysis or OVITO. Default: by the ending of OUT.",
        };
        Option<string?> table = new("--table")
        {
            Description =
                "The rows of a CSV file: each time (moments, the default), each time of each kept trajectory, each point, "
                + "or each bin.",
        };
        format.AcceptOnlyFromAmong("csv", "h5md", "xyz");
        table.AcceptOnlyFromAmong("moments", "paths", "points", "histograms");
        Option<string[]> point = PointChoice.CreateOption("Export only these points");
        Option<bool> noFits = new("--no-fits")
        {
            Description = "Leave fits and classes out of --table points, which is quicker.",
        };
        Option<bool> overwrite = new("--overwrite") { Description = "Replace OUT if it exists." };

        Command command = new("export", "Write a result as CSV, H5MD or extended XYZ.")
        {
            input,
            output,
            format,
            table,
            point,
            noFits,
            overwrite,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output),
                kind = parsed.GetValue(format) ?? FormatOf(path);
            if (kind != "csv" && parsed.GetValue(table) is not null)
            {
                throw new BadInputException($"--table is for CSV; {kind} always holds the kept trajectories.");
            }

            using ResultFile file = ResultInput.Open(parsed.GetRequiredValue(input));
            PendingFile.CheckReplaceable(path, parsed.GetValue(overwrite), file.Path);
            List<long> points = PointChoice.Resolve(parsed.GetValue(point), file) ?? [.. file.Points];
            string? note = Write(file, points, kind, parsed.GetValue(table), path, withFits: !parsed.GetValue(noFits));
            StatusLine.Warn(file.Warnings);
            Console.Error.Write(path == TextFile.StandardStream ? "" : $"Wrote {path}. {note}".TrimEnd() + "\n");
            return ExitCode.Done;
        });
        return command;
    }

    private static string FormatOf(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            _ when path == TextFile.StandardStream => "csv",
            ".csv" => "csv",
            ".h5md" => "h5md",
            ".xyz" or ".extxyz" => "xyz",
            _ => throw new BadInputException($"The ending of {path} names no format. Add --format csv, h5md or xyz."),
        };

    /// <summary>Returns what the user should know about the file.</summary>
    private static string? Write(ResultFile file, List<long> points, string format, string? table, string path, bool withFits)
    {
        switch (format)
        {
            case "xyz":
                XyzExport.Write(file, points, path);
                return null;
            case "h5md":
                H5mdExport.Write(file, points, path);
                return file.Job.Units.Metres is null ? H5mdExport.NominalUnits : "Lengths are in nm and times in s.";
            default:
                CsvTable rows = Enum.Parse<CsvTable>(table ?? (file.Has("msd") ? "moments" : "paths"), ignoreCase: true);
                FurtherColumns fits = AnalysisColumns.Of(
                    rows == CsvTable.Points && withFits ? PointAnalysis.All(file, points) : []
                );
                long count = CsvExport.Write(file, points, rows, path, fits);
                return count > SpreadsheetRows
                    ? $"A spreadsheet would cut off its {count} rows: choose fewer with --point."
                    : null;
        }
    }
}
