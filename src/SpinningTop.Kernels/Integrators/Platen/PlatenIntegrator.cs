using SpinningTop.Kernels.Tracing;

namespace SpinningTop.Kernels.Integrators.Platen;

/// <summary>The paper's scheme of weak order 2, in quaternions. It checks srk2, with which it shares no step code.</summary>
internal class PlatenIntegrator : Integrator
{
    public override string Name => "platen";

    internal override int Order => 2;

    internal override double AutomaticStepTimesRate => 0.05;

    internal override double LongStepTimesRate => 0.25;

    internal override Scheme CreateScheme(Simulation simulation) => new PlatenScheme<QuaternionChart<Term>>(simulation.Model);
}
