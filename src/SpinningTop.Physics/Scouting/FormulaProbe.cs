using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Scouting;

/// <summary>Shows the value and the slope of each instruction of a formula, at one spot after another.</summary>
internal sealed class FormulaProbe
{
    private static readonly Variation[] Changes =
    [
        new(Variable.T),
        new(Variable.X),
        new(Variable.Y),
        new(Variable.Z),
        new(null, 0),
        new(null, 1),
        new(null, 2),
    ];

    private readonly Evaluator<Real> evaluator;
    private readonly Real[] values;

    /// <summary>For each of the changes, or null if the formula cannot feel it.</summary>
    private readonly Real?[]?[] slopes = new Real?[Changes.Length][];

    public FormulaProbe(Formula formula, int dimensions)
    {
        (Formula, evaluator, values) = (formula, formula.Bound(), new Real[formula.Expression.Instructions.Length]);
        for (int c = 0; c < Changes.Length; c++)
        {
            Dependence needed =
                c == 0 ? Dependence.Time
                : c < 4 ? Dependence.Position
                : Dependence.Orientation;
            slopes[c] = (formula.DependsOn & needed) != 0 && (dimensions == 3 || c is < 3 or 6) ? new Real?[values.Length] : null;
        }
    }

    public Formula Formula { get; }

    /// <summary>The place of the instruction that gives the formula's value.</summary>
    public int Last => values.Length - 1;

    /// <summary>An instruction's value where the probe was last put.</summary>
    public double this[int instruction] => values[instruction].Value;

    public double Value(in Spot spot) => evaluator.Value(spot.State).Value;

    /// <summary>Evaluates and differentiates the instructions up to this one.</summary>
    public void Put(in Spot spot, int last)
    {
        State<Real> state = spot.State;
        Span<Real> needed = values.AsSpan(0, last + 1);
        evaluator.Evaluate(state, needed);
        for (int c = 0; c < Changes.Length; c++)
        {
            if (slopes[c] is { } wanted)
            {
                evaluator.Differentiate(state, Changes[c], needed, wanted);
            }
        }
    }

    /// <summary>Whether an instruction has a slope anywhere. The probe must have been put somewhere.</summary>
    public bool Varies(int instruction) => slopes.Any(each => each?[instruction] is not null);

    public Slope SlopeOf(int instruction)
    {
        double By(int change) => slopes[change]?[instruction]?.Value ?? 0;
        return new(By(0), new(By(1), By(2), By(3)), new(By(4), By(5), By(6)));
    }
}
