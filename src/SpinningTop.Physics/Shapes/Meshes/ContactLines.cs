using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>
/// Cuts faces where those of another patch stand on them or pass through them, and keeps one layer where faces lie on each other.
/// Solids then meet only along edges.
/// </summary>
internal sealed class ContactLines(TriangleMesh mesh, double tolerance, WorkLimit work)
{
    /// <summary>New pieces have vertices of their own, and leave T-junctions.</summary>
    /// <param name="patches">See <see cref="EdgeTable.Patches"/>.</param>
    public (TriangleMesh Mesh, int ChangedFaces) Cut(int[] patches)
    {
        var tree = new BoxTree([.. mesh.Faces.Select(mesh.Bounds)], patches, work);
        var cut = new TriangleMesh([.. mesh.Vertices], []);
        int changed = 0;
        for (int index = 0; index < mesh.Faces.Count; index++)
        {
            Triangle face = mesh.Faces[index];
            List<int> near = tree.Meeting(mesh.Bounds(face).Grown(tolerance), patches[index]);
            Vec3[] whole = mesh.Corners(face);
            List<Vec3[]> pieces = near.Count == 0 ? [whole] : Pieces(index, whole, near);
            bool isWhole = pieces is [var only] && only == whole;
            cut.Faces.AddRange(isWhole ? [face] : pieces.SelectMany(piece => AddFan(cut.Vertices, piece)));
            changed += isWhole ? 0 : 1;
        }

        return (cut, changed);
    }

    /// <summary>The convex pieces that are left of a face.</summary>
    private List<Vec3[]> Pieces(int index, Vec3[] whole, List<int> near)
    {
        Triangle face = mesh.Faces[index];
        Vec3 normal = mesh.Spanned(face).Normalized();
        List<Vec3[]> pieces = [whole];
        void CutAll(Vec3 start, Vec3 end)
        {
            int before = pieces.Count;
            pieces = [.. pieces.SelectMany(piece => CutAlong(piece, normal, start, end))];
            work.Spend((30L * before) + (500L * (pieces.Count - before)));
        }

        // Layers come last, so that the lines between their triangles do not run on into what is left.
        work.Spend(20L * near.Count);
        ILookup<bool, int> byLayer = near.ToLookup(other => LiesOn(face, mesh.Faces[other]) || LiesOn(mesh.Faces[other], face));
        foreach (int crossing in byLayer[false])
        {
            if (Slice(mesh.Corners(mesh.Faces[crossing]), whole[0], normal).On is [var start, var end])
            {
                CutAll(start, end);
            }
        }

        foreach (Triangle cover in byLayer[true].Where(other => other < index).Select(other => mesh.Faces[other]))
        {
            Vec3[] outline = mesh.Corners(cover);
            for (int k = 0; k < 3; k++)
            {
                CutAll(outline[k], outline[(k + 1) % 3]);
            }

            pieces.RemoveAll(piece => Depth(outline, mesh.Spanned(cover), Middle(piece)) > 0);
        }

        return pieces;
    }

    /// <summary>Whether a face lies in the plane of another, and is not just too small to leave it.</summary>
    private bool LiesOn(Triangle face, Triangle ground)
    {
        Vec3 normal = mesh.Spanned(ground).Normalized();
        bool IsLevel(int vertex) => Math.Abs((mesh.Vertices[vertex] - mesh.Vertices[ground.A]).Dot(normal)) <= tolerance;
        bool isParallel = Math.Abs(mesh.Spanned(face).Normalized().Dot(normal)) > 0.99;
        return isParallel && IsLevel(face.A) && IsLevel(face.B) && IsLevel(face.C);
    }

    private static Vec3 Middle(Vec3[] polygon) => polygon.Aggregate((sum, corner) => sum + corner) / polygon.Length;

    /// <summary>How far a point is inside the outline of a convex polygon.</summary>
    private static double Depth(Vec3[] polygon, Vec3 normal, Vec3 point) =>
        polygon
            .Select((corner, k) => normal.Cross(polygon[(k + 1) % polygon.Length] - corner).Normalized().Dot(point - corner))
            .Min();

    /// <summary>A convex polygon in two, along the whole line of a segment that runs inside it; else the polygon.</summary>
    private Vec3[][] CutAlong(Vec3[] polygon, Vec3 normal, Vec3 start, Vec3 end)
    {
        Vec3 along = (end - start).Normalized();
        if (
            Slice(polygon, start, normal.Cross(along).Normalized())
            is not
            ({ Count: > 2 } left, { Count: > 2 } right, [var entry, var exit])
        )
        {
            return [polygon];
        }

        (double first, double second) = ((entry - start).Dot(along), (exit - start).Dot(along));
        double low = Math.Max(0, Math.Min(first, second)),
            high = Math.Min((end - start).Length, Math.Max(first, second));
        Vec3 middle = start + ((low + high) / 2 * along);
        return high - low > tolerance && Depth(polygon, normal, middle) > tolerance / 2
            ?
            [
                [.. left],
                [.. right],
            ]
            : [polygon];
    }

    /// <summary>The parts of a convex polygon on either side of a plane, and the points of its outline in the plane.</summary>
    private (List<Vec3> Above, List<Vec3> Below, List<Vec3> On) Slice(Vec3[] polygon, Vec3 point, Vec3 normal)
    {
        List<Vec3> above = [],
            below = [],
            on = [];
        double Height(Vec3 corner) => (corner - point).Dot(normal) is var height && Math.Abs(height) > tolerance ? height : 0;
        void AddToAll(Vec3 corner) => Array.ForEach([above, below, on], part => part.Add(corner));
        for (int k = 0; k < polygon.Length; k++)
        {
            Vec3 corner = polygon[k],
                next = polygon[(k + 1) % polygon.Length];
            (double here, double there) = (Height(corner), Height(next));
            if (here == 0)
            {
                AddToAll(corner);
            }
            else
            {
                (here > 0 ? above : below).Add(corner);
            }

            if (here * there < 0)
            {
                AddToAll(corner + (here / (here - there) * (next - corner)));
            }
        }

        return (above, below, on);
    }

    private static IEnumerable<Triangle> AddFan(List<Vec3> vertices, Vec3[] polygon)
    {
        int first = vertices.Count;
        vertices.AddRange(polygon);
        return Enumerable.Range(first + 1, polygon.Length - 2).Select(next => new Triangle(first, next, next + 1));
    }
}
