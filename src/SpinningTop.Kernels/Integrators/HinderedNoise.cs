using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// The noise of an srk2 step where its factor B = C L depends on the pose. Heun's mean of B at both ends gives one part of the
/// thermal drift kT ∇·μ, and a random difference the other. That has weak order 1. Far from the wall it is srk2's own noise.
/// </summary>
internal sealed class HinderedNoise(Model model, NoSlipWall wall)
{
    private Term[] whitened = [];

    /// <param name="factor">srk2's B without the wall.</param>
    public void SetStep(double[,] factor, Coefficients coefficients)
    {
        double[,] inverse = wall.Outline.Frame.Factor(model.Mobility()).Transposed().Times(model.Particle.SpatialResistance);
        whitened = coefficients.Of(inverse.Times(model.Viscosity).Times(factor).Flattened());
    }

    public TwistTerm AddAtStart(in TwistTerm sum, in TwistTerm variates, DragTerm start) =>
        sum.Plus(start.Noise(Whiten(variates)));

    /// <param name="step">The length of a whole one. The variates carry the share that is taken.</param>
    public TwistTerm AddOverStep(in TwistTerm sum, in TwistTerm variates, DragTerm start, DragTerm trial, Term step)
    {
        // With its halves exchanged, the noise that moves the particle towards the wall does not also scatter its drift.
        TwistTerm exchanged = new() { Linear = variates.Angular, Angular = variates.Linear };
        return start.AddNoise(sum, Whiten(variates), start.Divergence(exchanged).Times(step), trial);
    }

    private TwistTerm Whiten(in TwistTerm variates) => MatrixBlock<Term>.AddProduct(default, whitened, variates);
}
