using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>A <see cref="HarmonicTrap"/> whose stiffness and centre, of three formulas each, depend on the time.</summary>
internal sealed record MovingTrap(IReadOnlyList<Formula> Stiffness, IReadOnlyList<Formula> Center)
    : FormulaField([.. Stiffness, .. Center])
{
    public override bool DependsOnPosition => true;

    private protected override string Kind => "Trap";

    private protected override void Act<V>(Evaluator<V>[] formulas, ReadOnlySpan<V> numbers, in State<V> state, ref Load<V> load)
    {
        Vector3Wide<V> k = Vector(formulas, 0, state),
            inward = Vector(formulas, 3, state) - state.Pose.Position;
        load.Wrench.Linear += state.Pose.Orientation.ToBody(new(k.X * inward.X, k.Y * inward.Y, k.Z * inward.Z));
    }
}
