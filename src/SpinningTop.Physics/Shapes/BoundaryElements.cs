using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// Stokes flow round a polyhedron, by Galerkin's method for the single layer with a constant traction on each panel. H is
/// symmetric
/// by construction and approaches the true one from below. Panels are halved where the fluid still slips over them.
/// </summary>
public static class BoundaryElements
{
    internal const int MostPanels = GrandMobility.MostUnknowns / 3;

    /// <summary>The estimated relative error at which refinement stops, unless another is asked for.</summary>
    public const double UsualTolerance = 2e-3;

    /// <summary>
    /// Refinement also stops here, or at half as many panels again as were given. A finer tolerance allows more.
    /// </summary>
    private const int UsualPanels = 3000;

    /// <summary>
    /// A uniform pressure moves nothing, and across a thin plate nor does a slowly varying one, so M is singular. Raising each
    /// panel's
    /// own normal mobility by this fraction outweighs the error of quadrature, and lowers H by about 10⁻⁴.
    /// </summary>
    private const double Leak = 1e-3;

    /// <param name="faces">The corners of flat triangles and convex quadrilaterals, in either sense.</param>
    /// <param name="tolerance">The estimated relative error at which refinement stops.</param>
    /// <param name="mostFactored">With more panels, iterating is faster than factoring.</param>
    internal static RigidBody Solve(IReadOnlyList<Vec3[]> faces, double tolerance, int mostFactored = 2200)
    {
        Vec3[] corners = [.. faces.SelectMany(face => face)];
        Vec3 center = corners.Aggregate((sum, corner) => sum + corner) / corners.Length;
        double size = corners.Max(corner => (corner - center).Length);
        int budget = (int)
            Math.Min(Math.Max(1.5 * faces.Count, UsualPanels * Math.Max(1, UsualTolerance / tolerance)), MostPanels);
        Panel[] panels = Evened(
            [.. faces.Select(face => new Panel([.. face.Select(corner => (corner - center) / size)]))],
            budget
        );
        bool mayIterate = true;
        while (true)
        {
            using var mobility = new GrandMobility(3 * panels.Length);
            Assemble(panels, mobility);
            Solution? iterated = null;
            if (mayIterate && panels.Length > mostFactored)
            {
                iterated = Doubles.Has512 ? Iterated<Doubles512>(panels, mobility) : Iterated<UsualDoubles>(panels, mobility);
                mayIterate = iterated is not null;
            }

            Solution solution = iterated ?? new Solution(mobility.Solve(Leak / 10), mobility.Forces);
            RigidBody body = solution.Body;
            if (!Particle.IsPositiveDefinite(body.Resistance))
            {
                throw new BadInputException("the surface is degenerate: it is too thin to resist every motion.");
            }

            var slip = new Slip(panels, solution);
            if (slip.Error <= tolerance || panels.Length > 0.9 * budget)
            {
                return body.Scaled(size).About(-center) with
                {
                    Method = $"boundary elements, {panels.Length} panels{(iterated is null ? "" : Solution.ByIteration)}",
                    Error = slip.Error,
                };
            }

            panels = slip.Refined(budget);
        }
    }

    /// <summary>Halves panels that are long for the body, since the slip over a few points of such a panel says little.</summary>
    private static Panel[] Evened(Panel[] panels, int budget)
    {
        double longest = 1.01 * Math.Sqrt(panels.Aggregate(0.0, (sum, panel) => sum + panel.Area) / 24);
        Panel[] next = [.. panels.SelectMany(panel => panel.WithoutObtuseAngle())];
        while (next.Length <= budget)
        {
            panels = next;
            next =
            [
                .. panels.SelectMany(panel =>
                    Enumerable.Range(0, panel.Cuts).MaxBy(panel.Width) is int cut && panel.Width(cut) > longest
                        ? panel.Split(cut)
                        : [panel]
                ),
            ];
            if (next.Length == panels.Length)
            {
                break;
            }
        }

        return panels;
    }

    private static Solution? Iterated<V>(Panel[] panels, GrandMobility mobility)
        where V : unmanaged, IDoubles<V>
    {
        using var progress = Progress.Begin($"Iterating on {panels.Length:N0} panels");
        Vec3[] centers = Array.ConvertAll(panels, panel => panel.Center);
        var inverse = NeighbourInverse.Of(centers, freedoms: 3, neighbours: 31, Leak / 10, mobility.CopyForcesTo);
        return inverse is null
            ? null
            : ConjugateGradients<V>.Solve(centers, inverse, mobility.Multiply<V>, 40 + (panels.Length / 80));
    }

    private static void Assemble(Panel[] panels, GrandMobility mobility)
    {
        Func<int, int> couple = Doubles.Has512
            ? new PanelCoupling<Doubles512>(panels, mobility, Leak).CoupleToSmaller
            : new PanelCoupling<UsualDoubles>(panels, mobility, Leak).CoupleToSmaller;
        using var progress = Progress.Begin($"Coupling {panels.Length:N0} panels", panels.Length * (panels.Length + 1L) / 2);
        Parallel.For(0, panels.Length, i =>
        {
            mobility.SetForce(3 * i, panels[i].Center);
            progress.Advance(couple(i));
        });
    }
}
