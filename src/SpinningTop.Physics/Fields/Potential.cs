using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>An energy U(r, Q, t). The force on the reference point and the torque are its derivatives.</summary>
internal sealed record Potential(Formula Energy) : FormulaField([Energy])
{
    public override bool UsesSlopes => true;

    private protected override string Kind => "Potential";

    private protected override void Act<V>(Evaluator<V>[] formulas, ReadOnlySpan<V> numbers, in State<V> state, ref Load<V> load)
    {
        load.Wrench.Linear -= state.Pose.Orientation.ToBody(formulas[0].Gradient(state));
        load.Wrench.Angular -= formulas[0].TurningGradient(state);
    }
}
