using System.Globalization;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Formulas;

/// <summary>A formula of one point.</summary>
/// <param name="Constants">The values that its <see cref="Operation.Constant"/> instructions stand for.</param>
/// <param name="Key">Where the job has it, for messages.</param>
/// <param name="Text">As the user wrote it.</param>
internal sealed record Formula(Expression Expression, double[] Constants, string Key, string Text)
{
    private static readonly Expression Zero = new([new(Operation.Number)]),
        OneConstant = new([new(Operation.Constant)]);

    public Dependence DependsOn => Expression.DependsOn;

    /// <summary>Its value, if that does not depend on the state.</summary>
    public double? Constant => DependsOn == Dependence.None ? At(default) : null;

    /// <summary>A number where a formula may stand.</summary>
    public static Formula Of(double number, string key = "") =>
        new(number == 0 ? Zero : OneConstant, number == 0 ? [] : [number], key, number.ToString(CultureInfo.InvariantCulture));

    public double At(in State<Real> state) => Bound().Value(state).Value;

    public Evaluator<Real> Bound() => new(Expression, Real.Of(Constants));
}
