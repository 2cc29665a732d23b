namespace SpinningTop.Coverage.Families;

/// <summary>
/// A heavy body with a random, fully coupled H on a hard floor. In Boltzmann's distribution its height is exponential, and its
/// orientation is uniform at every height, although each push of the floor turns it.
/// </summary>
internal static class CoupledBodyOnFloor
{
    private const int Bins = 6;

    public static void Draw(Trial trial)
    {
        double leastMobility = TetheredBody.SetResistance(trial),
            weight = trial.LogUniform(1, 5);
        trial.Set("external.force", trial.Axis(1, -weight * trial.Force));
        trial.SetHardWall("plane", new { normal = trial.Axis(1) }, "y");
        trial.Set("initial.randomOrientation", true);

        // The height relaxes at v²/(4 D), and the orientation at over 1.
        double slowest = Min(1, leastMobility * weight * weight / 4);
        trial.Equilibrate(slowest);
        trial.RunFor(trial.LogUniform(0.5, 5) / slowest);

        trial.Expect("average_position", 1, 1 / weight, trial.Length);
        trial.Expect("average_position_product", trial.Entry(1, 1), 2 / (weight * weight), trial.Length * trial.Length);
        trial.ExpectSteady("lean", "y*e1y", 0, trial.Length);
        for (int axis = 0; axis < trial.Dimensions; axis++)
        {
            trial.Expect("average_orientation", trial.Entry(1, axis), 0);
            trial.Expect("average_orientation_square", trial.Entry(1, axis), 1.0 / trial.Dimensions);
        }

        double width = 0.5 / weight * trial.Length;
        trial.SetHistogram("y", 0, Bins * width, Bins);
        for (int bin = 0; bin < Bins; bin++)
        {
            trial.Expect("histogram_formula", bin, Exp(-0.5 * bin) - Exp(-0.5 * (bin + 1)), 1 / width);
        }
    }
}
