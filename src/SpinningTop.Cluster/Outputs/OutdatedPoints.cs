using SpinningTop.Jobs;
using SpinningTop.Kernels;

namespace SpinningTop.Cluster.Outputs;

/// <summary>The finished points that an earlier version computed, and that this one would compute differently.</summary>
internal sealed class OutdatedPoints(Job job)
{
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
            yield return $"{which} kept as an earlier spintop left it, but {change}. "
                + "To compute it anew, run again with --overwrite.";
        }
    }
}
