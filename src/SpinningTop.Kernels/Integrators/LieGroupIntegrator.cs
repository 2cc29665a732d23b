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
}
