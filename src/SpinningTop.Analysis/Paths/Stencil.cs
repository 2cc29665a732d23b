namespace SpinningTop.Analysis.Paths;

/// <summary>Lagrange interpolation through eight evenly spaced samples.</summary>
internal static class Stencil
{
    public const int Width = 8;

    /// <summary>The samples needed on either side of an interval for the stencil to be centred on it.</summary>
    public const int Reach = (Width / 2) - 1;

    /// <summary>The error in the middle of an interval is this times the eighth difference.</summary>
    private const double ErrorConstant = 35.0 / 32768;

    private static ReadOnlySpan<double> Denominators => [-5040, 720, -240, 144, -144, 240, -720, 5040];

    private static ReadOnlySpan<double> EighthDifference => [1, -8, 28, -56, 70, -56, 28, -8, 1];

    /// <summary>Fills in the weights for a fractional index and returns the sample that the first belongs to.</summary>
    public static int Weigh(double index, int samples, Span<double> weights)
    {
        int first = Math.Clamp((int)index - Reach, 0, samples - Width);
        double x = index - first,
            before = 1,
            after = 1;
        for (int k = 0; k < Width; k++)
        {
            weights[k] = before / Denominators[k];
            before *= x - k;
        }

        for (int k = Width - 1; k >= 0; k--)
        {
            weights[k] *= after;
            after *= x - k;
        }

        return first;
    }

    public static Twist Interpolate(Twist[] signal, double index)
    {
        Span<double> weights = stackalloc double[Width];
        int first = Weigh(index, signal.Length, weights);
        Twist sum = default;
        for (int k = 0; k < Width; k++)
        {
            sum += weights[k] * signal[first + k];
        }

        return sum;
    }

    /// <summary>An estimate of the largest error of <see cref="Interpolate"/> from a sample to the end.</summary>
    public static double Error(Twist[] signal, int from)
    {
        double largest = 0;
        for (int n = Math.Min(from, signal.Length - Width - 1); n + Width < signal.Length; n++)
        {
            Twist difference = default;
            for (int k = 0; k <= Width; k++)
            {
                difference += EighthDifference[k] * signal[n + k];
            }

            largest = Math.Max(largest, difference.Length);
        }

        return ErrorConstant * largest;
    }
}
