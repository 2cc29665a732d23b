using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>
/// Coarsens a closed, oriented mesh of about unit size by drawing edges together into points. The point is the nearest to the
/// planes of the original faces, which keeps sharp edges, among those that keep the volume (Lindstrom and Turk, Visualization
/// 1998).
/// </summary>
internal sealed class EdgeCollapse
{
    /// <summary>An edge with more faces about its ends waits, so that the hub of a fan is not examined for every spoke.</summary>
    private const int MostFacesAround = 40;

    /// <summary>On a flat face every point is as good, so a pull this weak, relative to the planes, prefers the middle.</summary>
    private const double Pull = 1e-7;

    /// <summary>A face may turn by at most 60° in one collapse, so that the surface does not fold over.</summary>
    private const double LeastCosine = 0.5;

    private readonly Quadric[] quadrics;
    private readonly TriangleMesh mesh;

    /// <summary>
    /// No collapse makes a face longer than this many of its heights. Slivers would fit a thin tail, but fail the solver.
    /// </summary>
    private double slenderest = 30;

    /// <param name="original">It is not changed.</param>
    /// <param name="weights">How much it matters that each face stays in its plane.</param>
    public EdgeCollapse(TriangleMesh original, double[] weights)
    {
        mesh = new TriangleMesh([.. original.Vertices], [.. original.Faces]);
        quadrics = new Quadric[mesh.Vertices.Count];
        foreach ((Triangle face, double weight) in mesh.Faces.Zip(weights).Where(pair => mesh.Area(pair.First) > 0))
        {
            var plane = Quadric.OfPlane(mesh.Vertices[face.A], mesh.Spanned(face).Normalized(), weight);
            quadrics[face.A] += plane;
            quadrics[face.B] += plane;
            quadrics[face.C] += plane;
        }
    }

    /// <summary>Goes on to a number of faces, or as near to it as the shape allows, and returns a copy.</summary>
    /// <param name="count">Of faces.</param>
    /// <param name="insists">Whether to accept slivers rather than stop short.</param>
    /// <param name="progress">Counts the faces that go.</param>
    public TriangleMesh DownTo(int count, bool insists, Progress progress)
    {
        while (mesh.Faces.Count > count)
        {
            int before = mesh.Faces.Count;
            CollapseCheapest(most: (before - count + 1) / 2);
            progress.Advance(before - mesh.Faces.Count);
            bool isStuck = mesh.Faces.Count > count && before - mesh.Faces.Count <= before / 100;
            if (isStuck && (!insists || slenderest > 1e6))
            {
                break;
            }

            slenderest *= isStuck ? 4 : 1;
        }

        return mesh.Compacted();
    }

    /// <summary>
    /// One pass over the cheapest quarter of the edges that may go. A vertex takes part in one collapse at most.
    /// </summary>
    private void CollapseCheapest(int most)
    {
        var sidesFrom = new Buckets(3 * mesh.Faces.Count, mesh.Vertices.Count, mesh.From);
        Edge[] edges = Ranked(sidesFrom);
        var isUsed = new bool[mesh.Vertices.Count];
        List<Triangle> around = [];
        for (int next = 0, quota = 1 + (edges.Length / 4); next < edges.Length && quota > 0 && most > 0; next++)
        {
            (_, int kept, int gone) = edges[next];
            if (isUsed[kept] || isUsed[gone])
            {
                quota--;
                continue;
            }

            Gather(sidesFrom, kept, gone, around);
            Vec3 point = Place(kept, gone, around).Point;
            if (!KeepsTopology(kept, gone, around) || around.Exists(face => TurnsOver(face, kept, gone, point)))
            {
                continue;
            }

            // A sliver uses up the quota too, or else the rest of the body would pay for the faces of a thin tail.
            quota--;
            if (!MakesSliver(kept, gone, around, point))
            {
                mesh.Vertices[kept] = point;
                quadrics[kept] += quadrics[gone];
                foreach (int side in sidesFrom[gone])
                {
                    mesh.Faces[side / 3] = mesh.Faces[side / 3].Replacing(gone, kept);
                }

                isUsed[kept] = isUsed[gone] = true;
                most--;
            }
        }

        mesh.Faces.RemoveAll(face => face.RepeatsCorner);
    }

    private Edge[] Ranked(Buckets sidesFrom)
    {
        List<Edge> edges = new(3 * mesh.Faces.Count / 2);
        List<Triangle> around = [];
        for (int side = 0; side < 3 * mesh.Faces.Count; side++)
        {
            (int from, int to) = (mesh.From(side), mesh.To(side));
            if (from < to && sidesFrom[from].Count + sidesFrom[to].Count <= MostFacesAround)
            {
                Gather(sidesFrom, from, to, around);
                edges.Add(new Edge(Place(from, to, around).Cost, from, to));
            }
        }

        edges.RemoveAll(edge => !double.IsFinite(edge.Cost));
        edges.Sort();
        return [.. edges];
    }

    /// <summary>Lists the faces at either end of an edge, once each.</summary>
    private void Gather(Buckets sidesFrom, int kept, int gone, List<Triangle> around)
    {
        around.Clear();
        foreach (int end in (ReadOnlySpan<int>)[kept, gone])
        {
            foreach (int side in sidesFrom[end].AsSpan())
            {
                if (mesh.Faces[side / 3] is { RepeatsCorner: false } face && (end == kept || !face.Has(kept)))
                {
                    around.Add(face);
                }
            }
        }
    }

    private (Vec3 Point, double Cost) Place(int kept, int gone, List<Triangle> around)
    {
        // The volume is kept if the tetrahedra between the point and the old faces add up to nothing.
        (Vec3 normal, double level) = (default, 0);
        foreach (Triangle face in around)
        {
            Vec3 spanned = mesh.Spanned(face);
            (normal, level) = (normal + spanned, level + spanned.Dot(mesh.Vertices[face.A]));
        }

        Quadric planes = quadrics[kept] + quadrics[gone];
        double pull = Pull * planes.Weight;
        Quadric all = planes + Quadric.OfPoint(mesh.Vertices[kept], pull) + Quadric.OfPoint(mesh.Vertices[gone], pull);
        Vec3 point = all.LeastOn(normal, level);
        return (point, all.At(point));
    }

    /// <summary>
    /// The ends may share no neighbour but the two beside the edge, and a tetrahedron is the least that is left.
    /// </summary>
    private static bool KeepsTopology(int kept, int gone, List<Triangle> around)
    {
        static int After(Triangle face, int vertex) =>
            face.A == vertex ? face.B
            : face.B == vertex ? face.C
            : face.A;
        int shared = 0;
        foreach (Triangle one in around)
        {
            foreach (Triangle other in around)
            {
                shared += one.Has(kept) && other.Has(gone) && After(one, kept) == After(other, gone) ? 1 : 0;
            }
        }

        return shared == 2 && around.Count > 4;
    }

    private bool TurnsOver(Triangle face, int kept, int gone, Vec3 point)
    {
        // Below this area, a normal is only round-off.
        const double Flat = 1e-13;
        Vec3 before = mesh.Spanned(face);
        return Moved(face, kept, gone, point) is (Vec3 after, _)
            && before.Length > Flat
            && !(before.Dot(after) > LeastCosine * before.Length * after.Length);
    }

    /// <summary>Slivers that are there already may grow a little, or they could never be merged.</summary>
    private bool MakesSliver(int kept, int gone, List<Triangle> around, Vec3 point)
    {
        double worst = 0;
        foreach (Triangle face in around)
        {
            worst = Math.Max(worst, Moved(face, kept, gone, point)?.Ratio ?? 0);
        }

        bool WasAsBad(Triangle face) =>
            worst <= 1.2 * Shape(mesh.Vertices[face.A], mesh.Vertices[face.B], mesh.Vertices[face.C]).Ratio;
        return !(worst <= slenderest || around.Exists(WasAsBad));
    }

    /// <summary>The shape of a face after a collapse; null if it vanishes.</summary>
    private (Vec3 Spanned, double Ratio)? Moved(Triangle face, int kept, int gone, Vec3 point)
    {
        Vec3 At(int vertex) => vertex == kept || vertex == gone ? point : mesh.Vertices[vertex];
        return face.Has(kept) && face.Has(gone) ? null : Shape(At(face.A), At(face.B), At(face.C));
    }

    /// <summary>Twice a triangle's area along its normal, and about the ratio of its length to its height.</summary>
    private static (Vec3 Spanned, double Ratio) Shape(Vec3 a, Vec3 b, Vec3 c)
    {
        Vec3 spanned = (b - a).Cross(c - a);
        double squares = (b - a).Dot(b - a) + (c - b).Dot(c - b) + (a - c).Dot(a - c);
        return (spanned, spanned.Length > 0 ? squares / (2 * spanned.Length) : double.PositiveInfinity);
    }

    /// <summary>Ties go by the vertices, so that the order does not depend on the sorting algorithm.</summary>
    private readonly record struct Edge(double Cost, int Kept, int Gone) : IComparable<Edge>
    {
        public int CompareTo(Edge other) =>
            Cost != other.Cost ? Cost.CompareTo(other.Cost) : (Kept, Gone).CompareTo((other.Kept, other.Gone));
    }
}
