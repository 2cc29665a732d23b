using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>Any set of triangles, which need not be closed or oriented. Side k of face f has the number 3f + k.</summary>
internal sealed record TriangleMesh(List<Vec3> Vertices, List<Triangle> Faces)
{
    /// <summary>The vertex at which a side begins.</summary>
    public int From(int side) => Faces[side / 3][side % 3];

    public int To(int side) => Faces[side / 3][(side % 3) + 1];

    public int Opposite(int side) => Faces[side / 3][(side % 3) + 2];

    public Vec3[] Corners(Triangle face) => [Vertices[face.A], Vertices[face.B], Vertices[face.C]];

    /// <summary>Twice the area, along the normal.</summary>
    public Vec3 Spanned(Triangle face) => (Vertices[face.B] - Vertices[face.A]).Cross(Vertices[face.C] - Vertices[face.A]);

    public double Area(Triangle face) => Spanned(face).Length / 2;

    public Vec3 Centroid(Triangle face) => (Vertices[face.A] + Vertices[face.B] + Vertices[face.C]) / 3;

    /// <summary>The signed volume between a face and a point. Over a closed surface these add up to its volume.</summary>
    public double Volume(Triangle face, Vec3 apex) => (Vertices[face.A] - apex).Dot(Spanned(face)) / 6;

    public Box Bounds(Triangle face) => Box.Around(Vertices[face.A], Vertices[face.B], Vertices[face.C]);

    /// <summary>There must be a face. Vertices that no face uses do not count.</summary>
    public Box Bounds() => Faces.Select(Bounds).Aggregate((all, box) => all.Joined(box));

    /// <summary>A copy without the vertices that no face uses, and without the faces that repeat a corner.</summary>
    /// <param name="place">
    /// Called once for each vertex: adds it to the new list, or finds it there, and returns its index.
    /// </param>
    public TriangleMesh Renumbered(Func<Vec3, List<Vec3>, int> place)
    {
        List<Vec3> vertices = [];
        var indices = new int?[Vertices.Count];
        int Index(int vertex) => indices[vertex] ??= place(Vertices[vertex], vertices);
        IEnumerable<Triangle> faces = Faces.Select(face => new Triangle(Index(face.A), Index(face.B), Index(face.C)));
        return new TriangleMesh(vertices, [.. faces.Where(face => !face.RepeatsCorner)]);
    }

    public TriangleMesh Compacted() =>
        Renumbered(
            (vertex, vertices) =>
            {
                vertices.Add(vertex);
                return vertices.Count - 1;
            }
        );

    /// <summary>The same surface with more corners.</summary>
    /// <param name="stops">For some sides, the vertices that lie on them, in order.</param>
    public TriangleMesh SplitAt(Dictionary<int, int[]> stops)
    {
        List<Triangle> faces = [];
        for (int face = 0; face < Faces.Count; face++)
        {
            int first = faces.Count;
            faces.Add(Faces[face]);
            for (int side = 3 * face; side < 3 * (face + 1); side++)
            {
                if (stops.TryGetValue(side, out int[]? between))
                {
                    SplitSide(faces, first, [From(side), .. between, To(side)]);
                }
            }
        }

        return this with
        {
            Faces = faces.FindAll(face => !face.RepeatsCorner),
        };
    }

    public SurfaceMesh ToSurface() => new(Vertices, Faces.ConvertAll(face => new[] { face.A, face.B, face.C }));

    /// <summary>
    /// Replaces the piece, from the first on, that has a side between the ends of a chain by a fan over the chain.
    /// </summary>
    private static void SplitSide(List<Triangle> pieces, int first, int[] chain)
    {
        int at = pieces.FindIndex(first, piece => !piece.RepeatsCorner && piece.Has(chain[0]) && piece.Has(chain[^1]));
        if (at >= 0)
        {
            int apex = pieces[at].A + pieces[at].B + pieces[at].C - chain[0] - chain[^1];
            pieces.RemoveAt(at);
            pieces.AddRange(chain.Zip(chain.Skip(1), (from, to) => new Triangle(from, to, apex)));
        }
    }
}
