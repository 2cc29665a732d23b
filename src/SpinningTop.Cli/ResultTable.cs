using System.Text;
using SpinningTop.Jobs;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Storage;

namespace SpinningTop.Cli;

/// <summary>The short table that ends a run: each point at the last time, and its distance from theory.</summary>
internal static class ResultTable
{
    private const int MostRows = 40,
        RowsAtEachEnd = 10;

    /// <summary>
    /// Past this many values of the MSD, finding the point farthest from theory would hold up the end of a run.
    /// </summary>
    private const long MostValuesSearched = 2_000_000;

    /// <param name="points">The rows, or null for all of a small sweep and both ends of a large one.</param>
    public static void Print(ResultFile file, IReadOnlyList<long>? points = null)
    {
        Job job = file.Job;
        bool hasMoments = file.Has("msd"),
            isCut = points is null && file.Points.Count > MostRows;
        List<string[]> rows = [Header(job, hasMoments), .. Rows(file, points, point => Row(file, point, hasMoments))];
        var text = new StringBuilder(hasMoments ? "Mean position and MSD ± standard error" : "The first kept trajectory");
        text.Append($" at {NumberText.Labelled("time", job.Units.Time)} = {NumberText.Plain(job.Time.End)}\n");
        AppendAligned(text, rows);
        if (isCut)
        {
            text.Append($"{file.Points.Count} points; 'spintop show --all' lists them.");
            text.Append(hasMoments && job.PointCount * job.Time.Times.Count <= MostValuesSearched ? Farthest(file) : "")
                .Append('\n');
        }

        AppendObservables(text, file, points);
        Console.Out.Write(text.ToString());
    }

    /// <summary>The step of the same points, and the bias that it gives them. Nothing for a file that was not checked.</summary>
    public static void PrintBias(ResultFile file, IReadOnlyList<long>? points)
    {
        if (file.Has(StepBias.Name))
        {
            var text = new StringBuilder("\nThe largest bias from the step\n");
            string[] header = ["point", NumberText.Labelled("step", file.Job.Units.Time), "bias", "in"];
            AppendAligned(text, [header, .. Rows(file, points, point => BiasRow(file, point))]);
            Console.Out.Write(text.ToString());
        }
    }

    private static IEnumerable<string[]> Rows(ResultFile file, IReadOnlyList<long>? points, Func<long, string[]> row) =>
        points is null && file.Points.Count > MostRows
            ? [.. file.Points.Take(RowsAtEachEnd).Select(row), ["..."], .. file.Points.TakeLast(RowsAtEachEnd).Select(row)]
            : (points ?? file.Points).Select(row);

    private static void AppendObservables(StringBuilder text, ResultFile file, IReadOnlyList<long>? points)
    {
        string Last(string dataset, long point) =>
            NumberText.WithError(file.Read(dataset, point)[^1], file.Read($"{dataset}_sem", point)[^1]);
        foreach (StoredObservable observable in StoredObservable.All(file.Job.Layout))
        {
            Job job = file.Job;
            text.Append($"\n{observable.Name}: the {observable.Series.LongName.ReplaceLineEndings(" ")}\n");
            AppendAligned(
                text,
                [
                    [.. PlaceHeader(job), "at the end", "time average"],
                    .. Rows(file, points, point =>
                        [.. Place(job, point), Last(observable.Series.Name, point), Last(observable.Average, point)]
                    ),
                ]
            );
        }
    }

    private static List<string> PlaceHeader(Job job) =>
        ["point", .. job.Axes.Select(axis => NumberText.Labelled(axis.Name, axis.Coordinate.Units))];

    private static List<string> Place(Job job, long point) =>
        [$"{point}", .. Enumerable.Range(0, job.Axes.Count).Select(axis => NumberText.Plain(job.ValueOn(axis, point)))];

    private static string[] BiasRow(ResultFile file, long point)
    {
        string[] bias = StepBias.Read(file.Job.Layout, name => file.Read(name, point)[0]) switch
        {
            null or { Size: double.PositiveInfinity } => ["unknown"],
            { IsRelative: true } known => [$"{NumberText.Plain(known.Size, 1)} relative", known.Dataset],
            var known => [$"{known.Size:F1} ± {known.Error:F1} σ", known.Dataset],
        };
        return [$"{point}", NumberText.Plain(file.Read("step_taken", point)[0], 3), .. bias];
    }

    private static string[] Header(Job job, bool hasMoments)
    {
        List<string> cells = PlaceHeader(job);
        for (int component = 0; component < job.Dimensions; component++)
        {
            cells.Add(NumberText.Labelled($"{"xyz"[component]}", job.Units.Length));
        }

        cells.Add(NumberText.Labelled(hasMoments ? "MSD" : "|r - r0|^2", job.Units.Label(length: 2)));
        return hasMoments ? [.. cells, "from theory"] : [.. cells];
    }

    private static string[] Row(ResultFile file, long point, bool hasMoments)
    {
        List<string> cells = Place(file.Job, point);
        FinalState state = FinalState.Of(file, point);
        for (int i = 0; i < state.Values.Length; i++)
        {
            cells.Add(NumberText.WithError(state.Values[i], state.Errors[i]));
        }

        return hasMoments ? [.. cells, state.DistanceFromTheory()] : [.. cells];
    }

    private static string Farthest(ResultFile file)
    {
        (long sigmaPoint, double sigmas, long relativePoint, double relative) = (-1, -1, -1, -1);
        foreach (long point in file.Points)
        {
            FinalState state = FinalState.Of(file, point);
            (sigmaPoint, sigmas) = state.Sigmas > sigmas ? (point, state.Sigmas) : (sigmaPoint, sigmas);
            (relativePoint, relative) =
                state.RelativeDifference > relative ? (point, state.RelativeDifference) : (relativePoint, relative);
        }

        return (sigmaPoint < 0 ? "" : $" Farthest from theory: point {sigmaPoint}, {sigmas:F1} σ.")
            + (
                relativePoint < 0
                    ? ""
                    : $" Farthest without scatter: point {relativePoint}, {NumberText.Plain(relative, 1)} relative."
            );
    }

    private static void AppendAligned(StringBuilder text, List<string[]> rows)
    {
        var widths = new int[rows[0].Length];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }

        foreach (string[] row in rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                text.Append(row[column].PadLeft(widths[column] + (column == 0 ? 0 : 3)));
            }

            text.Append('\n');
        }
    }
}
