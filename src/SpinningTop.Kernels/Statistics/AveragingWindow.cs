namespace SpinningTop.Kernels.Statistics;

/// <summary>
/// The time from a burn-in to the end. The engine averages over all of it. A caller that has only the samples, as the first
/// version of the numerics had, weights them by the trapezoidal rule. The total weight is the same, so the records read alike.
/// </summary>
public readonly record struct AveragingWindow(double BurnIn)
{
    /// <summary>The slack admits the sample at the burn-in time, however that was rounded.</summary>
    private double Start => BurnIn * (1 - 1e-12);

    /// <summary>Whether the window holds the last pose alone.</summary>
    internal bool IsInstant(TimeGrid grid) => BurnIn >= grid.End * (1 - 1e-12);

    /// <summary>The power of the step in an average's bias: that of the scheme, or of a pose inside a step.</summary>
    internal int Order(Simulation simulation) =>
        simulation.Model.IsDeterministic || IsInstant(simulation.Time)
            ? simulation.Scheme.Order
            : Math.Min(2, simulation.Scheme.Order);

    internal bool OpensAt(TimeGrid grid, int sample) =>
        grid.Times[sample] >= Start && (sample == 0 || grid.Times[sample - 1] < Start);

    /// <summary>The time from the first sample in the window to the last.</summary>
    internal double Duration(TimeGrid grid)
    {
        int first = grid.Samples;
        while (first > 0 && grid.Times[first - 1] >= Start)
        {
            first--;
        }

        return grid.End - grid.Times[first];
    }

    /// <summary>The time that a sample stands for, or 1 for a sample that is alone in the window.</summary>
    internal double Weight(TimeGrid grid, int sample)
    {
        IReadOnlyList<double> times = grid.Times;
        if (times[sample] < Start)
        {
            return 0;
        }

        double span = times[Math.Min(sample + 1, grid.Samples)] - times[OpensAt(grid, sample) ? sample : sample - 1];
        return span > 0 ? span / 2 : 1;
    }

    internal double TotalWeight(TimeGrid grid) => Duration(grid) is > 0 and var duration ? duration : 1;
}
