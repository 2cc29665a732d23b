using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Shapes.Meshes;

namespace SpinningTop.Physics.Tests.Shapes;

/// <summary>Surfaces as lists of triangles, as an STL file holds them.</summary>
internal static class Meshes
{
    /// <summary>20 n² triangles with their corners on an ellipsoid: an icosahedron whose edges are cut into n.</summary>
    public static List<Vec3[]> Ellipsoid(int n, double a, double b, double c)
    {
        double golden = (1 + Math.Sqrt(5)) / 2;
        Vec3[] corners =
        [
            .. from one in new[] { -1.0, 1 }
            from g in new[] { -golden, golden }
            from corner in new Vec3[] { new(0, one, g), new(one, g, 0), new(g, 0, one) }
            select corner,
        ];
        bool AreNeighbours(int i, int j) => i < j && (corners[i] - corners[j]).Length < 2.1;
        IEnumerable<int> all = Enumerable.Range(0, 12);
        List<Vec3[]> triangles = [];
        foreach ((int p, int q, int r) in from p in all from q in all from r in all select (p, q, r))
        {
            Vec3 At(int i, int j) =>
                ((i * corners[p]) + (j * corners[q]) + ((n - i - j) * corners[r])).Normalized() is var unit
                    ? new(a * unit.X, b * unit.Y, c * unit.Z)
                    : default;
            for (int i = 0; i < n && AreNeighbours(p, q) && AreNeighbours(q, r) && AreNeighbours(p, r); i++)
            {
                triangles.AddRange(Enumerable.Range(0, n - i).Select(j => new[] { At(i, j), At(i + 1, j), At(i, j + 1) }));
                triangles.AddRange(
                    Enumerable.Range(0, n - i - 1).Select(j => new[] { At(i + 1, j), At(i + 1, j + 1), At(i, j + 1) })
                );
            }
        }

        return triangles;
    }

    /// <summary>A convex outline drawn out along z, in the long slivers that CAD programs export.</summary>
    public static List<Vec3[]> Extruded(Vec3[] outline, double height)
    {
        Vec3 up = new(0, 0, height / 2);
        List<Vec3[]> triangles = [];
        for (int k = 0; k < outline.Length; k++)
        {
            Vec3 from = outline[k],
                to = outline[(k + 1) % outline.Length];
            triangles.AddRange([
                [from - up, to - up, to + up],
                [from - up, to + up, from + up],
            ]);
            if (k > 0 && k < outline.Length - 1)
            {
                triangles.AddRange([
                    [outline[0] + up, from + up, to + up],
                    [outline[0] - up, to - up, from - up],
                ]);
            }
        }

        return triangles;
    }

    /// <summary>The wire of a helix, with a polygon of the circle's area for its section, and rounded ends.</summary>
    public static List<Vec3[]> Tube(Helix helix, int rings, int sides)
    {
        const int CapRings = 3;
        double reach = helix.WireRadius * Math.Sqrt(Math.Tau / sides / Math.Sin(Math.Tau / sides));
        double step = Math.Tau * helix.Turns / rings;

        // The rings stand outside the coil, so that the chords between them lie on it in the mean.
        double coil = helix.Radius * (1 + (step * step / 12));
        Vec3 rise = new(0, 0, helix.Pitch / Math.Tau);
        Vec3 At(int ring, int side)
        {
            int onWire = Math.Clamp(ring, 0, rings);
            double angle = step * (onWire - (rings / 2.0));
            double around = Math.Tau * (side % sides) / sides;
            double latitude = Math.PI / 2 * (ring - onWire) / CapRings;
            Vec3 outwards = new(Math.Cos(angle), Math.Sin(angle), 0);
            Vec3 along = ((helix.Radius * Vec3.UnitZ.Cross(outwards)) + rise).Normalized();
            Vec3 across = (Math.Cos(around) * outwards) + (Math.Sin(around) * along.Cross(outwards));
            return (coil * outwards) + (angle * rise) + (reach * ((Math.Cos(latitude) * across) + (Math.Sin(latitude) * along)));
        }

        return Grid(Enumerable.Range(-CapRings, rings + (2 * CapRings)), sides, At);
    }

    public static List<Vec3[]> Box(double x, double y, double z) =>
        Extruded([new(-x / 2, -y / 2, 0), new(x / 2, -y / 2, 0), new(x / 2, y / 2, 0), new(-x / 2, y / 2, 0)], z);

    public static List<Vec3[]> Moved(this List<Vec3[]> triangles, Func<Vec3, Vec3> move) =>
        [.. triangles.Select(triangle => triangle.Select(move).ToArray())];

    /// <summary>The same surface, with every triangle cut into four a number of times.</summary>
    public static List<Vec3[]> Quartered(this List<Vec3[]> triangles, int times)
    {
        static Vec3[][] Quarters(Vec3[] f) =>
            ((f[0] + f[1]) / 2, (f[1] + f[2]) / 2, (f[2] + f[0]) / 2) is var (p, q, r)
                ?
                [
                    [f[0], p, r],
                    [p, f[1], q],
                    [r, q, f[2]],
                    [p, q, r],
                ]
                : [];
        return times == 0 ? triangles : Quartered([.. triangles.SelectMany(Quarters)], times - 1);
    }

    /// <summary>An outline of distances from the z axis and heights, turned about that axis in a number of steps.</summary>
    public static List<Vec3[]> Revolved((double R, double Z)[] outline, int steps)
    {
        Vec3 At(int i, int k) =>
            new(outline[i].R * Math.Cos(Math.Tau * k / steps), outline[i].R * Math.Sin(Math.Tau * k / steps), outline[i].Z);
        return Grid(Enumerable.Range(0, outline.Length - 1), steps, At);
    }

    public static double Volume(this IEnumerable<Vec3[]> triangles) => triangles.Sum(f => f[0].Dot(f[1].Cross(f[2])) / 6);

    public static double Area(this IEnumerable<Vec3[]> triangles) =>
        triangles.Sum(f => (f[1] - f[0]).Cross(f[2] - f[0]).Length / 2);

    public static IEnumerable<Vec3[]> Corners(this PreparedMesh mesh) =>
        mesh.Surface.Triangles.Select(face => face.Select(index => mesh.Surface.Vertices[index]).ToArray());

    public static PreparedMesh Prepared(this List<Vec3[]> triangles) =>
        PreparedMesh.Of(
            new TriangleMesh(
                [.. triangles.SelectMany(triangle => triangle)],
                [.. triangles.Select((_, n) => new Triangle(3 * n, (3 * n) + 1, (3 * n) + 2))]
            )
        );

    public static SurfaceMesh ToMesh(this List<Vec3[]> triangles) =>
        new([.. triangles.SelectMany(triangle => triangle)], [.. Enumerable.Range(0, 3 * triangles.Count).Chunk(3)]);

    private static List<Vec3[]> Grid(IEnumerable<int> rings, int sides, Func<int, int, Vec3> at) =>
        [
            .. from i in rings
            from k in Enumerable.Range(0, sides)
            let far = at(i + 1, k + 1)
            from triangle in new Vec3[][] { [at(i, k), at(i + 1, k), far], [at(i, k), far, at(i, k + 1)] }
            select triangle,
        ];
}
