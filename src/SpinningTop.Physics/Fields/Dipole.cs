using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>U = −(Q p)·E: a moment p fixed in the body, in a uniform field E fixed in the lab.</summary>
public sealed record Dipole(Vec3 Moment, Vec3 AligningField) : Field
{
    public override bool DependsOnPosition => false;

    internal override string Identifier => "Dipole";

    public override double[] Coefficients(Model model) => [.. Moment.ToArray(), .. AligningField.ToArray()];

    public override double Rate(Model model) => model.Mobility().BlockNorm(3, 3) * Moment.Length * AligningField.Length;

    public override bool ToleratesSinglePrecision(Model model) => true;

    public override void Apply<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches)
    {
        ref readonly Vector3Wide<V> moment = ref Vector3Wide<V>.At(coefficients, 0),
            field = ref Vector3Wide<V>.At(coefficients, 3);
        for (int i = 0; i < poses.Length; i++)
        {
            wrenches[i].Angular = wrenches[i].Angular.PlusCross(moment, poses[i].Orientation.ToBody(field));
        }
    }
}
