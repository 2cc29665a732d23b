using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>The triangles that meet at an edge, like the pages of a book.</summary>
internal static class EdgeFan
{
    /// <summary>
    /// The side of each with that of the next, anticlockwise about the edge from its lower vertex to its higher.
    /// </summary>
    public static IEnumerable<(int Side, int Next)> Neighbours(TriangleMesh mesh, ArraySegment<int> sides)
    {
        ArraySegment<int> ring = sides.Count > 2 ? Ordered(mesh, sides) : sides;
        return ring.Select((side, k) => (side, ring[(k + 1) % ring.Count]));
    }

    /// <summary>Whether the front of a side's triangle looks towards the next one.</summary>
    public static bool FacesNext(TriangleMesh mesh, int side) => mesh.From(side) < mesh.To(side);

    private static int[] Ordered(TriangleMesh mesh, ArraySegment<int> sides)
    {
        Vec3 first = sides.Select(side => Wing(mesh, side)).MaxBy(wing => wing.Length);
        Vec3 second = Axis(mesh, sides[0]).Cross(first);

        // It rises with the angle, and needs no arctangent, whose last bit depends on the C library.
        double Turn(int side)
        {
            double x = Wing(mesh, side).Dot(first),
                y = Wing(mesh, side).Dot(second),
                ahead = x / (Math.Abs(x) + Math.Abs(y));
            return y >= 0 ? 1 - ahead : 3 + ahead;
        }

        return [.. sides.OrderBy(Turn)];
    }

    private static Vec3 Axis(TriangleMesh mesh, int side) =>
        (FacesNext(mesh, side) ? 1 : -1) * (mesh.Vertices[mesh.To(side)] - mesh.Vertices[mesh.From(side)]).Normalized();

    /// <summary>From the edge, at right angles, to the third corner.</summary>
    private static Vec3 Wing(TriangleMesh mesh, int side)
    {
        Vec3 axis = Axis(mesh, side),
            reach = mesh.Vertices[mesh.Opposite(side)] - mesh.Vertices[mesh.From(side)];
        return reach - (reach.Dot(axis) * axis);
    }
}
