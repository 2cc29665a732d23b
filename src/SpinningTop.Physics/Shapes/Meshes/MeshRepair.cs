namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>Makes one closed, oriented surface of what CAD programs export, and says what that took. It fills no hole.</summary>
internal static class MeshRepair
{
    /// <summary>Vertices closer than this fraction of the size are the same but for the arithmetic of doubles.</summary>
    private const double Exact = 1e-11;

    /// <summary>
    /// The round-off that is tried, as fractions of the size: that of single precision, of six digits and of four or five.
    /// The last is for a sound mesh with details so fine that the others would damage it.
    /// </summary>
    private static readonly double[] Tolerances = [4e-6, 2e-5, 1e-4, Exact];

    /// <exception cref="BadInputException">The mesh is open or degenerate.</exception>
    public static (TriangleMesh Mesh, RepairNotes Notes) Repair(TriangleMesh given)
    {
        using Progress progress = Progress.Begin($"Checking a mesh of {given.Faces.Count:N0} triangles");
        double size = given.Faces.Count == 0 ? 0 : given.Bounds().Radius;
        if (size is not (> 1e-50 and < 1e50))
        {
            throw size == 0
                ? SurfaceMesh.NoAreaFault()
                : new BadInputException($"the mesh has the size {size:g3}. Check its numbers.");
        }

        TriangleMesh mesh = WithFaces(Welding.Weld(given, Exact * size));
        BadInputException? firstFailure = null;
        foreach (double tolerance in Tolerances)
        {
            try
            {
                var notes = new RepairNotes();
                return (Repair(mesh, tolerance * size, notes), notes);
            }
            catch (BadInputException failure)
            {
                firstFailure ??= failure;
            }
        }

        // Parts that are each closed need not be united: the solver finds that their hidden faces carry no force.
        // A mesh that will be coarsened may even be closed by its indices alone, with vertices that happen to coincide.
        TriangleMesh[] candidates = given.Faces.Count > SurfaceMesh.MostTriangles ? [mesh, given.Compacted()] : [mesh];
        TriangleMesh closed = Array.Find(candidates, candidate => new EdgeTable(candidate).AreRegular) ?? throw firstFailure!;
        var plain = new RepairNotes();
        return (WithFaces(WettedSurface.Of(closed, plain)).Compacted(), plain);
    }

    private static TriangleMesh Repair(TriangleMesh given, double tolerance, RepairNotes notes)
    {
        TriangleMesh welded = WithFaces(Welding.Weld(given, tolerance)),
            mesh = WithoutRepeats(welded);
        notes.Tell($"vertices within {tolerance:g2} of another are merged with it", given.Vertices.Count - welded.Vertices.Count);
        notes.Tell("triangles that repeat another are left out", welded.Faces.Count - mesh.Faces.Count);

        var edges = new EdgeTable(mesh);
        if (!edges.AreRegular || edges.Patches.Any(patch => patch > 0))
        {
            var work = new WorkLimit(mesh.Faces.Count);
            (TriangleMesh cut, int changed) = new ContactLines(mesh, tolerance, work).Cut(edges.Patches);
            mesh = WithFaces(Welding.Weld(cut, tolerance));
            (mesh, int junctions) = TJunctions.Close(mesh, wasCut: changed > 0, tolerance, work);
            notes.Tell("triangles that touch or cross others are trimmed to fit", changed);
            notes.Tell("T-junctions, where a corner lies on another triangle's side, are closed", changed == 0 ? junctions : 0);
            mesh = WithFaces(WithoutRepeats(mesh));
        }

        return WithFaces(WettedSurface.Of(mesh, notes)).Compacted();
    }

    private static TriangleMesh WithoutRepeats(TriangleMesh mesh) =>
        mesh with
        {
            Faces = [.. mesh.Faces.DistinctBy(face => face.Sorted)],
        };

    private static TriangleMesh WithFaces(TriangleMesh mesh) => mesh.Faces.Count > 0 ? mesh : throw SurfaceMesh.NoAreaFault();
}
