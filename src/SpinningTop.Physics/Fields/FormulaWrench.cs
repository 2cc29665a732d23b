using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>A force and a torque, of three formulas each: a drive in the body frame, or an external one in the lab.</summary>
internal sealed record FormulaWrench(IReadOnlyList<Formula> Force, IReadOnlyList<Formula> Torque, bool IsDrive)
    : FormulaField([.. Force, .. Torque])
{
    private protected override string Kind => IsDrive ? "Drive" : "External";

    private protected override void Act<V>(Evaluator<V>[] formulas, ReadOnlySpan<V> numbers, in State<V> state, ref Load<V> load)
    {
        Vector3Wide<V> force = Vector(formulas, 0, state),
            torque = Vector(formulas, 3, state);
        load.Wrench.Linear += IsDrive ? force : state.Pose.Orientation.ToBody(force);
        load.Wrench.Angular += IsDrive ? torque : state.Pose.Orientation.ToBody(torque);
    }
}
