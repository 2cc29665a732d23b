using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;
using SpinningTop.Physics.Theory;

namespace SpinningTop.Kernels.Integrators;

/// <summary>The two-stage stochastic Runge–Kutta–Munthe-Kaas scheme, of weak order 2. Each step is g ← g·exp(twist).</summary>
internal sealed class Srk2Integrator : Integrator
{
    public override string Name => "srk2";

    internal override double AutomaticStepTimesRate => 0.05;

    internal override double LongStepTimesRate => 0.35;

    /// <summary>The state has the lanes D, and the increments the lanes V.</summary>
    internal static Stepper CreateStepper<D, V>(Model model, NoiseSource noise, Scratch scratch)
        where D : unmanaged, ILanes<D>
        where V : unmanaged, ILanes<V> =>
        model.IsFree ? new FreeStepper<D, V>(model, noise, scratch) : new FieldStepper<D, V>(model, noise, scratch);

    internal override bool CanStep(Model model, double step) => base.CanStep(model, step) && new StepMoments(model).Allows(step);

    internal override Stepper CreateStepper<D, S>(Simulation simulation, NoiseSource noise, Scratch scratch) =>
        SinglePrecision.IsSafe(simulation)
            ? CreateStepper<D, S>(simulation.Model, noise, scratch)
            : CreateStepper<D, D>(simulation.Model, noise, scratch);
}
