using SpinningTop.Kernels.Tallies;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Comparisons;

/// <summary>One dataset of one point, with its errors.</summary>
/// <param name="Errors">NaN where they are unknown.</param>
/// <param name="Count">The trajectories; infinite if nothing is random.</param>
internal sealed record Sample(double[] Values, double[] Errors, double Count)
{
    public Estimate this[int entry] => new(Values[entry], Errors[entry]);

    public static Sample Of(ResultFile file, string dataset, long point, double[] values, bool isExact) =>
        isExact
            ? new(values, new double[values.Length], double.PositiveInfinity)
            : new(values, file.Read($"{dataset}_sem", point), file.Read("trajectory_count", point)[0]);

    /// <summary>
    /// If both measure the same thing, their trajectories scatter alike. A small ensemble that has missed a rare event underrates
    /// that scatter, so the larger of the two estimates is taken.
    /// </summary>
    public static double ErrorOfDifference(Sample first, int i, Sample second, int j)
    {
        double scatter = double.MaxNumber(first.Scatter(i), second.Scatter(j));
        return double.IsInfinity(Math.Min(first.Count, second.Count))
            ? 0
            : Math.Sqrt(scatter * ((1 / first.Count) + (1 / second.Count)));
    }

    /// <summary>The trajectories that the scatter can be trusted to rest on.</summary>
    public static double Freedom(Sample first, Sample second) =>
        double.IsInfinity(Math.Max(first.Count, second.Count))
            ? Math.Min(first.Count, second.Count)
            : Math.Max(first.Count, second.Count);

    /// <summary>That of one trajectory's contribution, which a mean that vanishes does not show.</summary>
    public double Size(int entry) => double.MaxNumber(Math.Abs(Values[entry]), Math.Sqrt(Scatter(entry)));

    /// <summary>The variance of one trajectory's contribution; NaN if it is unknown or there is none.</summary>
    private double Scatter(int entry) => Count * Errors[entry] * Errors[entry];
}
