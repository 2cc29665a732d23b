using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;

namespace SpinningTop.Kernels.Integrators;

/// <summary>The classical Runge–Kutta scheme of order 4, for motion without noise.</summary>
internal sealed class RungeKutta4Integrator : Integrator
{
    public override string Name => "rk4";

    internal override int Order => 4;

    internal override double AutomaticStepTimesRate => 0.025;

    internal override double LongStepTimesRate => 0.35;

    internal override Stepper CreateStepper<D, S>(Simulation simulation, NoiseSource noise, Scratch scratch) =>
        new RungeKutta4Stepper<D>(simulation.Model, scratch);
}
