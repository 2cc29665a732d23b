using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>Cuts one ear after another off a polygon. A fan would leave a polygon that is not convex, such as an L.</summary>
internal static class EarClipping
{
    /// <summary>Adds the triangles of a polygon, given by three or more indices, to a list.</summary>
    public static void Triangulate(List<Vec3> vertices, ReadOnlySpan<int> corners, List<Triangle> triangles, WorkLimit work)
    {
        if (corners is [var a, var b, var c])
        {
            triangles.Add(new Triangle(a, b, c));
        }
        else
        {
            triangles.AddRange(Ears(vertices, [.. corners], work));
        }
    }

    private static IEnumerable<Triangle> Ears(List<Vec3> vertices, List<int> polygon, WorkLimit work)
    {
        Vec3 Spanned(int a, int b, int c) => (vertices[b] - vertices[a]).Cross(vertices[c] - vertices[a]);
        Vec3 normal = polygon
            .Zip(polygon.Skip(1))
            .Aggregate(default(Vec3), (sum, side) => sum + Spanned(polygon[0], side.First, side.Second));
        double flat = 1e-12 * normal.Dot(normal);
        Triangle At(int k) => new(polygon[k], polygon[(k + 1) % polygon.Count], polygon[(k + 2) % polygon.Count]);
        bool IsLeftOf(int from, int to, int other) => Spanned(from, to, other).Dot(normal) >= -flat;
        bool Holds(Triangle ear, int other) =>
            !ear.Has(other) && IsLeftOf(ear.C, ear.A, other) && IsLeftOf(ear.A, ear.B, other) && IsLeftOf(ear.B, ear.C, other);
        bool IsEar(Triangle ear)
        {
            bool isConvex = Spanned(ear.A, ear.B, ear.C).Dot(normal) > flat;
            int held = isConvex ? polygon.FindIndex(other => Holds(ear, other)) : 0;
            work.Spend(2 + (held < 0 ? polygon.Count : held));
            return held < 0;
        }

        // csharpier-ignore
        for (int start = 0; polygon.Count >= 3;)
        {
            int k = Enumerable.Range(start, polygon.Count).Select(n => n % polygon.Count).FirstOrDefault(n => IsEar(At(n)));
            yield return At(k);
            polygon.RemoveAt((k + 1) % polygon.Count);
            start = k + 1;
        }
    }
}
