using System.ComponentModel;
using SpinningTop.Analysis.Fits;
using SpinningTop.Analysis.Paths;
using SpinningTop.Jobs;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Output;

/// <summary>How much is printed about each point.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Detail
{
    /// <summary>Every measure.</summary>
    Full,

    /// <summary>In a table, one row.</summary>
    Brief,

    /// <summary>Only what the points show together.</summary>
    None,
}

/// <summary>An analysis as plain text, written as the points arrive.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class AnalysisTable
{
    private const int SeriesRows = 8;

    private static readonly string[] PathColumns = ["radius", "pitch", "period", "speed", "transient"];
    private static readonly string[] FitColumns = ["radius", "gamma1", "gamma2", "h_max", "diffusion"];

    public static void Write(TextWriter text, Job job, IEnumerable<PointAnalysis> points, Detail detail)
    {
        var summary = new SweepSummary(job);
        string[]? columns = null;
        foreach (PointAnalysis point in points)
        {
            summary.Add(point);
            if (detail == Detail.Full)
            {
                WritePoint(text, job, point);
            }
            else if (detail == Detail.Brief)
            {
                columns = WriteRow(text, job, point, columns);
            }
        }

        text.Write(columns is null ? "" : "\n");
        WriteSummary(text, job, summary, detail);
    }

    private static void WritePoint(TextWriter text, Job job, PointAnalysis point)
    {
        text.WriteLine(job.Axes.Count == 0 ? "point 0" : $"point {point.Point}: {job.Describe(point.Point)}");
        WriteFinding(text, job, point.Path);
        WriteFinding(text, job, point.Spiral);
        WriteSeries(text, "radius", point.Curves?.Radius);
        WriteSeries(text, "pitch", point.Curves?.Pitch);
        WriteFinding(text, job, point.Transport);
        text.WriteLine();
    }

    private static void WriteFinding(TextWriter text, Job job, Finding? finding)
    {
        if (finding is null)
        {
            return;
        }

        string verdict = finding.Title == PathClassifier.Unresolved ? "" : " failed";
        string interval = finding.Measures.Any(measure => measure.Margin is not null) ? "95%" : "";
        text.WriteLine(
            finding.Failure is null
                ? Columns($"  {finding.Title}", "value", interval, "exact", job.Units.Metres is null ? "" : "unit")
                : $"  {finding.Title}{verdict}: {finding.Failure}"
        );
        foreach (Measure measure in finding.Measures)
        {
            text.WriteLine(
                Columns(
                    $"    {measure.Name}",
                    measure.Text(),
                    measure.Margin is double margin ? $"± {NumberText.Plain(margin, 2)}" : "",
                    measure.Exact is double exact ? NumberText.Plain(exact) : "",
                    measure.Unit(job.Units) is string unit and not "1" ? unit : ""
                )
            );
        }

        foreach (string note in finding.Notes)
        {
            text.WriteLine($"    note: {note}");
        }
    }

    private static void WriteSeries(TextWriter text, string name, Series? series)
    {
        if (series is null)
        {
            return;
        }

        text.WriteLine(Columns($"  {name} at time", "value", "fit", "exact", ""));
        for (int n = 0; n < series.Time.Length; n += (series.Time.Length + SeriesRows - 1) / SeriesRows)
        {
            text.WriteLine(
                Columns(
                    $"    {NumberText.Plain(series.Time[n])}",
                    NumberText.WithError(series.Value[n], series.Error[n]),
                    NumberText.Plain(series.Fit[n]),
                    series.Exact is null ? "" : NumberText.Plain(series.Exact[n]),
                    ""
                )
            );
        }
    }

    /// <summary>Returns the columns in use. The heading is repeated where a sweep passes between paths and fits.</summary>
    private static string[] WriteRow(TextWriter text, Job job, PointAnalysis point, string[]? previous)
    {
        string[] columns = point.Path is null ? FitColumns : PathColumns;
        int width = point.Path is null ? 22 : 12;
        if (columns != previous)
        {
            text.WriteLine(Row("point", point.Path is null ? "fit" : "class", columns, job.Axes.Count == 0 ? "" : "where"));
        }

        Finding finding = point.Path ?? point.Spiral!;
        bool isFlagged = finding.Notes.Count > 0 || point.Transport?.Notes.Count > 0;
        string title = finding.Failure is not null && point.Path is null ? "failed" : finding.Title;
        text.WriteLine(
            Row($"{point.Point}", isFlagged ? $"{title} (notes)" : title, columns.Select(Cell), job.Describe(point.Point))
        );
        return columns;

        // A value that is not long-time has no place in a row that cannot say so.
        string Cell(string name) =>
            (finding[name] ?? (LongTimeTransport.IsLong(point.Transport) ? point.Transport![name] : null)) is Measure measure
                ? measure.Text()
                : "-";

        // csharpier-ignore
        string Row(string index, string kind, IEnumerable<string> cells, string where) =>
            $"{index,-7} {kind,-26} {string.Join(' ', cells.Select(cell => cell.PadLeft(width)))}  {where}".TrimEnd();
    }

    private static void WriteSummary(TextWriter text, Job job, SweepSummary summary, Detail detail)
    {
        long paths = summary.Classes.Sum(entry => entry.Value);
        if (paths > (detail == Detail.None ? 0 : 1))
        {
            text.WriteLine($"classes of {paths} paths");
            foreach ((string name, long count) in summary.Classes)
            {
                // csharpier-ignore
                text.WriteLine($"  {name,-28}{count,8}{100.0 * count / paths,8:F1}%");
            }
        }

        if (detail != Detail.Full && summary.Failures.Any())
        {
            text.WriteLine("without a result (--point N gives the details)");
            foreach ((string reason, long count) in summary.Failures)
            {
                // csharpier-ignore
                text.WriteLine($"  {count,8}  {reason}");
            }
        }

        foreach (HeightLaw law in summary.HeightLaws)
        {
            text.WriteLine($"along the temperature axis{(law.Where.Length == 0 ? "" : $", at {law.Where}")}");
            WriteFinding(text, job, law.Finding);
        }
    }

    // csharpier-ignore
    private static string Columns(string name, string value, string interval, string exact, string unit) =>
        $"{name,-30} {value,-23} {interval,-13} {exact,-13} {unit}".TrimEnd();
}
