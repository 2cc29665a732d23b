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

    /// <summary>Steps to the next tumble, to the end of the burst or by a whole step, whichever is least.</summary>
    public (Walker Walker, Term Share) Step(Scheme scheme, Walker walker, Equation equation, StepSpan span)
    {
        Graph graph = Graph.Current;
        (Row clockRow, Row leftRow) = (Row.OfBlock(TrajectoryBlock.TumbleClockRow), Row.OfBlock(TrajectoryBlock.StepsLeftRow));
        (Term clock, Term left) = (graph.Load(clockRow), graph.Load(leftRow));
        Term PerStep(in Walker at, Term time)
        {
            Term value = rate.Value(equation.StateOf(at, time));
            return span.Whole * Term.IfLess(value, 0, 0, value);
        }

        Term before = PerStep(walker, span.First),
            room = Term.IfLess(left, 1, left, 1);
        span = span with { Share = Elementary<Term>.Compare(clock, before * room, clock / before, room) };
        Walker next = scheme.Step(walker, equation, span);
        next = scheme.SumsChanges ? next : next with { Pose = PoseRows.IfLess(0, left, next.Pose, walker.Pose) };
        Term rest = Term.IfLess(
            clock,
            before * room,
            0,
            Term.SubtractProduct(clock, span.Share, 0.5 * (before + PerStep(next, span.Last)))
        );

        (QuaternionTerm rotation, Term nextClock) = Draw(equation, equation.StateOf(next, span.Last));
        QuaternionTerm turn = next.Orientation * new QuaternionTerm(rotation.Scalar - 1, rotation.Vector);
        Term hasTumbled = Elementary<Term>.Compare(0, rest, 0, 1);
        graph.Store(clockRow, Term.IfLess(0, rest, rest, Term.Widen(nextClock)));
        graph.Store(leftRow, left - span.Share);
        return (next.Turned(default(QuaternionTerm).Plus(hasTumbled, turn)), span.Share);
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

        VectorTerm swimming = equation.Drift.Swimming(state);
        Term speed = Term.Sqrt(swimming.Dot(swimming));
        VectorTerm heading = Term.IfLess(0, speed, 1 / speed, 0) * swimming;
        heading = new(heading.X, heading.Y, Term.IfLess(0, speed, heading.Z, 1));
        VectorTerm gaussian = new(a, b, Variate(2)),
            across = gaussian.Plus(-gaussian.Dot(heading), heading);
        Term square = across.Dot(across);
        return (new(halfTurn[0], halfTurn[1] / Term.Sqrt(square) * across), 0.5 * square);
    }
}
