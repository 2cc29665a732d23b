using SpinningTop.Jobs.Reading;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles;

/// <summary>Where solved shapes are kept, and particle.tolerance, to which boundary elements solve them.</summary>
internal sealed record ShapeSolver(ParticleCache Cache, double Tolerance = BoundaryElements.UsualTolerance)
{
    public static ShapeSolver Read(JobSection particle, ParticleCache cache)
    {
        // The error of quadrature is about 10⁻⁴, and the estimate does not see it.
        const double Finest = 5e-4,
            Coarsest = 0.1;
        double tolerance = particle.Number("tolerance", BoundaryElements.UsualTolerance);
        if (tolerance is < Finest or > Coarsest)
        {
            particle.Fault("tolerance", $"is a relative error and must be from {Finest} to {Coarsest}, but is {tolerance}.");
        }

        return new ShapeSolver(cache, tolerance);
    }

    public RigidBody ByPanels(string kind, double[] numbers, Slab slab) =>
        ByPanels(kind, numbers, () => new Prism(Tolerance).Solve(slab), slab.Faces());

    /// <param name="faces">The cache does not keep them.</param>
    public RigidBody ByPanels(string kind, double[] numbers, Func<RigidBody> solve, IEnumerable<Vec3[]> faces) =>
        Cache.Solve(kind, [Tolerance, .. numbers], solve) with
        {
            Faces = faces,
        };
}
