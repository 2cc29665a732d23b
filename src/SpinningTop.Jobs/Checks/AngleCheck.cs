using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Jobs.Checks;

/// <summary>Warns of a formula that may take <c>angle</c> for the whole turn so far, as in (angle - angle0)^2.</summary>
internal static class AngleCheck
{
    private const int Tries = 12;

    public static Diagnostic? Warning(Formula formula, Model model, double end)
    {
        // The distribution of the angle itself is meant to be that on the circle.
        bool isOwnHistogram =
            formula.DependsOn == Dependence.Orientation
            && formula.Key.StartsWith("statistics.histograms", StringComparison.Ordinal);
        return
            isOwnHistogram
            || (IsPeriodic(formula, Operation.Variable, model, end) && IsPeriodic(formula, Operation.StartVariable, model, end))
            ? null
            : new(
                formula.Key,
                "changes if 2π is added to the angle. But angle is wrapped to (−π, π], so it does not count turns, "
                    + "and jumps at ±π. Unless that is meant, use its sine and cosine.",
                IsFault: false
            );
    }

    /// <param name="kind">Whether the angle is the present one or that at t = 0.</param>
    private static bool IsPeriodic(Formula formula, Operation kind, Model model, double end)
    {
        var angle = new Instruction(kind, (int)Variable.Angle);
        if (!formula.Expression.Instructions.Contains(angle))
        {
            return true;
        }

        // The angle becomes one more constant, which can leave the circle.
        Instruction[] instructions = formula.Expression.Instructions.ToArray();
        instructions.AsSpan().Replace(angle, new(Operation.Constant, formula.Constants.Length));
        Formula unwrapped = formula with { Expression = new(instructions), Constants = [.. formula.Constants, 0] };
        (double size, double change) = (0, 0);
        for (int n = 1; n <= Tries; n++)
        {
            // Multiples of irrational numbers spread evenly, and hit no special value.
            double Share(double prime) => (n * Math.Sqrt(prime) % 1) - 0.5;
            Vec3 offset = n * model.Particle.Size * new Vec3(Share(2), Share(3), 0);
            State<Real> state = State.Of(
                end * (Share(5) + 0.5),
                model.InitialPosition + offset,
                Quat.About(Vec3.UnitZ, Math.Tau * Share(7))
            );
            state = state with { Start = Real.Of(model.InitialPosition, Quat.About(Vec3.UnitZ, Math.Tau * Share(11))) };
            unwrapped.Constants[^1] = Math.Tau * Share(13);
            double value = unwrapped.At(state);
            unwrapped.Constants[^1] += Math.Tau;
            (size, change) = (
                double.MaxNumber(size, Math.Abs(value)),
                double.MaxNumber(change, Math.Abs(unwrapped.At(state) - value))
            );
        }

        return change <= 1e-6 * size;
    }
}
