using MathNet.Numerics.Integration;

namespace SpinningTop.Coverage.Theory;

internal static class Quadrature
{
    private const int Panels = 200,
        Order = 8;

    /// <summary>Gauss–Legendre on equal panels, cut also at the integrand's kinks.</summary>
    public static double Of(Func<double, double> function, double from, double to, params double[] kinks)
    {
        IEnumerable<double> even = Enumerable.Range(0, Panels + 1).Select(i => from + ((to - from) * i / Panels));
        double[] cuts = [.. even.Concat(kinks.Where(kink => from < kink && kink < to)).Order()];
        return cuts.Zip(cuts[1..], (left, right) => GaussLegendreRule.Integrate(function, left, right, Order)).Sum();
    }
}
