using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>
/// Finds the faces that the fluid touches, whatever their sense. Face f has a front, 2f, and a back, 2f + 1. Those that look at
/// each other across an edge bound the same region, and of the regions of a connected body the outside encloses the greatest
/// volume.
/// </summary>
internal static class WettedSurface
{
    /// <summary>The wetted faces, turned outwards, with two at every edge. Triangles must meet only at whole edges.</summary>
    /// <exception cref="BadInputException">The fluid touches both sides of a face.</exception>
    public static TriangleMesh Of(TriangleMesh mesh, RepairNotes notes)
    {
        var edges = new EdgeTable(mesh);
        bool[] isWet = WetSides(mesh, edges);
        bool IsSheet(int face) => isWet[2 * face] && isWet[(2 * face) + 1];
        Triangle[] sheets = [.. mesh.Faces.Where((_, face) => IsSheet(face))];
        if (sheets.Length > 0 && !AreSpecks(mesh, sheets))
        {
            throw Refusal(mesh, edges, IsSheet);
        }

        IEnumerable<int> wetted = Enumerable.Range(0, isWet.Length).Where(side => isWet[side] && !IsSheet(side / 2));
        List<Triangle> faces = [.. wetted.Select(side => side % 2 == 0 ? mesh.Faces[side / 2] : mesh.Faces[side / 2].Reversed)];
        notes.Tell("tiny stray triangles, which enclose nothing, are left out", sheets.Length);
        notes.Tell(
            "solids that touch are joined into one, and the triangles inside it are left out",
            mesh.Faces.Count - faces.Count - sheets.Length
        );
        return edges.AreRegular ? mesh with { Faces = faces } : WithoutSharedEdges(new([.. mesh.Vertices], faces), notes);
    }

    /// <summary>
    /// Scans and isosurfaces hold tiny fins and flakes. A larger sheet has drag, or shows that a solid has a hole.
    /// </summary>
    private static bool AreSpecks(TriangleMesh mesh, Triangle[] sheets)
    {
        double small = mesh.Bounds().Radius / 100;
        return sheets.All(face => mesh.Bounds(face).Radius < small) && sheets.Sum(mesh.Area) < small * small;
    }

    private static bool[] WetSides(TriangleMesh mesh, EdgeTable edges)
    {
        int count = mesh.Faces.Count;
        DisjointSets regions = new(2 * count),
            bodies = new(count);
        int Ahead(int side) => (2 * (side / 3)) + (EdgeFan.FacesNext(mesh, side) ? 0 : 1);
        foreach ((int side, int next) in edges.All.SelectMany(sides => EdgeFan.Neighbours(mesh, sides)))
        {
            regions.Join(Ahead(side), Ahead(next) ^ 1);
            bodies.Join(side / 3, next / 3);
        }

        var volumes = new double[2 * count];
        for (int face = 0; face < count; face++)
        {
            double volume = mesh.Volume(mesh.Faces[face], mesh.Vertices[mesh.Faces[bodies.Of(face)].A]);
            volumes[regions.Of(2 * face)] += volume;
            volumes[regions.Of((2 * face) + 1)] -= volume;
        }

        var outsides = new int?[count];
        for (int side = 0; side < 2 * count; side++)
        {
            ref int? outside = ref outsides[bodies.Of(side / 2)];
            outside = outside is { } best && volumes[best] >= volumes[regions.Of(side)] ? best : regions.Of(side);
        }

        return [.. Enumerable.Range(0, 2 * count).Select(side => regions.Of(side) == outsides[bodies.Of(side / 2)])];
    }

    /// <summary>
    /// Where solids touch along an edge, each further pair of faces gets a vertex of its own on it. Nothing moves.
    /// </summary>
    private static TriangleMesh WithoutSharedEdges(TriangleMesh mesh, RepairNotes notes)
    {
        ArraySegment<int>[] shared = [.. new EdgeTable(mesh).Shared];
        Dictionary<int, int[]> stops = [];
        foreach (ArraySegment<int> sides in shared)
        {
            int parts = 2;
            var acrossFluid = EdgeFan.Neighbours(mesh, sides).Where(pair => EdgeFan.FacesNext(mesh, pair.Side));
            foreach ((int side, int next) in acrossFluid.Skip(1))
            {
                Vec3 from = mesh.Vertices[mesh.From(side)],
                    to = mesh.Vertices[mesh.To(side)];
                stops[side] = stops[next] = [mesh.Vertices.Count];
                mesh.Vertices.Add(from + ((to - from) / parts++));
            }
        }

        notes.Tell("edges along which solids touch are kept as joints", shared.Length);
        return mesh.SplitAt(stops);
    }

    private static BadInputException Refusal(TriangleMesh mesh, EdgeTable edges, Func<int, bool> isSheet)
    {
        int[] open = [.. edges.All.Where(sides => sides.Count == 1 && isSheet(sides[0] / 3)).Select(sides => sides[0])];
        Vec3 place = mesh.Vertices[mesh.Faces.Where((_, face) => isSheet(face)).First().A];
        return open.Length > 0
            ? SurfaceMesh.OpenFault(open.Length, mesh.Vertices[mesh.From(open[0])], mesh.Vertices[mesh.To(open[0])])
            : new BadInputException(
                $"the mesh is degenerate: at {place} it has no inside, as it is a sheet or passes through "
                    + "itself. Give a sheet a thickness, or unite the solids in the program that made them."
            );
    }
}
