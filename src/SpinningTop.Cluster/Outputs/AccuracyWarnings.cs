using SpinningTop.Jobs;
using SpinningTop.Kernels.StepCheck;

namespace SpinningTop.Cluster.Outputs;

/// <summary>The points that their step biases, or that miss their exact moments or the requested accuracy.</summary>
internal sealed class AccuracyWarnings(Job job)
{
    private const int Listed = 3;

    private readonly WarnedPoints biased = new(job, Listed),
        missed = new(job, Listed),
        unreached = new(job, Listed);
    private double shortestAdvice = double.PositiveInfinity;

    public void Note(long point, double[] result)
    {
        if (
            StepBias.Read(job.Layout, name => job.Layout.Slice(result, name)[0]) is { } bias
            && bias.IsPlain(() => job.Point(point), job.PointCount)
        )
        {
            biased.Add(bias.Excess, point, bias.Warning(job.Layout));
            shortestAdvice = Math.Min(shortestAdvice, bias.Advice);
        }

        if (TheoryMiss.Find(job.Layout, result, () => job.Point(point), job.PointCount) is { } miss)
        {
            missed.Add(miss.Excess, point, miss.Warning(job.Time));
        }

        if (job.MissedAccuracy(point, result) is { } shortfall)
        {
            unreached.Add(0, point, shortfall);
        }
    }

    public IEnumerable<string> Warnings() =>
        [
            .. biased.Lines(
                $"the step biases {biased.Count:N0} of the {job.PointCount:N0} points; the worst are above, and "
                    + $"{StepBias.Name} has each. A time.step of {StepBias.AdviceText(shortestAdvice)} would do for all."
            ),
            .. missed.Lines(
                $"{missed.Count:N0} of the {job.PointCount:N0} points miss their exact moments; the worst are above."
            ),
            .. unreached.Lines(
                $"{unreached.Count:N0} of the {job.PointCount:N0} points miss the requested accuracy; the first are above."
            ),
        ];
}
