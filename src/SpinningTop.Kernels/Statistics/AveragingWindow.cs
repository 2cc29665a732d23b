namespace SpinningTop.Kernels.Statistics;

/// <summary>The samples from a burn-in time on. They are weighted by the trapezoidal rule, so any spacing gives an average over time.</summary>
public readonly record struct AveragingWindow(double BurnIn)
{
    /// <summary>The slack admits the sample at the burn-in time, however that was rounded.</summary>
    private double Start => BurnIn * (1 - 1e-12);

    internal bool OpensAt(TimeGrid grid, int sample) => grid.Times[sample] >= Start && (sample == 0 || grid.Times[sample - 1] < Start);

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
