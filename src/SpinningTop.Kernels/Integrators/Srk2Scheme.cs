using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Theory;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// srk2 where the velocity f depends on the pose or the time:
///     y = h f₀ + B z,   f₀ = f(g, t),   f₁ = f(g·exp(y), t + h),
///     g ← g·exp(y + h (f₁ − f₀)/2 + (h² S/6) (f₀ + f₁)/2 + (h/4) [y, f₁ − f₀]).
/// Near a no-slip wall, <see cref="HinderedNoise"/> replaces B z.
/// In a flow, <see cref="LabTranslation"/> takes over all translation but that by the constant drive and the noise.
/// </summary>
/// <param name="rate">A bound on the rate of turning.</param>
internal sealed class Srk2Scheme(Model model, double rate) : Scheme(model)
{
    private readonly StepMoments moments = new(model);
    private readonly LabTranslation? lab = model.Fields.Any(field => field is LinearFlow or FormulaFlow) ? new(model) : null;
    private readonly HinderedNoise? hindered = model.NoSlipWall is { } wall ? new(model, wall) : null;
    private Term[] noiseFactor = [],
        driftCorrection = [];
    private int doublings;

    public override bool SumsChanges => true;

    /// <summary>
    /// Whether single precision adds the noise to the finished drift, and so scrambles the rounding of a faint one. That repeats
    /// the noise's products, unless the drift is constant and worked out once for all lanes.
    /// </summary>
    public static bool AddsNoiseLast(Model model) =>
        HasConstantVelocity(model) || model.Fields.Any(field => field is Wall or FormulaField);

    public override void SetStep(double step, Coefficients coefficients)
    {
        double[,] factor = moments.NoiseFactor(step);
        noiseFactor = coefficients.Of(factor.Flattened());
        driftCorrection = coefficients.Of(moments.DriftCorrection(step).Flattened());
        doublings = coefficients.Shape(Screw<Term>.Doublings(step * rate, factor));
        lab?.SetStep(step, coefficients);
        hindered?.SetStep(factor, coefficients);
    }

    public override Walker Step(Walker walker, Equation equation, StepSpan span)
    {
        Term h = equation.Rounded(span.Length);
        QuaternionTerm q = walker.Orientation;
        Velocity<Term> before = equation.Velocity(walker, span.First);
        TwistTerm f0 = InScrew(before, equation);
        (VectorTerm u, VectorTerm w) = (h * f0.Linear, h * f0.Angular);
        (VectorTerm first, VectorTerm second) = Noise(equation, span.Share);
        TwistTerm variates = new() { Linear = first, Angular = second };
        DragTerm? drag = equation.DragAt(walker);
        AddNoise(hindered?.AddAtStart(new() { Linear = u, Angular = w }, variates, drag!));

        var screw = new Screw<Term>(w.Dot(w), doublings, equation.Precision == Precision.Single);
        Walker trial = walker with { Pose = walker.Pose with { Orientation = q.PlusProduct(q, screw.TurnMinusOne(w)) } };
        trial = trial.Moved(q.ToLab(screw.Displacement(u, w)));
        LabTranslation.Stage? start = lab is null ? null : new(before, walker, equation);
        trial = trial.Moved(lab?.Carried(start!, span, h) ?? default);

        // The thermal drift needs the mobility where the noise has led, even behind a hard wall.
        DragTerm? later = drag?.Ahead(equation.PoseOf(trial));
        trial = equation.Confined(walker, trial, span);
        Velocity<Term> after = equation.Velocity(trial, span.Last, later);

        bool addsNoiseLast =
            hindered is not null
            || (AddsNoiseLast(Model) && (equation.Precision == Precision.Single || HasConstantVelocity(Model)));
        TwistTerm y = new() { Linear = u, Angular = w },
            sum = addsNoiseLast ? new() { Linear = h * f0.Linear, Angular = h * f0.Angular } : y;
        (u, w) = Corrected(sum, y, f0, InScrew(after, equation), h, span.Share);
        if (addsNoiseLast)
        {
            AddNoise(
                hindered?.AddOverStep(new() { Linear = u, Angular = w }, variates, drag!, later!, equation.Rounded(span.Whole))
            );
        }

        screw = new Screw<Term>(w.Dot(w), doublings, equation.Precision == Precision.Single);
        walker = walker.Turned(q * screw.TurnMinusOne(w));
        VectorTerm shift = q.ToLab(screw.Displacement(u, w));
        return walker.Moved(shift).Moved(lab?.Rest(start!, new(after, trial, equation), shift, span, h) ?? default);

        void AddNoise(TwistTerm? withHindered)
        {
            if (withHindered is { } total)
            {
                (u, w) = (total.Linear, total.Angular);
            }
            else
            {
                MatrixBlock<Term>.AddNoise(ref u, ref w, noiseFactor, first, second);
            }
        }
    }

    private static bool HasConstantVelocity(Model model) =>
        model.External.IsZero && model.Fields.All(field => field is IWall { IsHard: true });

    private TwistTerm InScrew(in Velocity<Term> velocity, Equation equation) =>
        lab is null ? velocity.Body : velocity.Body with { Linear = equation.Drift.Drive.Linear };

    /// <summary>Adds the second-order terms to a sum. The bracket is [(u, w), (u′, w′)] = (w×u′ + u×w′, w×w′).</summary>
    private (VectorTerm, VectorTerm) Corrected(
        in TwistTerm sum,
        in TwistTerm y,
        in TwistTerm f0,
        in TwistTerm f1,
        Term h,
        Term share
    )
    {
        Term quarterStep = h * 0.25,
            square = share * share;
        VectorTerm dω = f1.Angular - f0.Angular,
            ω = square * f0.Angular.Plus(0.5, dω);
        VectorTerm dv = f1.Linear - f0.Linear,
            v = square * f0.Linear.Plus(0.5, dv);
        VectorTerm linear = sum.Linear.Plus(quarterStep, (dv + dv).PlusCross(y.Angular, dv).PlusCross(y.Linear, dω));
        linear = MatrixBlock<Term>.AddRows(linear, driftCorrection, new() { Linear = v, Angular = ω });
        VectorTerm angular = sum.Angular.Plus(quarterStep, (dω + dω).PlusCross(y.Angular, dω));
        return (linear, MatrixBlock<Term>.AddTimes(angular, driftCorrection.AsSpan(Entry.RR), ω));
    }
}
