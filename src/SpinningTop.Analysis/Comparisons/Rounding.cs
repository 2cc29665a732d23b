using SpinningTop.Kernels.StepCheck;

namespace SpinningTop.Analysis.Comparisons;

/// <summary>How much of a difference rounding explains, at each time of a dataset.</summary>
internal static class Rounding
{
    /// <summary>A random point may be stepped in single precision.</summary>
    public const double SingleShare = 1e-6;

    /// <summary>
    /// A dataset that grows or decays is judged by its size at each time. One that passes through zero keeps the rounding of
    /// the values on both sides, and the state never loses the double-precision rounding of its past.
    /// </summary>
    /// <param name="sizes">The largest entry at each time.</param>
    public static double[] Limits(double[] sizes, double share)
    {
        double[] limits = [.. sizes];
        for (int time = limits.Length - 2; time >= 0; time--)
        {
            limits[time] = Math.Max(limits[time], limits[time + 1]);
        }

        double past = 0;
        for (int time = 0; time < limits.Length; time++)
        {
            past = Math.Max(past, sizes[time]);
            limits[time] = Math.Max(share * Math.Min(past, limits[time]), Tolerance.Rounding * past);
        }

        return limits;
    }
}
