namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>The edges of a mesh, each as the sides of triangles that lie on it. An edge is regular if it has two.</summary>
internal sealed class EdgeTable
{
    private readonly List<ArraySegment<int>> edges = [];

    public EdgeTable(TriangleMesh mesh)
    {
        int Higher(int side) => Math.Max(mesh.From(side), mesh.To(side));
        var byLower = new Buckets(3 * mesh.Faces.Count, mesh.Vertices.Count, side => Math.Min(mesh.From(side), mesh.To(side)));
        Comparison<int> byHigher = (one, other) => (Higher(one), one).CompareTo((Higher(other), other));
        var patches = new DisjointSets(mesh.Faces.Count);
        for (int vertex = 0; vertex < mesh.Vertices.Count; vertex++)
        {
            ArraySegment<int> sides = byLower[vertex];
            sides.AsSpan().Sort(byHigher);
            for (int first = 0, end = 1; end <= sides.Count; end++)
            {
                if (end == sides.Count || Higher(sides[end]) != Higher(sides[first]))
                {
                    edges.Add(sides[first..end]);
                    first = end;
                }
            }
        }

        foreach (ArraySegment<int> sides in edges.Where(sides => sides.Count == 2))
        {
            patches.Join(sides[0] / 3, sides[1] / 3);
        }

        Patches = [.. Enumerable.Range(0, mesh.Faces.Count).Select(patches.Of)];
    }

    public IReadOnlyList<ArraySegment<int>> All => edges;

    /// <summary>The edges at which more than two triangles meet.</summary>
    public IEnumerable<ArraySegment<int>> Shared => edges.Where(sides => sides.Count > 2);

    public bool AreRegular => edges.TrueForAll(sides => sides.Count == 2);

    /// <summary>For each face, the first one of its patch: of the faces that can be reached from it over regular edges.</summary>
    public int[] Patches { get; }
}
