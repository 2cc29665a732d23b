using SpinningTop.Jobs;
using SpinningTop.Kernels.Statistics;

namespace SpinningTop.Cluster.Outputs;

/// <summary>What the observables warn of. Each has a list of its own, so that a common warning cannot hide a rare one.</summary>
internal sealed class StatisticWarnings(Job job)
{
    private const int Listed = 10;

    private readonly WarnedPoints[] byObservable = [.. job.Point(0).Observables.Select(_ => new WarnedPoints(job, Listed))];

    public void Note(long point, double[] result)
    {
        IReadOnlyList<Observable> observables = byObservable.Length > 0 ? job.Point(point).Observables : [];
        for (int n = 0; n < observables.Count; n++)
        {
            if (observables[n].Warning(job.Layout, result) is { } text)
            {
                byObservable[n].Add(0, point, text);
            }
        }
    }

    public IEnumerable<string> Warnings() =>
        byObservable.SelectMany(points => points.Lines($"{points.Count - Listed} more points have such warnings."));
}
