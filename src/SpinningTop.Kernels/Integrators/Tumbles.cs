using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Formulas;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// Tumbles at their own times. Each trajectory has a clock that starts at an exponential random number and runs down at the
/// tumble rate. A step in which it would run out is cut short there, so lanes need different numbers of steps for a burst.
/// </summary>
internal sealed class Tumbles
{
    /// <summary>Keeps a random vector from being exactly 0, which the generator gives once in 10⁸ draws.</summary>
    private const double Speck = 1e-15;

    private readonly Evaluator<Term> rate;
    private readonly Term[]? halfTurn;
    private readonly bool isPlanar;
    private readonly int firstRow;

    /// <param name="firstRow">Where its Gaussian variates begin among the rows of a step's noise.</param>
    public Tumbles(Model model, Coefficients coefficients, int firstRow)
    {
        (Formula formula, double? angle) = model.Tumbling!;
        rate = new(formula.Expression, coefficients.Of(formula.Constants, CoefficientKind.Parameter));
        (double sin, double cos) = PortableMath.SinCos((angle ?? 0) / 2);
        halfTurn = angle is null ? null : coefficients.Of([cos, sin]);
        (isPlanar, this.firstRow) = (model.Dimensions == 2, firstRow);
        Structure = $"tumbles {angle is null} {formula.Expression.Identifier}";
    }

    public string Structure { get; }

    public int Variates =>
        isPlanar ? 2
        : halfTurn is null ? 6
        : 4;

    /// <summary>Moves over a span, or up to the tumble within it and then turns.</summary>
    public (Walker Walker, StepSpan Span) Step(Walker walker, Equation equation, StepSpan span, Func<StepSpan, Walker> move)
    {
        var clockRow = Row.OfBlock(TrajectoryBlock.TumbleClockRow);
        Term PerStep(in Walker at, Term time)
        {
            Term value = rate.Value(equation.StateOf(at, time));
            return span.Whole * Term.IfLess(value, 0, 0, value);
        }

        Term clock = Graph.Current.Load(clockRow),
            before = PerStep(walker, span.First),
            foreseen = before * span.Share;
        span = span with { Share = Elementary<Term>.Compare(clock, foreseen, clock / before, span.Share) };
        Walker next = move(span);
        Term rest = Term.IfLess(
            clock,
            foreseen,
            0,
            Term.SubtractProduct(clock, span.Share, 0.5 * (before + PerStep(next, span.Last)))
        );

        (QuaternionTerm rotation, Term nextClock) = Draw(equation, equation.StateOf(next, span.Last));
        QuaternionTerm turn = next.Orientation * new QuaternionTerm(rotation.Scalar - 1, rotation.Vector);
        Graph.Current.Store(clockRow, Term.IfLess(0, rest, rest, Term.Widen(nextClock)));
        return (next.Turned(default(QuaternionTerm).Plus(Elementary<Term>.Compare(0, rest, 0, 1), turn)), span);
    }

    /// <summary>
    /// A tumble's rotation in the body frame, and the next clock. A Gaussian vector in a plane gives both: its direction is
    /// uniform, and half its square is exponential and independent of that.
    /// </summary>
    private (QuaternionTerm Rotation, Term Clock) Draw(Equation equation, in State<Term> state)
    {
        Term Variate(int row) => equation.Random(firstRow + row) + (Speck * (row + 1));
        (Term a, Term b) = (Variate(0), Variate(1));
        Term clock = 0.5 * Term.AddProduct(a * a, b, b);
        if (halfTurn is null)
        {
            QuaternionTerm any = isPlanar ? new(a, new(0, 0, b)) : new(Variate(2), new(Variate(3), Variate(4), Variate(5)));
            return (any.Normalized(), clock);
        }

        if (isPlanar)
        {
            return (new(halfTurn[0], new(0, 0, Term.IfLess(a, 0, -halfTurn[1], halfTurn[1]))), clock);
        }

        VectorTerm heading = Tumbling.Heading(equation.Drift.Swimming(state));
        VectorTerm gaussian = new(a, b, Variate(2)),
            across = gaussian.Plus(-gaussian.Dot(heading), heading);
        Term square = across.Dot(across);
        return (new(halfTurn[0], halfTurn[1] / Term.Sqrt(square) * across), 0.5 * square);
    }
}
