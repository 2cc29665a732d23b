using SpinningTop.Kernels.Results;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.StepCheck;

/// <summary>The entry of a point's mean position or MSD that lies farthest from its exact value.</summary>
/// <param name="Excess">The distance in standard errors, or in what stands for them.</param>
/// <param name="Share">The distance over the motion's size, where the scatter is too small to measure it by.</param>
internal sealed record TheoryMiss(string Dataset, int Sample, double Excess, double? Share)
{
    /// <summary>
    /// That of the square of a Gaussian, rounded up. The mean of such numbers is far from Gaussian in a small ensemble.
    /// </summary>
    private const double Skewness = 3;

    /// <summary>Single precision leaves up to this share of the motion's size.</summary>
    private const double Rounding = 1e-6;

    /// <summary>
    /// Null unless the point has exact moments, and misses them by more than chance explains in a job of so many points.
    /// </summary>
    /// <param name="point">It is asked for only if the miss is large.</param>
    public static TheoryMiss? Find(ResultLayout layout, double[] result, Func<Simulation> point, long points)
    {
        if (!layout.Has("exact_msd") || double.IsNaN(layout.Slice(result, "exact_msd")[0]))
        {
            return null;
        }

        double count = layout.Slice(result, "trajectory_count")[0];
        if (Farthest(layout, result, count == 1 ? Tolerance.WithoutNoise : Rounding, 0).Excess <= (count == 1 ? 1 : 3))
        {
            return null;
        }

        Model model = point().Model;
        double leastShare = Math.Max(Rounding, Tolerance.LeastShare(model, count));
        TheoryMiss miss = Farthest(layout, result, leastShare, Tolerance.LeastLength(model));
        double comparisons = (double)points * (layout.Slice(result, "msd").Length - 1) * (model.Dimensions + 1);
        bool isPlain = model.IsDeterministic
            ? miss.Excess > 1
            : Tolerance.IsBeyondChance(WithoutSkew(miss.Excess, count), count, comparisons);
        return isPlain ? miss : null;
    }

    public string Warning(TimeGrid time)
    {
        string amount = Share is { } share ? Tolerance.AsShare(share) : Tolerance.InErrors(Excess);
        return $"{Dataset} misses its exact value by {amount} at t = {time.Times[Sample]:g4}, which is beyond chance. "
            + $"Shorten time.step, or use exact_{Dataset}.";
    }

    /// <summary>Inverts Edgeworth's correction for a studentised mean, t = z + a (2 z² + 1) with a = skewness/(6 √N).</summary>
    private static double WithoutSkew(double errors, double count)
    {
        double a = Skewness / (6 * Math.Sqrt(count));
        return (Math.Sqrt(Math.Max(1, 1 + (8 * a * (errors - a)))) - 1) / (4 * a);
    }

    private static TheoryMiss Farthest(ResultLayout layout, double[] result, double leastShare, double length)
    {
        TheoryMiss farthest = new("msd", 0, 0, null);
        Span<double> exactMsd = layout.Slice(result, "exact_msd");
        foreach (string name in (ReadOnlySpan<string>)["mean_position", "msd"])
        {
            Span<double> values = layout.Slice(result, name),
                errors = layout.Slice(result, $"{name}_sem");
            Span<double> exact = layout.Slice(result, $"exact_{name}");
            double square = length * length;
            for (int width = values.Length / exactMsd.Length, n = width; n < values.Length; n++)
            {
                // A position is stored with its start added, which rounds it.
                square = Math.Max(square, exactMsd[n / width]);
                double scale = width == 1 ? square : Math.Sqrt(square),
                    floor = (leastShare * scale) + (1e-15 * Math.Abs(exact[n]));
                double difference = Math.Abs(values[n] - exact[n]),
                    excess = difference / Math.Max(errors[n], floor);
                if (excess > farthest.Excess)
                {
                    farthest = new(name, n / width, excess, errors[n] < floor ? difference / scale : null);
                }
            }
        }

        return farthest;
    }
}
