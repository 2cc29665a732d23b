namespace SpinningTop.Coverage.Theory;

/// <summary>A distribution of one coordinate, given by a weight that is negligible outside an interval.</summary>
internal sealed class Equilibrium(Func<double, double> weight, double from, double to, params double[] kinks)
{
    private readonly double total = Quadrature.Of(weight, from, to, kinks);

    /// <summary>That of the angle between an axis and the pole that attracts it, for an energy in kT.</summary>
    public static Equilibrium OfPolarAngle(int dimensions, Func<double, double> energy, double widest) =>
        new(angle => Pow(Sin(angle), dimensions - 2) * Exp(-energy(angle)), 0, widest);

    public double Mean(Func<double, double> function) => Quadrature.Of(x => function(x) * weight(x), from, to, kinks) / total;

    public double Probability(double left, double right) =>
        Quadrature.Of(weight, Clamp(left, from, to), Clamp(right, from, to), kinks) / total;
}
