using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// The part of an srk2 step in a flow u that is taken in the lab. Let c = Q (v − v_drive) be the velocity that forces and the
/// strain give, c₀ at the start and c₁ at the trial pose. The screw keeps the drive and the noise, and moves the particle by Δ.
/// In a steady linear flow,
///     r ← r + Φ (Γr + c₀) + exp(Γh/2) (Δ + h (c₁ − c₀)/2),    Φ = ∫₀ʰ exp(Γt) dt.
/// In any other, or in a step that is cut short, r ← r + Δ + h (u₀ + c₀ + u₁ + c₁)/2. Splitting c off with the screw would
/// displace a particle that a trap or a wall holds against the stream; here the two velocities cancel before anything moves.
/// </summary>
internal sealed class LabTranslation(Model model)
{
    private readonly LinearFlow? steady = model.Fields.OfType<FormulaFlow>().Any() ? null : LinearFlow.Of(model);
    private Term[] integral = [],
        halfStretch = [];

    public void SetStep(double step, Coefficients coefficients)
    {
        if (steady is null)
        {
            return;
        }

        double[,] exponent = steady.CarryingGradient(model).Times(step);
        double size = exponent.BlockNorm(0, 0);

        // Φ is the upper right block of the exponential of [[Γ, I], [0, 0]] h.
        double Joined(int i, int j) =>
            i >= 3 ? 0
            : j < 3 ? exponent[i, j]
            : j == i + 3 ? step
            : 0;
        double[,] blocks = SmallMatrix.ExpMinusIdentity(SmallMatrix.Create(6, 6, Joined), size);
        integral = coefficients.Of(SmallMatrix.Create(3, 3, (i, j) => blocks[i, j + 3]).Flattened());
        halfStretch = coefficients.Of(SmallMatrix.ExpMinusIdentity(exponent.Times(0.5), size / 2).Flattened());
    }

    /// <summary>What the velocity at the start adds to the trial pose.</summary>
    public VectorTerm Carried(Stage start, StepSpan span, Term h) =>
        steady is null ? h * start.Total : IfShort(span, h * start.Total, MatrixBlock<Term>.Times(integral, start.Total));

    /// <summary>All of the step's displacement but the screw's shift Δ.</summary>
    public VectorTerm Rest(Stage start, Stage trial, in VectorTerm shift, StepSpan span, Term h)
    {
        VectorTerm mean = h * 0.5 * (start.Total + trial.Total),
            slip = h * 0.5 * (trial.Slip - start.Slip);
        return steady is null
            ? mean
            : IfShort(span, mean, Carried(start, span, h) + slip + MatrixBlock<Term>.Times(halfStretch, shift + slip));
    }

    private static VectorTerm IfShort(StepSpan span, in VectorTerm cut, in VectorTerm whole)
    {
        Term Pick(Term first, Term second) => Term.IfLess(span.Share, 1, first, second);
        return new(Pick(cut.X, whole.X), Pick(cut.Y, whole.Y), Pick(cut.Z, whole.Z));
    }

    /// <summary>The velocities at one pose, in the lab.</summary>
    internal sealed class Stage(Velocity<Term> velocity, Walker walker, Equation equation)
    {
        /// <summary>c.</summary>
        public VectorTerm Slip { get; } = walker.Orientation.ToLab(velocity.Body.Linear - equation.Drift.Drive.Linear);

        /// <summary>u + c.</summary>
        public VectorTerm Total => velocity.Stream + Slip;
    }
}
