using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>
/// A T-junction is a corner of some triangles that lies on a side of another, which leaves a crack without width.
/// </summary>
internal static class TJunctions
{
    /// <summary>Splits the triangles at the vertices on their sides. The mesh must be welded to the same tolerance.</summary>
    /// <remarks>
    /// A patch has no crack, however thin its triangles are, unless cutting has made one patch of solids that cross.
    /// </remarks>
    public static (TriangleMesh Mesh, int Count) Close(TriangleMesh mesh, bool wasCut, double tolerance, WorkLimit work)
    {
        var edges = new EdgeTable(mesh);
        int PatchOf(ArraySegment<int> sides) => sides.Count == 2 && !wasCut ? edges.Patches[sides[0] / 3] : BoxTree.NoGroup;
        Box[] places = [.. mesh.Vertices.Select(vertex => Box.Around(vertex))];
        var tree = new BoxTree(places, PatchesOfVertices(mesh, edges, PatchOf), work);
        Dictionary<int, int[]> stops = [];
        HashSet<int> junctions = [];
        foreach (ArraySegment<int> sides in edges.All)
        {
            (int from, int to) = (mesh.From(sides[0]), mesh.To(sides[0]));
            Vec3 start = mesh.Vertices[from],
                run = mesh.Vertices[to] - start;
            double Along(int vertex) => (mesh.Vertices[vertex] - start).Dot(run) / run.Dot(run);
            bool IsOn(int vertex) =>
                vertex != from
                && vertex != to
                && Along(vertex) is > 0 and < 1
                && (start + (Along(vertex) * run) - mesh.Vertices[vertex]).Length <= tolerance;

            List<int> between = tree.Meeting(Box.Around(start, start + run).Grown(tolerance), PatchOf(sides)).FindAll(IsOn);
            if (between.Count > 0)
            {
                work.Spend(100L * between.Count * sides.Count);
                junctions.UnionWith(between);
                foreach (int side in sides)
                {
                    stops[side] = [.. between.OrderBy(vertex => mesh.From(side) == from ? Along(vertex) : -Along(vertex))];
                }
            }
        }

        return (mesh.SplitAt(stops), junctions.Count);
    }

    /// <summary>The patch that surrounds each vertex, if one does.</summary>
    private static int[] PatchesOfVertices(TriangleMesh mesh, EdgeTable edges, Func<ArraySegment<int>, int> patchOf)
    {
        var patches = new int?[mesh.Vertices.Count];
        foreach (ArraySegment<int> sides in edges.All)
        {
            int patch = patchOf(sides);
            foreach (int vertex in (ReadOnlySpan<int>)[mesh.From(sides[0]), mesh.To(sides[0])])
            {
                patches[vertex] = (patches[vertex] ?? patch) == patch ? patch : BoxTree.NoGroup;
            }
        }

        return Array.ConvertAll(patches, patch => patch ?? BoxTree.NoGroup);
    }
}
