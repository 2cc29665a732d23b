namespace SpinningTop.Kernels.Statistics.Windows;

/// <summary>Follows the one path of a deterministic point through the window, in arcs of two steps each.</summary>
internal sealed class ArcObserver(ObservedLeaf leaf, AveragingWindow window) : WindowObserver(leaf, window)
{
    /// <summary>A straight path may be a single step, along which a histogram's distance is far from a parabola.</summary>
    private const int FewestArcs = 256;

    protected override void Observe(ComingSteps steps)
    {
        double start = Math.Max(steps.Start, BurnIn),
            span = steps.End - start;
        double longest = Math.Min(2 * steps.Length, Duration / FewestArcs);

        // The slack keeps rounding from adding an arc.
        int arcs = Math.Max(1, (int)Math.Ceiling((span / longest) - 1e-6));
        CopyAt(start, steps);
        Stepper.SetStep(span / (2 * arcs));
        Snapshot from = SnapshotOf(Copies, 0, start);
        for (int arc = 0; arc < arcs; arc++)
        {
            Snapshot middle = Advance(start + (span * (arc + 0.5) / arcs)),
                to = Advance(start + (span * (arc + 1) / arcs));
            AddArc(TotalWeight * span / (Duration * arcs), new(from, middle, to));
            from = to;
        }

        Stepper.SetStep(steps.Length);
    }

    private Snapshot Advance(double time)
    {
        Stepper.Advance(Copies, 1);
        return SnapshotOf(Copies, 0, time);
    }
}
