using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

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
            Vec3 At(int i, int j) => ((i * corners[p]) + (j * corners[q]) + ((n - i - j) * corners[r])).Normalized() is var unit
                ? new(a * unit.X, b * unit.Y, c * unit.Z)
                : default;
            for (int i = 0; i < n && AreNeighbours(p, q) && AreNeighbours(q, r) && AreNeighbours(p, r); i++)
            {
                triangles.AddRange(Enumerable.Range(0, n - i).Select(j => new[] { At(i, j), At(i + 1, j), At(i, j + 1) }));
                triangles.AddRange(Enumerable.Range(0, n - i - 1).Select(j => new[] { At(i + 1, j), At(i + 1, j + 1), At(i, j + 1) }));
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
            Vec3 from = outline[k], to = outline[(k + 1) % outline.Length];
            triangles.AddRange([[from - up, to - up, to + up], [from - up, to + up, from + up]]);
            if (k > 0 && k < outline.Length - 1)
            {
                triangles.AddRange([[outline[0] + up, from + up, to + up], [outline[0] - up, to - up, from - up]]);
            }
        }

        return triangles;
    }

    /// <summary>The wire of a helix, with a polygon of the circle's area for its section, and pointed ends.</summary>
    public static List<Vec3[]> Tube(Helix helix, int rings, int sides)
    {
        double reach = helix.WireRadius * Math.Sqrt(Math.Tau / sides / Math.Sin(Math.Tau / sides));
        Vec3 At(int ring, int side)
        {
            double angle = Math.Tau * helix.Turns * (((double)Math.Clamp(ring, 0, rings) / rings) - 0.5),
                around = Math.Tau * (side % sides) / sides;
            Vec3 outwards = new(Math.Cos(angle), Math.Sin(angle), 0), rise = new(0, 0, helix.Pitch / Math.Tau);
            Vec3 center = (helix.Radius * outwards) + (angle * rise), along = ((helix.Radius * Vec3.UnitZ.Cross(outwards)) + rise)
                .Normalized();
            return ring < 0 || ring > rings
                ? center + (Math.Sign(ring) * 1.5 * helix.WireRadius * along)
                : center + (reach * ((Math.Cos(around) * outwards) + (Math.Sin(around) * along.Cross(outwards))));
        }

        return
        [
            .. from i in Enumerable.Range(-1, rings + 2)
               from k in Enumerable.Range(0, sides)
               from triangle in new Vec3[][] { [At(i, k), At(i + 1, k), At(i + 1, k + 1)], [At(i, k), At(i + 1, k + 1), At(i, k + 1)] }
               select triangle,
        ];
    }

    public static List<Vec3[]> Box(double x, double y, double z) =>
        Extruded([new(-x / 2, -y / 2, 0), new(x / 2, -y / 2, 0), new(x / 2, y / 2, 0), new(-x / 2, y / 2, 0)], z);

    public static List<Vec3[]> Moved(this List<Vec3[]> triangles, Func<Vec3, Vec3> move) =>
        [.. triangles.Select(triangle => triangle.Select(move).ToArray())];

    public static SurfaceMesh ToMesh(this List<Vec3[]> triangles) =>
        new([.. triangles.SelectMany(triangle => triangle)], [.. Enumerable.Range(0, 3 * triangles.Count).Chunk(3)]);
}
