using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Statistics;

/// <summary>What a Brownian bridge between the ends of a step adds to a <see cref="FirstPassage"/>.</summary>
internal static class Bridge<V>
    where V : unmanaged, IReal<V>
{
    /// <summary>A bridge with a larger exponent changes no bit of the survival.</summary>
    public const double FarExponent = 38;

    /// <param name="record">The chance of having arrived, and the time survived.</param>
    /// <param name="before">With <paramref name="after"/>, the height above the target at the two ends.</param>
    /// <param name="spread">The height's coefficient of diffusion times the step.</param>
    public static V[] Cross(V[] record, V before, V after, V spread, V step, bool isSingle)
    {
        V one = V.All(1),
            product = before * after,
            exponent = product / spread,
            near = V.IfLess(V.All(FarExponent), exponent, V.All(FarExponent), exponent);
        V touches = V.IfAtMost(
            product,
            default,
            one,
            V.IfAtMost(V.All(FarExponent), exponent, default, isSingle ? Decay(near) : Elementary<V>.Exp(-near))
        );
        V lost = touches * (one - ShareBeforeTouching(before, after, spread));
        V arrived = record[0],
            surviving = one - arrived;
        V arriving = V.IfAtMost(one, V.Widen(touches), one, V.AddProduct(arrived, surviving, V.Widen(touches)));
        V survived = V.AddProduct(record[1], surviving * step, one - V.Widen(V.IfLess(default, touches, lost, default)));

        // What happens after the arrival does not matter, even if it is NaN.
        return [V.IfAtMost(surviving, default, arrived, arriving), V.IfAtMost(surviving, default, record[1], survived)];
    }

    /// <summary>exp(−x) for single precision, as the 16th power of a short series.</summary>
    private static V Decay(V x)
    {
        V sum = V.All(1.0 / 5040 / (1 << 28));
        for (int n = 6, factorial = 720; n >= 0; factorial /= Math.Max(1, n--))
        {
            sum = V.AddProduct(V.All(1.0 / factorial / (1 << (4 * n))), x, sum);
        }

        return Elementary<V>.Power(V.All(1) / sum, 16);
    }

    /// <summary>
    /// The mean part of a step that passes before a bridge touches, if it does: (d₀/σ) M((d₀ + |d₁|)/σ), with σ² = 2 D h.
    /// Mills' ratio M(x) is taken as π / ((π − 1) x + √(x² + 2π)), which is exact at 0 and ∞ and within 1.2% between.
    /// </summary>
    private static V ShareBeforeTouching(V before, V after, V spread)
    {
        V first = V.IfLess(before, default, -before, before),
            path = first + V.IfLess(after, default, -after, after);
        V root = V.Sqrt(V.AddProduct(V.All(4 * Math.PI) * spread, path, path));
        return V.All(Math.PI) * first / V.AddProduct(root, V.All(Math.PI - 1), path);
    }
}
