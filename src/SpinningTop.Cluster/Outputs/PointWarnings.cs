using SpinningTop.Jobs;

namespace SpinningTop.Cluster.Outputs;

/// <summary>All that the finished points of an output give cause to say.</summary>
internal sealed class PointWarnings(Job job)
{
    private readonly OutdatedPoints outdated = new(job);
    private readonly AccuracyWarnings accuracy = new(job);
    private readonly StatisticWarnings statistics = new(job);

    /// <param name="numerics">The version that computed the point.</param>
    public void Note(long point, double[] result, int numerics)
    {
        outdated.Note(point, numerics);
        accuracy.Note(point, result);
        statistics.Note(point, result);
    }

    public List<string> Lines() => [.. outdated.Warnings(), .. accuracy.Warnings(), .. statistics.Warnings()];
}
