using SpinningTop.Jobs;
using SpinningTop.Kernels;

namespace SpinningTop.Cluster.Outputs;

/// <summary>The finished points that an earlier version computed, and that this one would compute differently.</summary>
internal sealed class OutdatedPoints(Job job)
{
    private const string Kept = "kept as an earlier spintop left it";

    private readonly SortedDictionary<string, (long Count, long First)> byChange = new(StringComparer.Ordinal);

    /// <summary>Those of a job that one version computed whole.</summary>
    public static OutdatedPoints Of(Job job, int numerics)
    {
        var points = new OutdatedPoints(job);
        for (long point = 0; numerics != Engine.NumericsVersion && point < job.PointCount; point++)
        {
            points.Note(point, numerics);
        }

        return points;
    }

    /// <summary>Only such a warning tells that a file holds points of earlier numerics than its own.</summary>
    public static bool IsWarning(string warning) => warning.Contains(Kept, StringComparison.Ordinal);

    public void Note(long point, int numerics)
    {
        if (numerics != Engine.NumericsVersion && NumericsHistory.ChangeSince(numerics, job.Point(point)) is { } change)
        {
            (long count, long first) = byChange.GetValueOrDefault(change, (0, point));
            byChange[change] = (count + 1, Math.Min(first, point));
        }
    }

    public IEnumerable<string> Warnings()
    {
        foreach ((string change, (long count, long first)) in byChange)
        {
            string which = $"point {first} ({job.Describe(first)})" + (count == 1 ? " is" : $" and {count - 1:N0} more are");
            yield return $"{which} {Kept}, but {change}. " + "To compute it anew, run again with --overwrite.";
        }
    }
}
