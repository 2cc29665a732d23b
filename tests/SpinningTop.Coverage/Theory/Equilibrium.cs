namespace SpinningTop.Coverage.Theory;

/// <summary>A distribution of one coordinate, given by a weight that is negligible outside an interval.</summary>
internal sealed class Equilibrium(Func<double, double> weight, double from, double to, params double[] kinks)
{
    private readonly double total = Quadrature.Of(weight, from, to, kinks);

    /// <summary>That of the angle between an axis and the pole that attracts it, for an energy in kT.</summary>
    public static Equilibrium OfPolarAngle(int dimensions, Func<double, double> energy, double widest) =>
        new(angle => Pow(Sin(angle), dimensions - 2) * Exp(-energy(angle)), 0, widest);

    public double Mean(Func<double, double> function) => Quadrature.Of(x => function(x) * weight(x), from, to, kinks) / total;

    public double Probability(double left, double right) => Part(_ => 1, left, right);

    /// <summary>What an interval adds to the mean of a function.</summary>
    public double Part(Func<double, double> function, double left, double right) =>
        Quadrature.Of(x => function(x) * weight(x), Clamp(left, from, to), Clamp(right, from, to), kinks) / total;
}
