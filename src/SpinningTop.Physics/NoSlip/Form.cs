using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// The geometry of a body along its principal axes, where its symmetry shows. z is the axis of revolution, or the longest.
/// </summary>
internal sealed class Form
{
    /// <summary>In sizes, how far a corner may lie from the image of another. Files keep about six digits.</summary>
    private const double Tolerance = 2e-5;

    /// <summary>A body that looks the same after this share of a turn counts as one of revolution.</summary>
    private const int RoundSides = 24;

    public Form(RigidBody body)
    {
        Vec3[][] triangles =
        [
            .. (body.SemiAxes is { } a ? Ellipsoid.Faces(a.X, a.Y, a.Z, bands: 48) : body.Faces).SelectMany(Fan),
        ];
        Bead[] marks =
            body.Beads.Count > 0
                ? [.. body.Beads]
                : [.. triangles.SelectMany(each => each).Distinct().Select(corner => new Bead(corner, 0))];

        // Each triangle counts by the middles of its sides, which is exact for second moments.
        (Vec3 Point, double Weight)[] masses =
            body.Beads.Count > 0
                ? [.. marks.Select(bead => (bead.Center, bead.Radius / marks[0].Radius))]
                :
                [
                    .. triangles.SelectMany(each =>
                        each.Select((corner, k) => ((corner + each[(k + 1) % 3]) / 2, Shell.Area(each)))
                    ),
                ];
        double total = masses.Aggregate(0.0, (sum, mass) => sum + mass.Weight);
        Vec3 center = body.SemiAxes is null
            ? masses.Aggregate(default(Vec3), (sum, mass) => sum + (mass.Weight / total * mass.Point))
            : default;
        double size = marks.Max(mark => (mark.Center - center).Length + mark.Radius);
        var principal = new Frame(
            center,
            PrincipalAxes([.. masses.Select(mass => ((mass.Point - center) / size, mass.Weight / total))]),
            size
        );

        Frame[] choices =
        [
            .. Enumerable.Range(0, 3).Select(k => principal with { Axes = [.. principal.Axes[k..], .. principal.Axes[..k]] }),
        ];
        Vec3? SemiAxesIn(Frame frame) => body.SemiAxes is { } own ? frame.Along(own) / size : null;
        Func<Vec3[], bool> SymmetryIn(Frame frame) => SymmetryTest(SemiAxesIn(frame), Array.ConvertAll(marks, frame.ToInner));
        Frame? round = Array.Find(choices, frame => SymmetryIn(frame)(TurnAboutZ(1.0 / RoundSides)));
        Frame = round ?? choices.MaxBy(frame => marks.Max(mark => Math.Abs(frame.ToInner(mark).Center.Z)))!;
        (IsRound, Marks) = (round is not null, Array.ConvertAll(marks, Frame.ToInner));
        Flips = [.. Enumerable.Range(0, 8).Select(Flip).Where(SymmetryIn(Frame))];
        Triangles = Array.ConvertAll(triangles, each =>
            Array.ConvertAll(each, corner => Frame.ToInner(new Bead(corner, 0)).Center)
        );
        Hull = SemiAxesIn(Frame) is { } semiAxes ? new EllipsoidHull(semiAxes) : new BeadHull(Marks);
    }

    /// <summary>A direction that no symmetry keeps.</summary>
    public static Vec3 Slant { get; } = new Vec3(0.7, 1.1, 1.7).Normalized();

    public Frame Frame { get; }

    /// <summary>The beads, or the corners of the surface.</summary>
    public Bead[] Marks { get; }

    /// <summary>None for beads.</summary>
    public Vec3[][] Triangles { get; }

    public Hull Hull { get; }

    /// <summary>Whether it is a body of revolution.</summary>
    public bool IsRound { get; }

    /// <summary>Those reversals of axes that leave it as it is, by the rows of their matrices. The first reverses none.</summary>
    public Vec3[][] Flips { get; }

    /// <summary>The rows of the rotation by a share of a turn.</summary>
    public static Vec3[] TurnAboutZ(double share) =>
        PortableMath.SinCos(Math.Tau * share) is var (sin, cos) ? [new(cos, -sin, 0), new(sin, cos, 0), Vec3.UnitZ] : [];

    private static Vec3[] Flip(int signs) =>
        [.. Enumerable.Range(0, 3).Select(k => ((signs >> k) % 2 == 0 ? 1 : -1) * Vec3.Unit(k))];

    private static IEnumerable<Vec3[]> Fan(Vec3[] face) =>
        Enumerable.Range(1, face.Length - 2).Select(Vec3[] (k) => [face[0], face[k], face[k + 1]]);

    /// <summary>The body's own axes if they are principal, since equal moments would leave the choice to rounding.</summary>
    private static Vec3[] PrincipalAxes((Vec3 Point, double Weight)[] masses)
    {
        double[,] moments = SmallMatrix.Create(3, 3, (i, j) =>
            masses.Aggregate(i == j ? 1.0 : 0, (sum, mass) => sum + (mass.Weight * (mass.Point[i] * mass.Point[j])))
        );
        return new Vec3(moments[0, 1], moments[0, 2], moments[1, 2]).Length < Tolerance / 10
            ? Frame.Unturned
            : [.. ResistanceMatrix.PrincipalAxes(moments).Select(principal => principal.Axis)];
    }

    private static Func<Vec3[], bool> SymmetryTest(Vec3? semiAxes, Bead[] marks)
    {
        if (semiAxes is { } a)
        {
            return rows => rows[0].Y == 0 || Math.Abs(a.X - a.Y) < Tolerance * a.X;
        }

        // Sorted along the slant, a mark has few neighbours to compare with.
        Bead[] sorted = [.. marks.OrderBy(mark => Slant.Dot(mark.Center))];
        double[] keys = Array.ConvertAll(sorted, mark => Slant.Dot(mark.Center));
        bool Has(Vec3 center, double radius)
        {
            int found = Array.BinarySearch(keys, Slant.Dot(center) - Tolerance);
            for (int n = found < 0 ? ~found : found; n < keys.Length && keys[n] < Slant.Dot(center) + Tolerance; n++)
            {
                if ((sorted[n].Center - center).Length + Math.Abs(sorted[n].Radius - radius) < Tolerance)
                {
                    return true;
                }
            }

            return false;
        }

        return rows => Array.TrueForAll(marks, mark => Has(PointGroup.Turned(rows, mark.Center), mark.Radius));
    }
}
