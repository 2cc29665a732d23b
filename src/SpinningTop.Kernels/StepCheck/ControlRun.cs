namespace SpinningTop.Kernels.StepCheck;

/// <summary>
/// The second, independent ensemble that measures the bias of a point's step h. It takes steps of m h, so for a scheme of
/// order p its bias is mᵖ times as large, and the difference of the two runs is mᵖ − 1 times the bias.
/// </summary>
internal sealed class ControlRun
{
    /// <summary>
    /// The most steps that it takes for each of the point's own, if the ensemble has leaves enough to thin out.
    /// </summary>
    private const double Cost = 0.1;

    /// <summary>
    /// About this many of its samples are evenly spaced. Early ones are denser, since the phase may soon be lost.
    /// </summary>
    private const int EvenSamples = 24;

    /// <summary>The ratio for a step that cannot be lengthened.</summary>
    private const double Halved = 0.5;

    private readonly TimeGrid time;
    private readonly double stepLimit;
    private readonly int leafSpacing = 1;

    private ControlRun(Simulation point)
    {
        (time, stepLimit) = (point.Time, point.StepLimit());
        double step = time.LongestStep(stepLimit),
            steps = time.TotalSteps(stepLimit),
            ratio = Ratio(point, step, steps);
        while (ratio * leafSpacing * Cost < 1 && leafSpacing < point.Tree.Leaves)
        {
            leafSpacing *= 2;
        }

        Samples = ChooseSamples((int)Math.Ceiling(ratio), steps);

        // The slack keeps a whole number of steps in an interval whose ends were rounded.
        Simulation = point with
        {
            Time = time.At(Samples),
            RequestedStep = ratio * step * (1 + 1e-9),
            Keep = 0,
            ChecksStep = false,
        };
        Trajectories = Math.Max(1, point.Tree.Trajectories / leafSpacing);
    }

    public Simulation Simulation { get; }

    /// <summary>For each of its samples, the point's sample at the same time.</summary>
    public int[] Samples { get; }

    /// <summary>About how many it has.</summary>
    public long Trajectories { get; }

    /// <summary>
    /// Null if the point is not checked, or is a single random trajectory, which has no error bar to compare with.
    /// </summary>
    public static ControlRun? Of(Simulation point) =>
        point.ChecksStep && (point.Model.IsDeterministic || point.Trajectories > 1) ? new(point) : null;

    /// <summary>Whether a leaf of the point is followed by one of as many trajectories here.</summary>
    public bool Follows(long leaf) => leaf % leafSpacing == 0;

    /// <summary>
    /// At each sample, the difference of the two runs over the bias: mᵖ − 1, for the steps that each really took.
    /// </summary>
    public double[] Amplification(int order)
    {
        double unit = Simulation.StepLimit(),
            own = 0,
            control = 0;
        double Error(TimeGrid grid, int sample, double limit)
        {
            (long count, double length) = grid.Steps(sample, limit);
            double error = count * length;
            for (int n = 0; n < order; n++)
            {
                error *= length / unit;
            }

            return error;
        }

        var amplification = new double[Samples.Length];
        for (int k = 1; k < Samples.Length; k++)
        {
            for (int sample = Samples[k - 1] + 1; sample <= Samples[k]; sample++)
            {
                own += Error(time, sample, stepLimit);
            }

            control += Error(Simulation.Time, k, unit);
            amplification[k] = (control / own) - 1;
        }

        return amplification;
    }

    /// <summary>A lower order needs a larger m to resolve the bias, and a lone leaf needs one to be cheap.</summary>
    private static double Ratio(Simulation point, double step, double steps)
    {
        int order = point.Order;
        bool hasRoughStatistic = point.Observables.Any(observable => observable.Order(point) == 1);
        int wanted =
            order == 1 ? 16
            : hasRoughStatistic || point.Tree.Leaves < 4 ? 8
            : 4;

        // Beyond this the error no longer follows its leading power. It allows the full ratio up to a step that is coarse.
        double longest = (order == 1 ? 0.6 : 1.4) / point.Rate();

        // The rate of a no-slip wall is that of contact, so steps near the coarse limit are common, and must not go unchecked.
        longest = point.Model.NoSlipWall is null ? longest : Math.Max(longest, Math.Min(4 * step, 1.4 / point.Rate()));
        foreach (int ratio in (ReadOnlySpan<int>)[16, 8, 4, 3, 2])
        {
            if (ratio <= wanted && ratio <= steps && ratio * step <= longest && point.Scheme.CanStep(point.Model, ratio * step))
            {
                return ratio;
            }
        }

        return Halved;
    }

    /// <summary>Each interval holds a whole number of the longer steps, or so many that the remainder hardly matters.</summary>
    private int[] ChooseSamples(int ratio, double allSteps)
    {
        List<int> samples = [0];
        long before = 0,
            steps = 0;
        for (int sample = 1; sample < time.Samples; sample++)
        {
            steps += time.Steps(sample, stepLimit).Count;
            bool isDue = steps >= Math.Min(before / 2.0, allSteps / EvenSamples) && allSteps - before - steps >= ratio;
            if (isDue && (steps % ratio == 0 || steps >= 8 * ratio))
            {
                samples.Add(sample);
                (before, steps) = (before + steps, 0);
            }
        }

        return [.. samples, time.Samples];
    }
}
