using SpinningTop.Coverage.Theory;

namespace SpinningTop.Coverage.Families;

/// <summary>
/// A spheroid that an extension aligns while it sweeps it away. The flow turns it as the energy s sin²θ would, so the even
/// moments of the axis become Boltzmann's. The reference point lies off the centre, which must not matter to the orientation.
/// </summary>
internal static class AlignedRod
{
    /// <summary>The decay times before the window. From the axis, the even moments relax at over max(4, 2 s) D_R.</summary>
    private const double Settling = 12;

    public static void Draw(Trial trial)
    {
        int dimensions = trial.Dimensions,
            axis = trial.LongAxis;
        Spheroid body = trial.Shape(trial.Uniform(2, 5));
        double rate = trial.Peclet(),
            strength = (dimensions == 3 ? 0.75 : 1) * body.Bretherton * rate / body.Tumbling;
        double shortest = 2 * Settling / (body.Tumbling * Max(4, 2 * strength));
        SwimmerInFlow.SetFlow(trial, SwimmerInFlow.Extension(trial) * rate);
        trial.Set("particle.reference", new[] { 0, 0, trial.Uniform(0, 0.5) * trial.Length });
        trial.RunFor(trial.LogUniform(shortest, Max(shortest, SwimmerInFlow.LargestStrain / Max(rate, 1))));

        double widest = Min(PI / 2, 10 / Sqrt(strength));
        var angle = Equilibrium.OfPolarAngle(dimensions, theta => strength * Pow(Sin(theta), 2), widest);
        double sineSquare = angle.Mean(theta => Pow(Sin(theta), 2));
        trial.Expect("average_orientation_square", trial.Entry(1, axis), sineSquare / (dimensions - 1));
        trial.ExpectAt(Trial.Samples, "mean_orientation", trial.Entry(1, axis), 0);
        if (dimensions == 3)
        {
            trial.ExpectAt(Trial.Samples, "orientation_correlation_p2", axis, 1 - (1.5 * sineSquare));
        }
    }
}
