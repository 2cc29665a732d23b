using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;
using SpinningTop.Physics.Theory;

namespace SpinningTop.Kernels.Integrators;

/// <summary>The schemes that step by g ← g·exp(twist): srk2 of weak order 2, and its first-order truncation, euler.</summary>
internal sealed class LieGroupIntegrator(bool secondOrder) : Integrator
{
    public override string Name => secondOrder ? "srk2" : "euler";

    internal override double AutomaticStepTimesRate => secondOrder ? 0.05 : 0.002;

    internal override double LongStepTimesRate => secondOrder ? 0.35 : 0.035;

    internal override bool CanStep(Model model, double step) =>
        base.CanStep(model, step) && new StepMoments(model, secondOrder).NoiseFactor(step) is not null;

    internal override Stepper CreateStepper<D, S>(Simulation simulation, NoiseSource noise, Scratch scratch) =>
        SinglePrecision.IsSafe(simulation)
            ? CreateStepper<D, S>(simulation.Model, noise, scratch)
            : CreateStepper<D, D>(simulation.Model, noise, scratch);

    /// <summary>The state has the lanes D, and the increments the lanes V.</summary>
    internal Stepper CreateStepper<D, V>(Model model, NoiseSource noise, Scratch scratch)
        where D : unmanaged, ILanes<D>
        where V : unmanaged, ILanes<V> => model.IsFree
            ? new FreeStepper<D, V>(model, secondOrder, noise, scratch)
            : new FieldStepper<D, V>(model, secondOrder, noise, scratch);
}
