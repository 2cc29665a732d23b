using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using SpinningTop.Kernels.Results;

namespace SpinningTop.Analysis.Fits;

/// <summary>
/// Something computed from a whole ensemble, and again with each batch left out. The batches are independent, so the scatter
/// gives the error of any smooth function of it, however its samples in time are correlated.
/// </summary>
/// <param name="whole">From all trajectories.</param>
/// <param name="without">From all but one batch.</param>
/// <param name="shares">Each batch's fraction of the trajectories.</param>
internal sealed class Jackknife<T>(T whole, T[] without, double[] shares)
{
    public T Whole => whole;

    public int DegreesOfFreedom => shares.Length - 1;

    public Jackknife<TResult> Select<TResult>(Func<T, TResult> selector) => Select(selector(whole), selector);

    /// <summary>For a result that is already known for the whole ensemble.</summary>
    public Jackknife<TResult> Select<TResult>(TResult ofWhole, Func<T, TResult> selector) =>
        new(ofWhole, [.. without.Select(selector)], shares);

    public double Error(Func<T, double> statistic)
    {
        double value = statistic(whole),
            sum = 0;
        for (int batch = 0; batch < shares.Length; batch++)
        {
            // To first order, this is how far the batch alone lies from the whole.
            double deviation = (1 - shares[batch]) / shares[batch] * (value - statistic(without[batch]));
            sum += shares[batch] * deviation * deviation;
        }

        return Math.Sqrt(sum / DegreesOfFreedom);
    }

    /// <summary>How the errors of two statistics correlate, or 0 if one has none.</summary>
    public double Correlation(Func<T, double> first, Func<T, double> second)
    {
        (double a, double b) = (Error(first), Error(second));
        return a > 0 && b > 0 ? 1 - (Math.Pow(Error(value => (first(value) / a) - (second(value) / b)), 2) / 2) : 0;
    }

    /// <summary>The statistic in units of its own error.</summary>
    public double Significance(Func<T, double> statistic) => statistic(whole) / Error(statistic);

    public Measure Measure(string name, UnitPowers units, Func<T, double> statistic)
    {
        double error = Error(statistic);
        return new Measure(name, units, statistic(whole)) { Error = error, Margin = error * Student.Margin(DegreesOfFreedom) };
    }
}

/// <summary>How many estimated errors a result may lie from the truth by chance.</summary>
internal static class Student
{
    private static readonly ConcurrentDictionary<(int, double), double> Known = new();

    /// <summary>For a 95% confidence interval.</summary>
    public static double Margin(int degreesOfFreedom) => Limit(degreesOfFreedom, 0.05);

    /// <summary>The distance that is exceeded, on either side, with the given probability.</summary>
    public static double Limit(int degreesOfFreedom, double probability) =>
        Known.GetOrAdd((degreesOfFreedom, probability), key => StudentT.InvCDF(0, 1, key.Item1, 1 - (key.Item2 / 2)));
}
