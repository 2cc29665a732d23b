using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Formulas;

/// <summary>Gives an expression's value, and its exact derivatives by the chain rule.</summary>
internal readonly struct Evaluator<V>(Expression expression, V[] constants)
    where V : unmanaged, IReal<V>
{
    private static V One => V.All(1);

    public V Value(in State<V> state)
    {
        Span<V> values = stackalloc V[expression.Instructions.Length];
        Evaluate(state, values);
        return values[^1];
    }

    /// <summary>The derivatives by x, y and z.</summary>
    public Vector3Wide<V> Gradient(in State<V> state) =>
        Slopes(state, Dependence.Position, new(Variable.X), new(Variable.Y), new(Variable.Z));

    /// <summary>The derivatives by a turn about each of the body's axes.</summary>
    public Vector3Wide<V> TurningGradient(in State<V> state) =>
        Slopes(state, Dependence.Orientation, new(null, 0), new(null, 1), new(null, 2));

    /// <summary>Fills in the values of as many instructions as there is room for.</summary>
    public void Evaluate(in State<V> state, Span<V> values)
    {
        ReadOnlySpan<Instruction> instructions = expression.Instructions;
        for (int n = 0; n < values.Length; n++)
        {
            Instruction step = instructions[n];
            values[n] = step.Operation switch
            {
                Operation.Number => V.All(step.Number),
                Operation.Constant => constants[step.A],
                Operation.Variable => Read((Variable)step.A, state.Time, state.Pose),
                Operation.StartVariable => Read((Variable)step.A, default, state.Start),
                Operation.Power when instructions[step.B] is { Operation: Operation.Number } exponent => Elementary<V>.Power(
                    values[step.A],
                    exponent.Number
                ),
                _ => Apply(step.Operation, values[step.A], values[step.B], values[step.C]),
            };
        }
    }

    /// <summary>Fills in the derivative of each of these values. Null marks one that is 0 whatever the values are.</summary>
    public void Differentiate(in State<V> state, Variation change, ReadOnlySpan<V> values, Span<V?> slopes)
    {
        ReadOnlySpan<Instruction> instructions = expression.Instructions;
        for (int n = 0; n < values.Length; n++)
        {
            Instruction step = instructions[n];
            V? da = step.Operands > 0 ? slopes[step.A] : null,
                db = step.Operands > 1 ? slopes[step.B] : null,
                dc = step.Operands > 2 ? slopes[step.C] : null;
            slopes[n] = step.Operation switch
            {
                Operation.Variable => Slope((Variable)step.A, change, state.Pose),
                _ when da is null && db is null && dc is null => null,
                Operation.Sign or Operation.Floor or Operation.Round or (>= Operation.Less and <= Operation.Unequal) => null,
                Operation.If => Apply(Operation.If, values[step.A], db ?? default, dc ?? default),
                Operation.Min => Elementary<V>.Compare(values[step.A], values[step.B], da ?? default, db ?? default),
                Operation.Max => Elementary<V>.Compare(values[step.B], values[step.A], da ?? default, db ?? default),
                _ => Sum(
                    da is { } first ? Chain(step, first, Partial(step, values, values[n], ofSecond: false)) : null,
                    db is { } second ? Chain(step, second, Partial(step, values, values[n], ofSecond: true)) : null
                ),
            };
        }
    }

    private static V? Sum(V? a, V? b) => a is { } first && b is { } second ? first + second : a ?? b;

    private static V Apply(Operation operation, V a, V b, V c) =>
        operation switch
        {
            Operation.Negate => -a,
            Operation.Sin => Elementary<V>.Sin(a),
            Operation.Cos => Elementary<V>.Cos(a),
            Operation.Tan => Elementary<V>.Sin(a) / Elementary<V>.Cos(a),
            Operation.Asin => Elementary<V>.Asin(a),
            Operation.Acos => Elementary<V>.Acos(a),
            Operation.Atan => Elementary<V>.Atan2(a, One),
            Operation.Sinh => Elementary<V>.Sinh(a),
            Operation.Cosh => Elementary<V>.Cosh(a),
            Operation.Tanh => Elementary<V>.Tanh(a),
            Operation.Exp => Elementary<V>.Exp(a),
            Operation.Log => Elementary<V>.Log(a),
            Operation.Sqrt => V.Sqrt(a),
            Operation.Abs => Elementary<V>.Abs(a),
            Operation.Sign => Elementary<V>.Sign(a),
            Operation.Floor => Elementary<V>.Floor(a),
            Operation.Round => Elementary<V>.Round(a),
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Power => Elementary<V>.Power(a, b),
            Operation.Less => Elementary<V>.Compare(a, b, One, default),
            Operation.AtMost => Elementary<V>.Compare(b, a, default, One),
            Operation.Equal => Elementary<V>.Compare(a, b, default, V.IfLess(b, a, default, One)),
            Operation.Unequal => Elementary<V>.Compare(a, b, One, V.IfLess(b, a, One, default)),
            Operation.Atan2 => Elementary<V>.Atan2(a, b),
            Operation.Min => Elementary<V>.Compare(a, b, a, b),
            Operation.Max => Elementary<V>.Compare(b, a, a, b),
            Operation.Mod => V.SubtractProduct(a, Elementary<V>.Quotient(a, b), b),
            Operation.If => Elementary<V>.Compare(default, Elementary<V>.Abs(a), b, c),
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };

    /// <summary>A turn about the body's axis k changes its axis j by eₖ × eⱼ.</summary>
    private static V? Slope(Variable variable, Variation change, in PoseWide<V> pose)
    {
        if (change.Along is not null || variable <= Variable.Z || variable == Variable.Angle)
        {
            return variable == change.Along || (variable == Variable.Angle && change == new Variation(null, 2)) ? One : null;
        }

        (int j, int i) = Math.DivRem(variable - Variable.E1x, 3);
        int k = change.BodyAxis;
        return j == k ? null
            : j == (k + 1) % 3 ? Axis(pose, 3 - j - k, i)
            : -Axis(pose, 3 - j - k, i);
    }

    /// <summary>The lab's component i of the body's axis j.</summary>
    private static V Axis(in PoseWide<V> pose, int j, int i)
    {
        Vector3Wide<V> v = pose.Orientation.Vector;
        (V next, V last) = (Component(v, (j + 1) % 3), Component(v, (j + 2) % 3));
        V half =
            i == j ? V.SubtractProduct(V.SubtractProduct(V.All(0.5), next, next), last, last)
            : i == (j + 1) % 3 ? V.AddProduct(Component(v, j) * next, pose.Orientation.Scalar, last)
            : V.SubtractProduct(Component(v, j) * last, pose.Orientation.Scalar, next);
        return V.Widen(half + half);
    }

    private static V Component(in Vector3Wide<V> vector, int index) =>
        index switch
        {
            0 => vector.X,
            1 => vector.Y,
            _ => vector.Z,
        };

    /// <summary>
    /// The ratio, but 0 where the size is. The tip of a cone such as sqrt(x^2 + y^2) has no slope, and jobs often start there.
    /// </summary>
    private static V UnlessZero(V size, V ratio) => V.IfAtMost(size, default, default, ratio);

    /// <summary>Rounding can take a component of an axis past ±1, which would make NaN of acos(e3z).</summary>
    private V Read(Variable variable, V time, in PoseWide<V> pose)
    {
        (int j, int i) = Math.DivRem(variable - Variable.E1x, 3);
        return variable switch
        {
            Variable.T => time,
            <= Variable.Z => V.Widen(Component(pose.Position, variable - Variable.X)),
            Variable.Angle => Elementary<V>.Atan2(Axis(pose, 0, 1), Axis(pose, 0, 0)),
            _ => expression.HasDomain ? Elementary<V>.Clamp(Axis(pose, j, i), -1, 1) : Axis(pose, j, i),
        };
    }

    /// <summary>
    /// The chain rule's product. Far from its edge 1/(1 + exp(x)) is flat, although the exponential and its slope overflow.
    /// </summary>
    private V Chain(Instruction step, V slope, V partial) =>
        expression.HasExponential
        && step.Operation is Operation.Divide or Operation.Power or Operation.Exp or Operation.Atan or Operation.Tanh
            ? UnlessZero(Elementary<V>.Abs(partial), slope * partial)
            : slope * partial;

    /// <summary>The derivative of an operation by one operand. It is NaN where the value is.</summary>
    private V Partial(Instruction step, ReadOnlySpan<V> values, V value, bool ofSecond)
    {
        (V a, V b) = (values[step.A], values[step.B]);
        return step.Operation switch
        {
            Operation.Negate => V.All(-1),
            Operation.Sin => Elementary<V>.Cos(a),
            Operation.Cos => -Elementary<V>.Sin(a),
            Operation.Tan => V.AddProduct(One, value, value),
            Operation.Asin or Operation.Acos => ArcSlope(
                step.Operation == Operation.Asin ? 1 : -1,
                V.Sqrt((One - a) * (One + a))
            ),
            Operation.Atan => One / V.AddProduct(One, a, a),
            Operation.Sinh => Elementary<V>.Cosh(a),
            Operation.Cosh => Elementary<V>.Sinh(a),
            Operation.Tanh => Elementary<V>.Power(Elementary<V>.Cosh(a), -2),
            Operation.Exp => value,
            Operation.Log => V.IfLess(a, default, V.All(double.NaN), One / a),
            Operation.Sqrt => UnlessZero(value, V.All(0.5) / value),
            Operation.Abs => Elementary<V>.Sign(a),
            Operation.Add => One,
            Operation.Subtract => V.All(ofSecond ? -1 : 1),
            Operation.Multiply => ofSecond ? a : b,
            Operation.Divide => (ofSecond ? -value : One) / b,
            Operation.Power when ofSecond => UnlessZero(Elementary<V>.Abs(a), value * Elementary<V>.Log(a)),
            Operation.Power when expression.Instructions[step.B] is { Operation: Operation.Number, Number: >= 1 } exponent => b
                * Elementary<V>.Power(a, exponent.Number - 1),
            Operation.Power => V.IfAtMost(Elementary<V>.Abs(a), default, Apply(Operation.Equal, b, One, default), b * value / a),
            Operation.Atan2 => UnlessZero(V.AddProduct(a * a, b, b), (ofSecond ? -a : b) / V.AddProduct(a * a, b, b)),
            Operation.Mod => ofSecond ? -Elementary<V>.Quotient(a, b) : One,
            _ => throw new ArgumentOutOfRangeException(nameof(step)),
        };

        static V ArcSlope(double sign, V root) => UnlessZero(root, V.All(sign) / root);
    }

    private Vector3Wide<V> Slopes(in State<V> state, Dependence needed, Variation first, Variation second, Variation third)
    {
        if ((expression.DependsOn & needed) == 0)
        {
            return default;
        }

        Span<V> values = stackalloc V[expression.Instructions.Length];
        Span<V?> slopes = stackalloc V?[values.Length];
        Span<V> found = stackalloc V[3];
        ReadOnlySpan<Variation> changes = [first, second, third];
        Evaluate(state, values);
        for (int i = 0; i < 3; i++)
        {
            Differentiate(state, changes[i], values, slopes);
            found[i] = slopes[^1] ?? default;
        }

        return new(found[0], found[1], found[2]);
    }
}
