namespace SpinningTop.Analysis.Paths;

/// <summary>Decides whether a path has settled into a motion, and when.</summary>
internal static class Settling
{
    /// <summary>A path follows a motion while its velocity is within this fraction of that motion's.</summary>
    public const double Tolerance = 1e-3;

    /// <summary>A motion counts only if it is followed for at least this fraction of the run, to its end.</summary>
    public const double ShortestShare = 0.25;

    public const int FewestIntervals = 4;

    /// <summary>A slow drift would still be at a half of the tolerance, or near a bottleneck a quarter.</summary>
    private const double ConvergedShare = 0.1;

    /// <summary>The first interval from which the path follows the motion to the end, or null if it has not settled.</summary>
    /// <param name="path">The path.</param>
    /// <param name="deviation">An interval's relative distance from the motion.</param>
    /// <param name="noise">How much of a deviation may be an error of measuring it.</param>
    public static int? Find(SampledPath path, Func<int, double> deviation, double noise = 0)
    {
        int first = path.Intervals,
            converged = path.Intervals;
        for (; first > 0; first--)
        {
            double distance = deviation(first - 1);
            if (!(distance <= Tolerance))
            {
                break;
            }

            converged -= converged == first && distance <= (ConvergedShare * Tolerance) + noise ? 1 : 0;
        }

        // After a transient, the deviation must go on shrinking; otherwise the path may only be changing slowly.
        double start = path.Times[first];
        bool hasDiedOut = first == 0 || path.Times[converged] <= (start + path.End) / 2;
        return hasDiedOut && path.Intervals - first >= FewestIntervals && start <= (1 - ShortestShare) * path.End ? first : null;
    }
}
