using SpinningTop.Physics;

namespace SpinningTop.Jobs.Accuracy;

/// <summary>What a pilot says about the standard error to reach, and about the ensemble that reaches it.</summary>
/// <param name="Pilot">The pilot.</param>
/// <param name="Request">The request.</param>
/// <param name="Fewest">The least ensemble that may run.</param>
internal sealed record EnsembleNeed(Pilot Pilot, AccuracyRequest Request, long Fewest)
{
    /// <summary>How far the value may lie from the pilot's, in standard errors.</summary>
    private const double Sigmas = 3;

    /// <summary>The margin for chance, in the pilot and in the run's own standard error, in standard deviations.</summary>
    private const double ChanceMargin = 2.5;

    /// <summary>The margin for the pilot's longer step, which biases the variance too. It is independent of chance.</summary>
    private const double StepMargin = 0.1;

    /// <summary>The entry that is largest in size.</summary>
    public double Value => Pilot.Means[Pilot.Largest];

    /// <summary>The largest among the entries that may turn out the largest.</summary>
    public double Variance => Pilot.Contenders.Max(entry => Pilot.Variances[entry]);

    public bool MayBeZero => Math.Abs(Value) <= Sigmas * Error;

    /// <summary>The standard error to reach, for a value on the low side.</summary>
    public double Tolerance => Request.Tolerance(MayBeZero ? 0 : Math.Abs(Value) - Error);

    /// <summary>The ensemble that would do if the value were as large as it can be.</summary>
    public double AtBest => Math.Max(Fewest, Variance / Square(Request.Tolerance(Math.Abs(Value) + (Sigmas * Error))));

    private double Error => Pilot.Error(Pilot.Largest);

    /// <summary>The ensemble that surely does, which is infinite for a relative error of what may be 0.</summary>
    /// <param name="growth">Above 1, gives the answer to expect from a pilot that is so many times as large.</param>
    public double Trajectories(double growth = 1) =>
        Math.Max(
            Fewest,
            Pilot.Contenders.Max(entry =>
            {
                double variance = Pilot.Variances[entry];
                if (variance == 0)
                {
                    return 0;
                }

                // A count of rare events has the scatter σ² / mean², which a few groups may fail to show, and which for a
                // fraction of the trajectories is all there is.
                double scatter = Math.Max(variance / Square(Value), Pilot.IsCount ? 0 : Pilot.Scatter(entry, slope: 2 / Value));
                double absolute = WithMargin(variance / Square(Request.Absolute), Pilot.Scatter(entry, slope: 0), growth);
                return MayBeZero
                    ? absolute
                    : Math.Min(absolute, WithMargin(variance / Square(Request.Relative * Value), scatter, growth));
            })
        );

    private static double Square(double number) => number * number;

    /// <summary>The margin shrinks as the ensemble grows. Odd rounds of this iteration err on the large side.</summary>
    private double WithMargin(double plain, double scatter, double growth)
    {
        double ensemble = plain;
        for (int round = 0; round < 3; round++)
        {
            double doubt = Math.Sqrt(scatter * ((1 / (growth * Pilot.Trajectories)) + (1 / Math.Max(Fewest, ensemble))));
            ensemble = plain * PortableMath.Exp(Math.Sqrt(Square(StepMargin) + Square(ChanceMargin * doubt)));
        }

        return ensemble;
    }
}
