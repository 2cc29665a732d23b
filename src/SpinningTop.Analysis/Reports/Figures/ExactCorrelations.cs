using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Reports.Figures;

/// <summary>
/// ⟨P₂⟩ of eᵢ(t)·eᵢ(0) for a particle on which nothing acts from outside. With Eᵢ the generators of rotations and
/// Xᵢ = Eᵢ⊗I + I⊗Eᵢ, ⟨Q⊗Q⟩ = exp(L t) from the identity, where L = Σ ωᵢ Xᵢ + Σ D^RR_ij Xᵢ Xⱼ, plus the term of the tumbles.
/// Its diagonal holds ⟨Qᵢᵢ²⟩.
/// </summary>
internal static class ExactCorrelations
{
    private static readonly double[][,] Generators = [.. Enumerable.Range(0, 3).Select(Generator)];
    private static readonly double[][,] Products =
    [
        .. Generators.SelectMany(left => Generators.Select(right => left.Times(right))),
    ];

    /// <summary>For the three body axes, at increasing times.</summary>
    public static Vec3[] SecondLegendre(Model model, double[] times)
    {
        (double[] velocity, double[,] diffusion) = (model.DriveVelocity(), model.Diffusion());
        double[,] tumbles = TumbleMoments.Generator(model, size: 3);
        double[,] generator = SmallMatrix.Create(9, 9, (row, column) =>
            tumbles[row, column]
            + Enumerable
                .Range(0, 9)
                .Sum(k =>
                    (k < 3 ? velocity[3 + k] * Generators[k][row, column] : 0)
                    + (diffusion[3 + (k / 3), 3 + (k % 3)] * Products[k][row, column])
                )
        );
        double norm = Math.Sqrt(generator.Flattened().Sum(entry => entry * entry));

        // The three columns of ⟨Q⊗Q⟩ that are needed.
        double[,] state = SmallMatrix.Create(9, 3, (row, axis) => row == 4 * axis ? 1 : 0),
            change = new double[9, 9];
        var correlations = new Vec3[times.Length];
        double interval = 0;
        for (int n = 0; n < times.Length; n++)
        {
            double elapsed = times[n] - (n == 0 ? 0 : times[n - 1]);
            if (Math.Abs(elapsed - interval) > 1e-10 * elapsed)
            {
                (interval, change) = (elapsed, SmallMatrix.ExpMinusIdentity(generator.Times(elapsed), norm * elapsed));
            }

            double[,] before = state,
                step = change.Times(state);
            state = SmallMatrix.Create(9, 3, (row, axis) => before[row, axis] + step[row, axis]);
            correlations[n] = (1.5 * new Vec3(state[0, 0], state[4, 1], state[8, 2])) - new Vec3(0.5, 0.5, 0.5);
        }

        return correlations;
    }

    private static double[,] Generator(int axis)
    {
        double Turn(int i, int j) => Vec3.Unit(axis).Cross(Vec3.Unit(j))[i];
        return SmallMatrix.Create(9, 9, (row, column) =>
            (row % 3 == column % 3 ? Turn(row / 3, column / 3) : 0) + (row / 3 == column / 3 ? Turn(row % 3, column % 3) : 0)
        );
    }
}
