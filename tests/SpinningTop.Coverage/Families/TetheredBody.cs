using MathNet.Numerics.Distributions;
using SpinningTop.Coverage.Theory;

namespace SpinningTop.Coverage.Families;

/// <summary>
/// A passive body with a random, fully coupled H. A spring holds its point r + ℓ e₁, and a field pulls e₁ towards x. In
/// Boltzmann's distribution that point is Gaussian, and independent of e₁.
/// </summary>
internal static class TetheredBody
{
    private const int Bins = 4;

    public static void Draw(Trial trial)
    {
        double leastMobility = SetResistance(trial),
            stiffness = trial.Uniform(1.2, 3),
            arm = trial.Uniform(0.3, 0.8),
            strength = trial.Uniform(0.3, 2);
        trial.Define("k", stiffness * trial.Force / trial.Length);
        trial.Define("l", arm * trial.Length);
        trial.Define("s", strength);
        string third = trial.Dimensions == 3 ? " + (z + l*e1z)^2" : "";
        trial.Set("external.potential", $"k/2*((x + l*e1x)^2 + (y + l*e1y)^2{third}) - s*kT*e1x");
        trial.Set("initial.randomOrientation", true);

        // At unit mobility and ℓ = 0 the slowest rate is over 1. The arm slows it by at most the factor in brackets.
        double slowest = leastMobility * (1 + (arm * arm / 2) - (arm * Sqrt(1 + (arm * arm / 4))));
        trial.Equilibrate(slowest);
        trial.RunFor(trial.LogUniform(0.3, 3) / slowest);

        var angle = Equilibrium.OfPolarAngle(trial.Dimensions, theta => -strength * Cos(theta), PI);
        double square = (1 / stiffness) + (arm * arm * angle.Mean(theta => Pow(Cos(theta), 2)));
        trial.Expect("average_orientation", 0, angle.Mean(Cos));
        trial.Expect("average_position", 0, -arm * angle.Mean(Cos), trial.Length);
        trial.Expect("average_position_product", 0, square, trial.Length * trial.Length);
        for (int axis = 0; axis < trial.Dimensions; axis++)
        {
            trial.Expect("average_body_position", axis, axis == 0 ? -arm : 0, trial.Length);
        }

        ExpectJointDensity(trial, angle, arm, width: 1 / Sqrt(stiffness));
    }

    /// <summary>That of x, in bins as wide as the spring's thermal width, and of the cosine e₁·x.</summary>
    private static void ExpectJointDensity(Trial trial, Equilibrium angle, double arm, double width)
    {
        double reach = Bins / 2 * width * trial.Length;
        string[] coordinates = ["x", "e1x"];
        trial.SetHistogram(coordinates, new[] { -reach, -1 }, new[] { reach, 1 }, Bins);
        foreach ((int row, int column) in PoseMoments.Pairs(Bins))
        {
            double Below(int edge, double theta) => Normal.CDF(-arm * Cos(theta), width, (edge - (Bins / 2)) * width);
            double probability = angle.Part(
                theta => Below(row + 1, theta) - Below(row, theta),
                Acos((2.0 * (column + 1) / Bins) - 1),
                Acos((2.0 * column / Bins) - 1)
            );
            trial.Expect("histogram_formula", (row * Bins) + column, probability, Bins / (2 * width * trial.Length));
        }
    }

    /// <summary>Draws principal mobilities and their axes in all six dimensions, and returns the least.</summary>
    public static double SetResistance(Trial trial)
    {
        Matrix axes = Matrix.Build.DenseOfColumnVectors(Enumerable.Range(0, 6).Select(_ => trial.Direction(6))).QR().Q;
        double[] mobilities = [.. Enumerable.Range(0, 6).Select(i => (i < 3 ? 0.7 : 1.6) * trial.Uniform(0.9, 1.2))];

        // The viscosity is 1/8π in the particle's units.
        Matrix resistance = axes * Matrix.Build.DenseDiagonal(6, 6, i => 8 * PI / mobilities[i]) * axes.Transpose();
        Matrix scaled = resistance.MapIndexed((i, j, entry) => entry * Pow(trial.Length, 1 + (i / 3) + (j / 3)));
        trial.Set("particle.resistance.matrix", scaled.ToRowArrays());
        return mobilities.Min();
    }
}
