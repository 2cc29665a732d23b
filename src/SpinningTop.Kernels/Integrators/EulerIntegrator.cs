using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Theory;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// Euler–Maruyama, weak order 1, as most programs have it: with (u, w) = h (f + b) + √(2 D h) z and the Itô drift b,
/// r ← r + h Γr + Q u and q ← q (1, w/2), normalised. It is here for comparison, and all in double precision.
/// </summary>
internal sealed class EulerIntegrator : Integrator
{
    public override string Name => "euler";

    internal override int Order => 1;

    internal override double AutomaticStepTimesRate => 0.002;

    internal override double LongStepTimesRate => 0.035;

    internal override Scheme CreateScheme(Simulation simulation) => new EulerScheme(simulation.Model);

    private sealed class EulerScheme(Model model) : Scheme(model)
    {
        private Term[] itoDrift = [],
            noiseFactor = [];

        public override void SetStep(double step, Coefficients coefficients)
        {
            itoDrift = coefficients.Of(Model.ItoDrift().ToArray());
            noiseFactor = coefficients.Of(StepMoments.Factor(Model, Model.Diffusion().Times(2 * step)).Flattened());
        }

        public override Walker Step(Walker walker, Equation equation, StepSpan span)
        {
            (TwistTerm f, VectorTerm stream) = equation.Velocity(walker, span.First);
            (Term h, QuaternionTerm q) = (span.Length, walker.Orientation);
            (VectorTerm u, VectorTerm w) = (h * (f.Linear + VectorTerm.At(itoDrift, 0)), h * f.Angular);
            (VectorTerm first, VectorTerm second) = Noise(equation, span.Share);
            MatrixBlock<Term>.AddNoise(ref u, ref w, noiseFactor, first, second);
            return Walker.At(walker.Position.Plus(h, stream) + q.ToLab(u), (q * new QuaternionTerm(1, 0.5 * w)).Normalized());
        }
    }
}
