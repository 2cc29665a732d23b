using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>U = −(Q p)·E, for a field E of three formulas in the lab. A field that varies in space also pulls.</summary>
internal sealed record FormulaDipole(Vec3 Moment, IReadOnlyList<Formula> AligningField) : FormulaField(AligningField)
{
    public override bool UsesSlopes => true;

    private protected override string Kind => "Dipole";

    private protected override double[] Numbers(Model model) => Moment.ToArray();

    private protected override void Act<V>(Evaluator<V>[] formulas, ReadOnlySpan<V> numbers, in State<V> state, ref Load<V> load)
    {
        QuaternionWide<V> orientation = state.Pose.Orientation;
        Vector3Wide<V> moment = Vector3Wide<V>.At(numbers, 0),
            inLab = orientation.ToLab(moment),
            pull = default;
        ReadOnlySpan<V> components = [inLab.X, inLab.Y, inLab.Z];
        load.Wrench.Angular = load.Wrench.Angular.PlusCross(moment, orientation.ToBody(Vector(formulas, 0, state)));
        for (int i = 0; i < 3; i++)
        {
            pull = pull.Plus(components[i], formulas[i].Gradient(state));
            load.Wrench.Angular = load.Wrench.Angular.Plus(components[i], formulas[i].TurningGradient(state));
        }

        load.Wrench.Linear += orientation.ToBody(pull);
    }
}
