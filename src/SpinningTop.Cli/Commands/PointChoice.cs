using System.CommandLine;
using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cli.Commands;

/// <summary>The <c>--point</c> option of the commands that read a result.</summary>
internal static class PointChoice
{
    /// <summary>A value copied from a table has six digits.</summary>
    private const double Tolerance = 1e-5;

    public static Option<string[]> CreateOption(string purpose) =>
        new("--point")
        {
            HelpName = "N|N-M|AXIS=VALUE",
            Description =
                $"{purpose}: a number from 'spintop show', a range, or values as in temperature=0.1,force=3. Can be repeated.",
        };

    /// <summary>The chosen points in the order given, each once, or null if the option was not used.</summary>
    /// <remarks>Of a partial result, those among them that are finished.</remarks>
    public static List<long>? Resolve(string[]? choices, ResultFile file)
    {
        if (choices is null or [])
        {
            return null;
        }

        IEnumerable<long> named = Named(choices, file.Job);
        List<long> points = [.. file.IsPartial ? named.Intersect(file.Points) : named.Distinct()];
        return points.Count > 0
            ? points
            : throw new BadInputException("--point: none of these points is finished yet. 'spintop show' lists those that are.");
    }

    /// <summary>Where no points are printed: refuses a bad choice all the same, and says that a good one does nothing.</summary>
    /// <param name="job">Null if it is not known yet.</param>
    public static void PassOver(string[] choices, Job? job, string reason)
    {
        _ = job is null ? null : Named(choices, job);
        StatusLine.Warn($"--point has no effect, since {reason}.");
    }

    private static List<long> Named(string[] choices, Job job)
    {
        List<string> faults = [];
        List<long> points = [];
        foreach (string choice in choices)
        {
            string[] terms = choice.Split(',', StringSplitOptions.TrimEntries);
            try
            {
                points.AddRange(choice.Contains('=') ? ByValues(terms, job) : terms.SelectMany(term => ByNumbers(term, job)));
            }
            catch (BadInputException fault)
            {
                faults.Add($"--point {choice}: {fault.Message}");
            }
        }

        return faults.Count > 0 ? throw new BadInputException(faults) : points;
    }

    private static IEnumerable<long> ByNumbers(string term, Job job)
    {
        string[] ends = term.Split('-');
        return
            ends.Length <= 2
            && long.TryParse(ends[0], out long first)
            && long.TryParse(ends[^1], out long last)
            && first <= last
            && last < job.PointCount
            ? Enumerable.Sequence(first, last, 1)
            : throw new BadInputException($"give a number or a rising range within 0-{job.PointCount - 1}, or AXIS=VALUE.");
    }

    private static IEnumerable<long> ByValues(string[] terms, Job job)
    {
        IEnumerable<long> points = Enumerable.Sequence(0, job.PointCount - 1, 1);
        List<string> names = [.. job.Axes.Select(axis => axis.Name)];
        foreach (string term in terms)
        {
            if (
                term.Split('=', StringSplitOptions.TrimEntries) is not [string name, string text]
                || !double.TryParse(text, out double wanted)
            )
            {
                throw new BadInputException($"'{term}' is not AXIS=NUMBER. Decimals take a point.");
            }

            int axis = names.FindIndex(own => own.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (axis < 0)
            {
                throw new BadInputException(
                    names.Count == 0 ? "the job has no sweep." : $"no such axis; there is {string.Join(", ", names)}."
                );
            }

            double nearest = job.Axes[axis].Coordinate.Values.MinBy(value => Math.Abs(value - wanted));
            if (!(Math.Abs(nearest - wanted) <= Tolerance * Math.Abs(nearest)))
            {
                throw new BadInputException(
                    $"no point has that value; the nearest is {names[axis]}={NumberText.Plain(nearest)}."
                );
            }

            points = points.Where(point => job.ValueOn(axis, point) == nearest);
        }

        return points.Any()
            ? points
            : throw new BadInputException("no point has all these values. Repeat --point to choose several.");
    }
}
