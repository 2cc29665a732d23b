using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>Gives a solved body the exact symmetry of its shape, which its panels have only nearly.</summary>
internal static class PointGroup
{
    /// <summary>The mean over those of the cube's 48 symmetries that take the corners of a shape to its corners.</summary>
    public static RigidBody Average(RigidBody body, Vec3[] corners)
    {
        double tolerance = 1e-12 * corners.Max(corner => corner.Length);
        Vec3[][] group =
        [
            .. CubeSymmetries()
                .Where(axes =>
                    corners.All(corner => Array.Exists(corners, other => (Turned(axes, corner) - other).Length < tolerance))
                ),
        ];
        double[,] resistance = new double[6, 6],
            strain = new double[6, 5];
        Vec3 center = default;
        foreach (Vec3[] axes in group)
        {
            double[,] turn = Turn(axes),
                h = body.Resistance.SeenThrough(turn);
            double[,] g = turn.Times(body.StrainCoupling!).Times(Particle.StrainInOwnAxes(axes));
            resistance = SmallMatrix.Create(6, 6, (i, j) => resistance[i, j] + (h[i, j] / group.Length));
            strain = SmallMatrix.Create(6, 5, (i, j) => strain[i, j] + (g[i, j] / group.Length));
            center += Turned(axes, body.CenterOfMass.GetValueOrDefault()) / group.Length;
        }

        return (
            body with
            {
                Resistance = resistance,
                StrainCoupling = strain,
                CenterOfMass = center.Length < tolerance ? default : center,
            }
        ).WithoutRoundingErrors();
    }

    /// <summary>
    /// Takes a twist or a wrench to its components along three orthonormal axes. A left-handed set gives its mirror image.
    /// </summary>
    public static double[,] Turn(Vec3[] axes)
    {
        double handedness = Math.Sign(axes[0].Cross(axes[1]).Dot(axes[2]));
        return SmallMatrix.Create(6, 6, (i, j) => i / 3 != j / 3 ? 0 : (i < 3 ? 1 : handedness) * axes[i % 3][j % 3]);
    }

    /// <summary>The same for a point.</summary>
    public static Vec3 Turned(Vec3[] axes, Vec3 point) => new(axes[0].Dot(point), axes[1].Dot(point), axes[2].Dot(point));

    private static IEnumerable<Vec3[]> CubeSymmetries() =>
        from first in Enumerable.Range(0, 3)
        from step in Enumerable.Range(1, 2)
        from signs in Enumerable.Range(0, 8)
        select Enumerable
            .Range(0, 3)
            .Select(k => ((signs >> k) % 2 == 0 ? 1 : -1) * Vec3.Unit((first + (k * step)) % 3))
            .ToArray();
}
