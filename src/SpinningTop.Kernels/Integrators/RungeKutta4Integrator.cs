using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;

namespace SpinningTop.Kernels.Integrators;

/// <summary>The classical Runge–Kutta scheme of order 4, for motion without noise.</summary>
internal sealed class RungeKutta4Integrator : Integrator
{
    public override string Name => "rk4";

    internal override int Order => 4;

    internal override double AutomaticStepTimesRate => 0.025;

    internal override double LongStepTimesRate => 0.35;

    internal override Scheme CreateScheme(Simulation simulation) => new RungeKutta4Scheme(simulation.Model);

    /// <summary>On ṙ = u + Q v, q̇ = q (0, ω)/2, with q normalised after each step.</summary>
    private sealed class RungeKutta4Scheme(Model model) : Scheme(model)
    {
        public override int Variates => 0;

        public override void SetStep(double step, Coefficients coefficients) { }

        public override Walker Step(Walker walker, Equation equation, StepSpan span)
        {
            // A force that resists the stream grows with it. Only a unit quaternion takes it back to the lab intact.
            bool normalizes =
                Model.Fields.Any(field => field is LinearFlow or FormulaFlow)
                && Array.Exists(LinearFlow.OtherFields(Model), field => field.DependsOnPosition);
            Term h = span.Length;
            (Term Time, Term Weight, Term Reach)[] stages =
            [
                (span.First, h / 6, h / 2),
                (span.Middle, h / 3, h / 2),
                (span.Middle, h / 3, h),
                (span.Last, h / 6, default),
            ];
            (Walker at, PoseTerm sum) = (walker, default);
            foreach ((Term time, Term weight, Term reach) in stages)
            {
                (TwistTerm f, VectorTerm stream) = equation.Velocity(at, time);
                QuaternionTerm turning = at.Orientation * new QuaternionTerm(default, 0.5 * f.Angular);
                VectorTerm moving = at.Orientation.ToLab(f.Linear) + stream;
                (sum.Position, sum.Orientation) = (sum.Position.Plus(weight, moving), sum.Orientation.Plus(weight, turning));
                QuaternionTerm ahead = walker.Orientation.Plus(reach, turning);
                at = Walker.At(walker.Position.Plus(reach, moving), normalizes ? ahead.Normalized() : ahead);
                at = equation.Confined(walker, at, span with { Share = reach == h ? span.Share : 0.5 * span.Share });
            }

            return Walker.At(walker.Position + sum.Position, (walker.Orientation + sum.Orientation).Normalized());
        }
    }
}
