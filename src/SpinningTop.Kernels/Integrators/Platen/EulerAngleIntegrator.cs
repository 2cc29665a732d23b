using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Integrators.Platen;

/// <summary>
/// The paper's scheme on the paper's equation as printed, in Euler angles. It is there to reproduce the published numbers.
/// </summary>
internal sealed class EulerAngleIntegrator : PlatenIntegrator
{
    public override string Name => "platen-euler-angles";

    public override string Caveat =>
        $"{Name} does not sample the Boltzmann distribution in three dimensions: it makes θ uniform instead of cos θ. "
        + "Use it only to reproduce the paper's numbers, and srk2 for physics.";

    public override string? Objection(Model model) =>
        model is { Dimensions: 3, NoSlipWall: null, InitialOrientation: { } start }
        && start.Rotate(Vec3.UnitZ).Cross(Vec3.UnitZ).Length < 1e-6
            ? $"{Name} cannot start at θ = 0 or π, where Euler angles are singular. "
                + "Tilt the start, as in initial.euler = [0, 1.5708, 0]."
            : base.Objection(model);

    internal override Scheme CreateScheme(Simulation simulation) =>
        simulation.Model.Dimensions == 2
            ? new PlatenScheme<PlanarAngleChart<Term>>(simulation.Model)
            : new PlatenScheme<EulerAngleChart<Term>>(simulation.Model);
}
