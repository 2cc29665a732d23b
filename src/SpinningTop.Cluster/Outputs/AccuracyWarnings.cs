using SpinningTop.Jobs;
using SpinningTop.Kernels.StepCheck;

namespace SpinningTop.Cluster.Outputs;

/// <summary>The points that their step biases or that miss their exact moments: the worst few of each kind, and a summary.</summary>
internal sealed class AccuracyWarnings(Job job)
{
    private readonly Worst biased = new(), missed = new();
    private double shortestAdvice = double.PositiveInfinity;

    public void Note(long point, double[] result)
    {
        if (StepBias.Read(job.Layout, name => job.Layout.Slice(result, name)[0]) is { } bias
            && bias.IsPlain(() => job.Point(point), job.PointCount))
        {
            biased.Add(bias.Excess, point, bias.Warning(job.Layout));
            shortestAdvice = Math.Min(shortestAdvice, bias.Advice);
        }

        if (TheoryMiss.Find(job.Layout, result, () => job.Point(point), job.PointCount) is { } miss)
        {
            missed.Add(miss.Excess, point, miss.Warning(job.Time));
        }
    }

    public IEnumerable<string> Warnings() =>
    [
        .. biased.Lines(job, $"the step biases {biased.Count:N0} of the {job.PointCount:N0} points; the worst are above, and "
            + $"{StepBias.Name} has each. A time.step of {StepBias.AdviceText(shortestAdvice)} would do for all."),
        .. missed.Lines(job, $"{missed.Count:N0} of the {job.PointCount:N0} points miss their exact moments; the worst are above."),
    ];

    /// <summary>The order in which points arrive leaves no trace here.</summary>
    private sealed class Worst
    {
        private const int Listed = 3;

        private readonly SortedList<(double Rank, long Point), string> texts = [];

        public long Count { get; private set; }

        public void Add(double size, long point, string text)
        {
            Count++;
            texts.Add((-size, point), text);
            if (texts.Count > Listed)
            {
                texts.RemoveAt(Listed);
            }
        }

        public IEnumerable<string> Lines(Job job, string summary) => texts
            .Select(entry => job.Axes.Count == 0 ? entry.Value : $"at point {entry.Key.Point} ({job.Describe(entry.Key.Point)}): {entry.Value}")
            .Concat(Count > Listed ? [summary] : []);
    }
}
