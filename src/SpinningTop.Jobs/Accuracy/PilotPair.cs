using SpinningTop.Physics;

namespace SpinningTop.Jobs.Accuracy;

/// <summary>Two pilots, at the steps h and h/2. For a bias c hᵖ they differ by c hᵖ (1 − 2⁻ᵖ), which gives c.</summary>
/// <param name="Coarse">The pilot at h.</param>
/// <param name="Fine">The pilot at h/2.</param>
/// <param name="Order">p.</param>
/// <param name="Reference">The pilot that knows the variance best, and says which entries matter.</param>
internal sealed record PilotPair(Pilot Coarse, Pilot Fine, int Order, Pilot Reference)
{
    /// <summary>A difference of so many standard errors is not chance, even as the largest of a hundred entries.</summary>
    private const double Sure = 4;

    public bool IsSound => Coarse.IsSound && Fine.IsSound;

    public bool IsResolved => Reference.Contenders.Any(entry => Math.Abs(Difference(entry)) > 1.5 * Sure * Noise(entry));

    /// <summary>The pilots to double for less noise.</summary>
    public Pilot[] Smaller =>
        Array.FindAll([Coarse, Fine], pilot => pilot.Trajectories == Math.Min(Coarse.Trajectories, Fine.Trajectories));

    /// <summary>Allows for higher powers of h, by a step that is a tenth shorter. Pairs that agree differ by no more.</summary>
    private double Safety => Power(1.1, Order);

    /// <summary>The bias at a step that the pilots leave no doubt of.</summary>
    public double LeastBias(double step) =>
        Extrapolated(Reference.Contenders.Max(entry => Math.Max(0, Math.Abs(Difference(entry)) - (Sure * Noise(entry)))), step);

    /// <summary>A bound on the bias at a step.</summary>
    /// <param name="step">The step.</param>
    /// <param name="noiseLeft">Below 1, gives the bound to expect once the noise has fallen by this factor.</param>
    public double MostBias(double step, double noiseLeft = 1) =>
        Extrapolated(
            Reference.Contenders.Max(entry =>
            {
                // The bound adds two standard errors, and a difference that is only noise adds about one more.
                double noise = Noise(entry),
                    bound = (Safety * Math.Abs(Difference(entry))) + (2 * noise);
                return bound - (Math.Min(bound, 3 * noise) * (1 - noiseLeft));
            }),
            step
        );

    /// <summary>Whether the next finer pair shows the same c, or departs from it by a negligible amount.</summary>
    public bool IsConfirmedBy(PilotPair finer, double negligible) =>
        Reference.Contenders.All(entry =>
        {
            // A bias that falls somewhat faster than hᵖ does no harm.
            double expected = Difference(entry) * Power(0.5, Order),
                found = finer.Difference(entry) * (expected < 0 ? -1 : 1);
            double excess = Math.Max(found - (Safety * Math.Abs(expected)), (Power(0.75, Order) * Math.Abs(expected)) - found);
            return excess <= negligible + (Sure * (finer.Noise(entry) + (Noise(entry) * Power(0.5, Order))));
        });

    internal static double Power(double number, double exponent) =>
        number is 0 or double.PositiveInfinity ? number : PortableMath.Exp(exponent * PortableMath.Log(number));

    private double Extrapolated(double difference, double step) =>
        difference / (1 - Power(0.5, Order)) * Power(step / Coarse.Step, Order);

    private double Difference(int entry) => Coarse.Means[entry] - Fine.Means[entry];

    /// <summary>A small pilot may see too little variance by chance.</summary>
    private double Noise(int entry) =>
        Math.Sqrt(
            (Math.Max(Coarse.Variances[entry], Reference.Variances[entry]) / Coarse.Trajectories)
                + (Math.Max(Fine.Variances[entry], Reference.Variances[entry]) / Fine.Trajectories)
        );
}
