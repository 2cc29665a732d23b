namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>What it cost to bring a mesh down to a size that the solver takes.</summary>
/// <param name="Error">The estimated relative change of H.</param>
/// <param name="FacetingError">That of the original; the coarse facets straddle it, and so add none.</param>
internal sealed record Coarsening(double Error, double FacetingError)
{
    /// <summary>This many leave the solver room to halve some panels.</summary>
    private const int MostTriangles = 5000;

    /// <summary>So few are solved in seconds, so that it is not worth losing a feature to have fewer.</summary>
    private const int FewTriangles = 1500;

    private const double Negligible = 1e-5;

    /// <summary>The coarsest of a series of meshes that is about as accurate as the solver, or else the finest.</summary>
    /// <param name="fine">Closed and oriented, with regular edges.</param>
    /// <exception cref="BadInputException">The shape needs more triangles than the solver takes.</exception>
    public static (TriangleMesh Mesh, Coarsening Cost) Apply(TriangleMesh fine)
    {
        using Progress progress = Progress.Begin($"Coarsening a mesh of {fine.Faces.Count:N0} triangles", fine.Faces.Count);
        Box bounds = fine.Bounds();
        TriangleMesh unit = fine with { Vertices = fine.Vertices.ConvertAll(vertex => (vertex - bounds.Center) / bounds.Radius) };
        if (!(unit.Faces.Sum(face => unit.Volume(face, default)) > 1e-12))
        {
            throw new BadInputException("the mesh is degenerate: it encloses no volume. Give it a thickness.");
        }

        var original = new OriginalSurface(unit);
        var collapse = new EdgeCollapse(unit, original.Weights);
        TriangleMesh best = collapse.DownTo(MostTriangles, insists: true, progress);
        if (best.Faces.Count > SurfaceMesh.MostTriangles)
        {
            throw new BadInputException(
                $"the mesh has too many parts or holes: it cannot be coarsened to "
                    + $"{SurfaceMesh.MostTriangles:N0} triangles. Simplify the shape, or model it with beads."
            );
        }

        double error = original.ErrorOf(best);
        while (
            collapse.DownTo(3 * best.Faces.Count / 4, insists: false, progress) is var next && next.Faces.Count < best.Faces.Count
        )
        {
            // On a curved surface the error at most doubles from one mesh to the next. If it leaps, a feature was lost.
            double nextError = original.ErrorOf(next);
            bool leaps = nextError > (3 * error) + Negligible;
            if (nextError > BoundaryElements.UsualTolerance || (leaps && next.Faces.Count < FewTriangles))
            {
                break;
            }

            (best, error) = (next, nextError);
        }

        best = best with { Vertices = best.Vertices.ConvertAll(vertex => bounds.Center + (bounds.Radius * vertex)) };
        return (best, new Coarsening(error, original.FacetingError));
    }

    /// <summary>The body that was solved on the coarse mesh, with the errors that it has as a model of the original.</summary>
    public RigidBody AddedTo(RigidBody body) =>
        body with
        {
            Method = $"{body.Method} on a coarsened mesh",
            Error = body.Error + Error,
            FacetingError = FacetingError,
        };
}
