using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;

namespace SpinningTop.Kernels.Integrators.Platen;

/// <summary>
/// Kloeden and Platen's explicit scheme of weak order 2.0 for dY = a dt + Σ bʲ dWʲ. With cʲ = bʲ √h, unit variates zⱼ
/// and random signs vᵣⱼ = −vⱼᵣ in place of the Lévy areas:
///     Ȳ = Y + a h + Σ cʲ zⱼ,    Rʲ± = Y + a h ± cʲ,    Uʳ± = Y ± cʳ,
///     Y ← Y + (a(Ȳ) + a) h/2
///         + ¼ Σⱼ [(cʲ(Rʲ₊) + cʲ(Rʲ₋) + 2cʲ) zⱼ + (cʲ(Rʲ₊) − cʲ(Rʲ₋)) (zⱼ² − 1)]
///         + ¼ Σⱼ Σᵣ≠ⱼ [(cʲ(Uʳ₊) + cʲ(Uʳ₋) − 2cʲ) zⱼ + (cʲ(Uʳ₊) − cʲ(Uʳ₋)) (zⱼ zᵣ + vᵣⱼ)].
/// Each cʲ is a constant twist seen through the chart, so the sum over j is taken first, once for each supporting point.
/// </summary>
internal sealed class PlatenScheme<TChart>(Model model) : Scheme(model)
    where TChart : unmanaged, IChart<TChart, Term>
{
    private readonly ItoEquation ito = new(model);

    public override int Signs => ito.Noises * (ito.Noises - 1) / 2;

    public override void SetStep(double step, Coefficients coefficients) => ito.SetStep(step, coefficients);

    public override Walker Step(Walker walker, Equation equation, StepSpan span)
    {
        TChart chart = TChart.At(walker.Orientation);
        TwistTerm[] kicks = ito.Kicks(span.Share);
        TwistTerm kick = default;
        for (int j = 0; j < kicks.Length; j++)
        {
            kick = Plus(kick, equation.Random(j), kicks[j]);
        }

        // The terms at Y itself, and the drift at Ȳ.
        PoseTerm drift = Drift(default, span.First),
            reach = Reach(kick);
        PoseTerm change = Plus(Plus(Drift(Plus(drift, 1, reach), span.Last), 1, drift), 2 - kicks.Length, reach);
        change = Plus(default(PoseTerm), 0.5, change);
        for (int r = 0; r < kicks.Length; r++)
        {
            AddSupportingPoints(r, equation.Random(r));
        }

        return Walker.At(walker.Position + change.Position, chart.Orientation(change.Orientation));

        // a h at Y + shift. Changes from Y have their orientation in the chart's coordinates.
        PoseTerm Drift(in PoseTerm shift, Term time)
        {
            QuaternionTerm q = chart.Orientation(shift.Orientation);
            Velocity<Term> velocity = ito.Velocity(equation, walker.Position, shift.Position, q, time);
            TwistTerm travel = Plus(default, span.Length, velocity.Body);
            PoseTerm sum = new() { Orientation = chart.OwnDrift(shift.Orientation, span.Length * ito.RotationalTrace) };
            chart.Move(shift.Orientation, travel, ref sum);

            // A force that resists the stream grows with it, so it returns to the lab through the unit quaternion that took it
            // to the body, and not through the chart's.
            bool hasFlow = Model.Fields.Any(field => field is LinearFlow or FormulaFlow);
            return hasFlow ? sum with { Position = q.ToLab(travel.Linear).Plus(span.Length, velocity.Stream) } : sum;
        }

        // What a twist does at Y.
        PoseTerm Reach(in TwistTerm twist)
        {
            PoseTerm sum = default;
            chart.Move(default, twist, ref sum);
            return sum;
        }

        // The terms at Rʳ± and Uʳ±.
        void AddSupportingPoints(int r, Term variate)
        {
            QuaternionTerm turn = Reach(kicks[r]).Orientation;
            TwistTerm others = Plus(kick, -variate, kicks[r]),
                areas = Plus(default, variate, others);
            foreach (int j in Enumerable.Range(0, kicks.Length).Where(j => j != r))
            {
                int larger = Math.Max(r, j);
                Term sign = equation.Random(Variates + (larger * (larger - 1) / 2) + Math.Min(r, j));
                areas = Plus(areas, j < r ? sign : -sign, kicks[j]);
            }

            for (int side = -1; side <= 1; side += 2)
            {
                Term weight = 0.25 * Term.AddProduct(variate, side, Term.AddProduct(-1, variate, variate));
                chart.Move(drift.Orientation.Plus(side, turn), Plus(default, weight, kicks[r]), ref change);
                chart.Move(default(QuaternionTerm).Plus(side, turn), Plus(default, 0.25, Plus(others, side, areas)), ref change);
            }
        }
    }

    private static TwistTerm Plus(in TwistTerm first, Term scale, in TwistTerm second) =>
        new() { Linear = first.Linear.Plus(scale, second.Linear), Angular = first.Angular.Plus(scale, second.Angular) };

    private static PoseTerm Plus(in PoseTerm first, Term scale, in PoseTerm second) =>
        new()
        {
            Position = first.Position.Plus(scale, second.Position),
            Orientation = first.Orientation.Plus(scale, second.Orientation),
        };
}
