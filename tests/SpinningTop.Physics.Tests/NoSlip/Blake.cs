using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.Tests.NoSlip;

/// <summary>Blake's (1971) image of a point force in the plane n·r = 0, at viscosity 1, and what follows from it.</summary>
internal static class Blake
{
    public static Vec3 Image(Vec3 n, Vec3 at, Vec3 source, Vec3 force)
    {
        double h = n.Dot(source);
        Vec3 r = at - source + (2 * h * n),
            mirrored = force - (2 * n.Dot(force) * n);
        (double square, double up, double along) = (r.Dot(r), n.Dot(r), r.Dot(mirrored));
        Vec3 doublets = ((h - up) * (mirrored - (3 * along / square * r))) + (along * n) - (n.Dot(mirrored) * r);
        return ((2 * h * doublets) - (square * force) - (r.Dot(force) * r)) / (8 * Math.PI * square * r.Length);
    }

    /// <summary>
    /// H of beads, and their free twist in the flow (n·r) shear. Faxén's operators are taken as means over the beads' surfaces.
    /// </summary>
    /// <param name="height">Of the origin.</param>
    public static (double[,] Resistance, double[] Twist) Solve(
        IReadOnlyList<Bead> beads,
        Vec3 n,
        double height,
        Vec3 shear = default
    )
    {
        int size = 6 * beads.Count;
        (Vec3 At, Vec3 Force)[][] loads = [.. Enumerable.Range(0, size).Select(k => UnitLoad(beads[k / 6], k % 6, height * n))];
        var mobility = CreateMatrix.Dense<double>(size, size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double image = loads[i]
                    .Sum(moved => loads[j].Sum(pushed => moved.Force.Dot(Image(n, moved.At, pushed.At, pushed.Force))));
                mobility[i, j] = mobility[j, i] = BeadModel.Mobility(beads[i / 6], i % 6, beads[j / 6], j % 6) + image;
            }
        }

        var rigid = CreateMatrix.Dense(size, 6, (i, j) => i % 6 == j ? 1
            : i % 6 < 3 && j >= 3 ? Vec3.Unit(j - 3).Cross(beads[i / 6].Center)[i % 6]
            : 0);
        var flow = CreateVector.Dense(size, i => loads[i].Sum(load => n.Dot(load.At) * shear.Dot(load.Force)));
        Matrix<double> resistance = rigid.Transpose() * mobility.Solve(rigid);
        return (resistance.ToArray(), resistance.Solve(rigid.Transpose() * mobility.Solve(flow)).ToArray());
    }

    /// <summary>A unit force or torque, spread over a bead's surface as it is on a lone sphere.</summary>
    private static (Vec3, Vec3)[] UnitLoad(Bead bead, int freedom, Vec3 origin)
    {
        const int Rings = 6;
        var rule = new GaussLegendreRule(-1, 1, Rings);
        return
        [
            .. from ring in Enumerable.Range(0, Rings)
            from k in Enumerable.Range(0, 2 * Rings)
            let z = rule.Abscissas[ring]
            let outward = Quat.About(Vec3.UnitZ, Math.PI * k / Rings).Rotate(new(Math.Sqrt(1 - (z * z)), 0, z))
            let force = freedom < 3 ? Vec3.Unit(freedom) : 1.5 / bead.Radius * Vec3.Unit(freedom - 3).Cross(outward)
            select (origin + bead.Center + (bead.Radius * outward), rule.Weights[ring] / (4 * Rings) * force),
        ];
    }
}
