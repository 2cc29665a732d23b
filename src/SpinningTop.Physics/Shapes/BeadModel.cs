using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// A rigid cluster of spheres in the Rotne–Prager–Yamakawa approximation, with a force and a torque on each. The forms for
/// overlapping spheres of unequal radii are those of Zuk, Wajnryb, Mizerski and Szymczak (2014).
/// </summary>
public static class BeadModel
{
    public const int MostBeads = GrandMobility.MostUnknowns / 6;

    /// <summary>Up to here, factoring the mobility is about as fast as iterating.</summary>
    private const int MostFactored = 700;

    /// <summary>
    /// By how much H falls short of that of the solid spheres, since beads carry no stresslets. These are the worst cases that
    /// were compared, not bounds: four spheres in a cluster, and a spheroid filled with beads that spins about its axis.
    /// </summary>
    internal const double TouchingError = 0.06,
        OverlappingError = 0.13;

    /// <summary>
    /// Overlaps keep the mobility positive, but a bead that repeats another makes it singular, and then adds nothing.
    /// </summary>
    internal const double RedundantPivot = 1e-10;

    /// <exception cref="BadInputException">There are more beads than the solver takes.</exception>
    public static void CheckCount(long beads)
    {
        if (beads > MostBeads)
        {
            throw new BadInputException(
                $"{beads:N0} beads would need {GrandMobility.Memory(6 * beads)} of memory; "
                    + $"the limit is {MostBeads:N0} beads. Use fewer and larger ones."
            );
        }
    }

    public static RigidBody Solve(IReadOnlyList<Bead> beads)
    {
        CheckCount(beads.Count);
        double size = beads.Max(bead => bead.Radius),
            mass = 0;
        Vec3 moment = default;
        foreach ((Vec3 position, double radius) in beads)
        {
            double weight = (radius / size) * (radius / size) * (radius / size);
            (mass, moment) = (mass + weight, moment + (weight * position));
        }

        Vec3 center = moment / mass;
        Bead[] unit = [.. beads.Select(bead => new Bead((bead.Center - center) / size, bead.Radius / size))];
        RigidBody? iterated =
            unit.Length <= MostFactored ? null
            : Doubles.Has512 ? Iterated<Doubles512>(unit)
            : Iterated<UsualDoubles>(unit);
        return (iterated ?? Factored(unit)).Scaled(size).About(-center).WithoutRoundingErrors() with
        {
            Method =
                $"Rotne-Prager-Yamakawa, {beads.Count} {(beads.Count == 1 ? "bead" : "beads")}"
                + (iterated is null ? "" : Solution.ByIteration),
            CenterOfMass = center,
            Beads = beads,
        };
    }

    internal static RigidBody Factored(Bead[] beads)
    {
        using var mobility = new GrandMobility(6 * beads.Length);
        Parallel.For(0, beads.Length, i =>
        {
            mobility.SetForce(6 * i, beads[i].Center);
            mobility.SetTorque((6 * i) + 3);
            SetRow(mobility, beads, i);
        });
        return mobility.Solve(RedundantPivot);
    }

    /// <summary>The same to rounding, or null if the beads overlap so much that they need to be factored.</summary>
    internal static RigidBody? Iterated<V>(Bead[] beads)
        where V : unmanaged, IDoubles<V>
    {
        using var progress = Progress.Begin($"Iterating on {beads.Length:N0} beads");
        Vec3[] centers = Array.ConvertAll(beads, bead => bead.Center);
        var inverse = NeighbourInverse.Of(centers, freedoms: 6, neighbours: 23, leastPivot: 1e-6, (mobility, group) =>
        {
            Bead[] members = Array.ConvertAll(group, index => beads[index]);
            for (int n = 0; n < members.Length; n++)
            {
                SetRow(mobility, members, n);
            }
        });
        void Multiply(AlignedBuffer forces, AlignedBuffer velocities) => BeadVelocities<V>.Compute(beads, forces, velocities);
        return inverse is null ? null : ConjugateGradients<V>.Solve(centers, inverse, Multiply, 50 + (beads.Length / 20))?.Body;
    }

    /// <summary>The error to expect in H. A single bead is exact.</summary>
    internal static double TypicalError(IReadOnlyList<Bead> beads)
    {
        // Two beads whose centres are this fraction of their radii's sum apart are as far off as a cluster of touching ones.
        const double Deep = 0.6;
        Bead[] sorted = [.. beads.OrderBy(bead => bead.Center.X)];
        double reach = 2 * Deep * beads.Max(bead => bead.Radius);
        for (int i = 0; i < sorted.Length; i++)
        {
            for (int j = i + 1; j < sorted.Length && sorted[j].Center.X - sorted[i].Center.X < reach; j++)
            {
                if ((sorted[j].Center - sorted[i].Center).Length < Deep * (sorted[i].Radius + sorted[j].Radius))
                {
                    return OverlappingError;
                }
            }
        }

        return beads.Count > 1 ? TouchingError : 0;
    }

    /// <summary>The velocity of one sphere for a force on another: (the multiple of I, the multiple of r̂r̂).</summary>
    internal static (double Plain, double Along) Translation(double a, double b, double r)
    {
        double gap = (a - b) * (a - b),
            r2 = r * r;
        if (r >= a + b)
        {
            double spread = ((a * a) + (b * b)) / r2;
            return ((1 + (spread / 3)) / (8 * Math.PI * r), (1 - spread) / (8 * Math.PI * r));
        }

        double scale = 6 * Math.PI * a * b * 32 * r2 * r;
        return r <= Math.Abs(a - b)
            ? (1 / (6 * Math.PI * Math.Max(a, b)), 0)
            : (((16 * r2 * r * (a + b)) - Square(gap + (3 * r2))) / scale, 3 * Square(gap - r2) / scale);
    }

    /// <summary>The same for an angular velocity and a torque.</summary>
    internal static (double Plain, double Along) Rotation(double a, double b, double r)
    {
        if (r >= a + b)
        {
            return (-1 / (16 * Math.PI * Cube(r)), 3 / (16 * Math.PI * Cube(r)));
        }

        if (r <= Math.Abs(a - b))
        {
            return (1 / (8 * Math.PI * Cube(Math.Max(a, b))), 0);
        }

        double gap = (a - b) * (a - b),
            r2 = r * r,
            mixed = (a * a) + (4 * a * b) + (b * b);
        double scale = 8 * Math.PI * 64 * Cube(a * b * r);
        double plain =
            (5 * Cube(r2))
            - (27 * r2 * r2 * ((a * a) + (b * b)))
            + (32 * Cube(r) * (Cube(a) + Cube(b)))
            - (9 * r2 * gap * Square(a + b))
            - (gap * gap * mixed);
        return (plain / scale, 3 * Square(gap - r2) * (mixed - r2) / scale);
    }

    /// <summary>
    /// The sphere of radius a turns with this times F × r̂ for a force on that of radius b, where r̂ points from b to a.
    /// </summary>
    internal static double Coupling(double a, double b, double r) =>
        r >= a + b ? 1 / (8 * Math.PI * r * r)
        : r <= Math.Abs(a - b) ? (a > b ? r / (8 * Math.PI * Cube(a)) : 0)
        : Square(a - b + r) * ((b * b) + (2 * b * (a + r)) - (3 * Square(a - r))) / (128 * Math.PI * Cube(a) * b * r * r);

    /// <summary>One of the six velocities of a bead, for one of the six loads on another.</summary>
    internal static double Mobility(Bead moved, int motion, Bead pushed, int load)
    {
        (double a, double b, (double r, Vec3 unit)) = (moved.Radius, pushed.Radius, Separation(moved, pushed));
        if (motion / 3 != load / 3)
        {
            return (motion < 3 ? Coupling(b, a, r) : Coupling(a, b, r)) * Vec3.Unit(load % 3).Cross(unit)[motion % 3];
        }

        (double plain, double along) = motion < 3 ? Translation(a, b, r) : Rotation(a, b, r);
        return (motion == load ? plain : 0) + (along * unit[motion % 3] * unit[load % 3]);
    }

    /// <summary>The distance of two beads, and the direction from the second to the first.</summary>
    internal static (double Distance, Vec3 Unit) Separation(Bead moved, Bead pushed)
    {
        // Closer than this, two centres are one to rounding, and the powers of their distance could underflow.
        const double SamePlace = 1e-15;
        Vec3 apart = moved.Center - pushed.Center;
        double r = apart.Length;
        return r > SamePlace * moved.Radius ? (r, apart / r) : default;
    }

    /// <summary>Couples a bead to itself and to those before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SetRow(GrandMobility mobility, Bead[] beads, int row)
    {
        for (int column = 0; column <= row; column++)
        {
            (double a, double b) = (beads[row].Radius, beads[column].Radius);
            (double r, Vec3 unit) = Separation(beads[row], beads[column]);
            GrandMobility.Block block = mobility.BlockAt(6 * row, 6 * column);
            SetAxial(block, 0, Translation(a, b, r), unit);
            SetAxial(block, 3, Rotation(a, b, r), unit);
            SetCross(block, 3, 0, Coupling(a, b, r) * unit);
            SetCross(block, 0, 3, Coupling(b, a, r) * unit);
        }
    }

    private static void SetAxial(GrandMobility.Block block, int first, (double Plain, double Along) multiples, Vec3 unit)
    {
        for (int j = 0; j < 3; j++)
        {
            Vec3 column = (unit[j] * (multiples.Along * unit)) + (multiples.Plain * Vec3.Unit(j));
            (block[first, first + j], block[first + 1, first + j], block[first + 2, first + j]) = (column.X, column.Y, column.Z);
        }
    }

    /// <summary>The 3×3 matrix that takes f to f × axis.</summary>
    private static void SetCross(GrandMobility.Block block, int row, int column, Vec3 axis)
    {
        (block[row, column + 1], block[row + 1, column]) = (axis.Z, -axis.Z);
        (block[row + 1, column + 2], block[row + 2, column + 1]) = (axis.X, -axis.X);
        (block[row + 2, column], block[row, column + 2]) = (axis.Y, -axis.Y);
    }

    private static double Square(double x) => x * x;

    private static double Cube(double x) => x * x * x;
}
