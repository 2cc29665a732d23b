using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>A smooth function on [−1, 1], through its values at Chebyshev's points. It is cheap in either precision.</summary>
internal sealed class Polynomial
{
    /// <summary>By rising powers.</summary>
    private readonly double[] coefficients;

    /// <param name="values">At each of the <see cref="Points"/>.</param>
    public Polynomial(double[] values)
    {
        // Newton's differences, and then his form multiplied out.
        double[] x = Points(values.Length),
            c = coefficients = [.. values];
        for (int order = 1; order < c.Length; order++)
        {
            for (int n = c.Length - 1; n >= order; n--)
            {
                c[n] = (c[n] - c[n - 1]) / (x[n] - x[n - order]);
            }
        }

        for (int order = c.Length - 2; order >= 0; order--)
        {
            for (int n = order; n < c.Length - 1; n++)
            {
                c[n] -= x[order] * c[n + 1];
            }
        }
    }

    public static double[] Points(int count) =>
        [.. Enumerable.Range(0, count).Select(n => PortableMath.SinCos(Math.PI * (n + 0.5) / count).Cos)];

    public V At<V>(V x)
        where V : unmanaged, IWide<V>
    {
        V sum = V.All(coefficients[^1]);
        for (int n = coefficients.Length - 2; n >= 0; n--)
        {
            sum = V.AddProduct(V.All(coefficients[n]), sum, x);
        }

        return sum;
    }
}
