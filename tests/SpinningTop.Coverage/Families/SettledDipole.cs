using SpinningTop.Coverage.Theory;

namespace SpinningTop.Coverage.Families;

/// <summary>A dipole that has had time to reach Boltzmann's distribution, in a field of any strength.</summary>
internal static class SettledDipole
{
    private const int Bins = 10;

    public static void Draw(Trial trial)
    {
        Spheroid body = trial.Shape(trial.Uniform(1.2, 4));
        double strength = trial.Peclet();
        int axis = trial.LongAxis,
            entry = trial.Entry(axis, axis);
        TurningDipole.SetDipole(trial, strength);
        trial.Tilt(trial.Uniform(0, 1.5));

        // The slowest rate is over 0.7 max(κ, 1) D_R, so under exp(−21) of the start is left when the window opens.
        trial.RunFor(trial.LogUniform(60, 6000) / (body.Tumbling * Max(strength, 1)));

        // The bins reach up to 8 kT, so the outer ones are seldom visited.
        double lowest = Max(-1, 1 - (8 / strength)),
            width = (1 - lowest) / Bins;
        double[] along = trial.Axis(axis);
        trial.Set(
            "statistics.histograms",
            new[]
            {
                new
                {
                    of = "orientation",
                    bodyAxis = along,
                    direction = along,
                    from = lowest,
                    to = 1,
                    bins = Bins,
                },
            }
        );

        double Energy(double theta) => 2 * strength * Pow(Sin(theta / 2), 2);
        var angle = Equilibrium.OfPolarAngle(trial.Dimensions, Energy, Min(PI, 14 / Sqrt(strength)));
        trial.ExpectAt(Trial.Samples, "mean_orientation", entry, angle.Mean(Cos));
        trial.Expect("average_orientation", entry, angle.Mean(Cos));
        trial.Expect("average_orientation", trial.Entry(1, axis), 0);
        for (int bin = 0; bin < Bins; bin++)
        {
            double probability = angle.Probability(Acos(Min(1, lowest + ((bin + 1) * width))), Acos(lowest + (bin * width)));
            trial.Expect("histogram_orientation", bin, probability / width, scale: 1 / width);
        }
    }
}
