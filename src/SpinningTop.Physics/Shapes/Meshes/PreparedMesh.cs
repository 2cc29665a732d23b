namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>The mesh of a file, made fit for the solver.</summary>
/// <param name="Surface">Closed, oriented and small enough.</param>
/// <param name="Notes">What was changed, in sentences for the user.</param>
/// <param name="Coarsening">Null unless it was coarsened.</param>
internal sealed record PreparedMesh(SurfaceMesh Surface, IReadOnlyList<string> Notes, Coarsening? Coarsening = null)
{
    public const int MostTriangles = 1_000_000;

    /// <exception cref="BadInputException">There are more triangles than can be coarsened.</exception>
    public static void CheckCount(long triangles)
    {
        if (triangles > MostTriangles)
        {
            throw new BadInputException(
                $"the mesh has more than {MostTriangles:N0} triangles, which is the limit. "
                    + "Export a coarser one: 3,000 are enough for 0.5% on a smooth body."
            );
        }
    }

    /// <summary>
    /// A mesh that the solver takes as it is stays as it is. Any other is repaired, and then coarsened if need be.
    /// </summary>
    /// <exception cref="BadInputException">The mesh is too large, open or degenerate.</exception>
    public static PreparedMesh Of(TriangleMesh given)
    {
        CheckCount(given.Faces.Count);
        if (AsItIs(given) is { } sound)
        {
            string degenerate = $"degenerate triangles, which have no area, are left out: {sound.DegenerateTriangles}.";
            return new PreparedMesh(sound, sound.DegenerateTriangles == 0 ? [] : [degenerate]);
        }

        (TriangleMesh repaired, RepairNotes notes) = MeshRepair.Repair(given);
        if (repaired.Faces.Count <= SurfaceMesh.MostTriangles)
        {
            return new PreparedMesh(repaired.ToSurface(), notes);
        }

        // Where solids touch, coarsening may bring two vertices to one place.
        (TriangleMesh coarse, Coarsening cost) = Coarsening.Apply(repaired);
        SurfaceMesh surface = AsItIs(coarse) ?? MeshRepair.Repair(coarse).Mesh.ToSurface();
        notes.Add(
            $"the mesh is coarsened from {repaired.Faces.Count:N0} to {surface.Triangles.Count:N0} triangles "
                + $"with the same volume, which adds {100 * cost.Error:0.00}% to the estimated error."
        );
        return new PreparedMesh(surface, notes, cost);
    }

    private static SurfaceMesh? AsItIs(TriangleMesh mesh)
    {
        try
        {
            return mesh.Faces.Count <= SurfaceMesh.MostTriangles ? mesh.ToSurface() : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
