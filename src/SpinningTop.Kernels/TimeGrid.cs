using SpinningTop.Physics;

namespace SpinningTop.Kernels;

/// <summary>The times at which an ensemble is sampled, starting with 0.</summary>
public sealed class TimeGrid
{
    private readonly double[] times;
    private readonly bool isEven;

    private TimeGrid(double[] times, bool isEven) => (this.times, this.isEven) = (times, isEven);

    public IReadOnlyList<double> Times => times;

    /// <summary>The number of intervals; there is one time more.</summary>
    public int Samples => times.Length - 1;

    public double End => times[^1];

    public static TimeGrid Linear(double end, int samples)
    {
        var times = new double[samples + 1];
        for (int n = 1; n <= samples; n++)
        {
            times[n] = n == samples ? end : end * n / samples;
        }

        return new TimeGrid(times, isEven: true);
    }

    /// <summary>0, then times in constant ratio from first to end.</summary>
    public static TimeGrid Logarithmic(double first, double end, int samples)
    {
        var times = new double[samples + 1];
        for (int n = 1; n <= samples; n++)
        {
            times[n] = n == samples ? end : first * PortableMath.Exp(PortableMath.Log(end / first) * (n - 1) / (samples - 1));
        }

        return new TimeGrid(times, isEven: false);
    }

    /// <summary>How the interval that ends at a sample (from 1) is cut into equal steps no longer than the given one.</summary>
    public (long Count, double Length) Steps(int sample, double longest)
    {
        double interval = Interval(sample),
            count = StepCount(interval, longest);
        return ((long)count, interval / count);
    }

    /// <summary>
    /// The steps of one whole trajectory. A double, because an absurd job must be counted before it can be refused.
    /// </summary>
    public double TotalSteps(double longest)
    {
        double total = 0;
        for (int sample = 1; sample <= (isEven ? 1 : Samples); sample++)
        {
            total += StepCount(Interval(sample), longest);
        }

        return isEven ? total * Samples : total;
    }

    /// <summary>The longest step that is really taken.</summary>
    public double LongestStep(double longest)
    {
        double step = 0;
        for (int sample = 1; sample <= (isEven ? 1 : Samples); sample++)
        {
            step = Math.Max(step, Steps(sample, longest).Length);
        }

        return step;
    }

    /// <summary>Some of these times, the first and the last among them.</summary>
    internal TimeGrid At(int[] samples) => new(Array.ConvertAll(samples, sample => times[sample]), isEven: false);

    /// <summary>The slack keeps 0.2 / 0.02 at ten steps, whichever way the division rounds.</summary>
    internal static double StepCount(double interval, double longest) =>
        Math.Max(1, Math.Ceiling(interval / longest * (1 - 1e-14)));

    private double Interval(int sample) => isEven ? End / Samples : times[sample] - times[sample - 1];
}
