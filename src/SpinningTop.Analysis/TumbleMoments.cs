using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis;

/// <summary>What tumbles at a constant rate do to the second moments of a free particle's pose.</summary>
internal static class TumbleMoments
{
    /// <summary>Evenly spaced angles average a trigonometric polynomial of lower degree exactly. R ⊗ R has 4 at most.</summary>
    private const int Angles = 6;

    /// <summary>λ (⟨R ⊗ R⟩ − 1) for the turn R of one tumble, or 0 without tumbles.</summary>
    /// <param name="size">3 for rotation matrices, or 4 for pose matrices.</param>
    public static double[,] Generator(Model free, int size)
    {
        if (free.Tumbling is not { Rate.Constant: double rate } tumbling)
        {
            return new double[size * size, size * size];
        }

        double[][,] turns =
        [
            .. Turns(free, tumbling.Angle)
                .Select(turn => SmallMatrix.Create(size, size, (i, j) => i < 3 && j < 3 ? turn.Rotate(Vec3.Unit(j))[i]
                        : i == j ? 1
                        : 0)),
        ];
        return SmallMatrix.Create(size * size, size * size, (row, column) =>
            rate
            * (turns.Average(turn => turn[row / size, column / size] * turn[row % size, column % size]) - (row == column ? 1 : 0))
        );
    }

    /// <summary>
    /// Whether chance alone makes all directions alike in the end. Reversals do not: they keep a swimmer on its line.
    /// </summary>
    public static bool Mixes(Model model) =>
        (model.ThermalEnergy > 0 && model.RotationNoise > 0)
        || (model.Tumbling is { Rate.Constant: > 0 } tumbling && Math.Abs(Math.Sin(tumbling.Angle ?? 1)) > 1e-4);

    /// <summary>A few equally likely turns that have the first two moments of a tumble's.</summary>
    private static IEnumerable<Quat> Turns(Model free, double? angle)
    {
        IEnumerable<double> circle = Enumerable.Range(0, Angles).Select(n => Math.Tau * n / Angles);
        if (free.Dimensions == 2)
        {
            return (angle is { } known ? [known, -known] : circle).Select(turn => Quat.About(Vec3.UnitZ, turn));
        }

        if (angle is null)
        {
            // The twelve rotations of a tetrahedron leave no vector and no traceless tensor unchanged.
            Quat third = new(0.5, 0.5, 0.5, 0.5);
            Quat[] halves = [Quat.Identity, new(0, 1, 0, 0), new(0, 0, 1, 0), new(0, 0, 0, 1)];
            return halves.SelectMany(half => (Quat[])[half, half * third, half * third * third]);
        }

        Vec3 heading = Tumbling.Heading(free),
            across = LongTime.Directions.Across([heading], 3)[0];
        return circle.Select(azimuth => Quat.About(Quat.About(heading, azimuth).Rotate(across), angle.Value));
    }
}
