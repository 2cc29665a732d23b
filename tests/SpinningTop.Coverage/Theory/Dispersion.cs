namespace SpinningTop.Coverage.Theory;

/// <summary>
/// The displacement along x from a steady state, once the start is forgotten: its mean is Velocity t, and its variance is
/// 2 Diffusion t + Offset. The offset is twice the variance of the χ that makes x + χ − Velocity t a martingale, up to its sign.
/// </summary>
internal sealed record Dispersion(double Velocity, double Diffusion, double Offset)
{
    /// <summary>The midpoint rule on these is good to about 10⁻⁷.</summary>
    private const int Cells = 8000;

    /// <summary>Taylor and Aris's result for a flow and a density that depend on the distance s from the middle.</summary>
    /// <param name="weight">The density of s, with its factor s in a tube. It ends at <paramref name="reach"/>.</param>
    public static Dispersion InChannel(double diffusion, Func<double, double> flow, Func<double, double> weight, double reach)
    {
        double cell = reach / Cells;
        double[] middles = Middles(reach),
            weights = [.. middles.Select(weight)],
            corrector = new double[Cells];
        double total = weights.Sum(),
            mean = middles.Zip(weights, (s, share) => flow(s) * share).Sum() / total,
            outside = 0,
            excess = 0;

        // From the wall inwards, so that no small weight divides a difference of large sums.
        for (int i = Cells - 1; i > 0; i--)
        {
            outside += (flow(middles[i]) - mean) * weights[i] * cell;
            double slope = outside / (diffusion * weight(i * cell));
            corrector[i - 1] = corrector[i] - (slope * cell);
            excess += outside * slope / total;
        }

        return new(mean, diffusion + excess, -2 * Variance(corrector, weights));
    }

    /// <summary>Lifson and Jackson's result for an energy in kT.</summary>
    public static Dispersion InLattice(double diffusion, Func<double, double> energy, double period)
    {
        double[] weights = [.. Middles(period).Select(x => Exp(-energy(x)))],
            corrector = new double[Cells];
        double cell = period / Cells,
            resistance = weights.Average(weight => 1 / weight);
        for (int i = 1; i < Cells; i++)
        {
            corrector[i] = corrector[i - 1] + (((Exp(energy(i * cell)) / resistance) - 1) * cell);
        }

        return new(0, diffusion / (resistance * weights.Average()), 2 * Variance(corrector, weights));
    }

    public double VarianceAt(double time) => (2 * Diffusion * time) + Offset;

    private static double[] Middles(double length) => [.. Enumerable.Range(0, Cells).Select(i => (i + 0.5) * length / Cells)];

    private static double Variance(double[] values, double[] weights)
    {
        double Moment(int power) => values.Zip(weights, (value, weight) => Pow(value, power) * weight).Sum() / weights.Sum();
        return Moment(2) - Pow(Moment(1), 2);
    }
}
