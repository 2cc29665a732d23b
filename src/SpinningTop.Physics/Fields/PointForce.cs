using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>
/// U = −F·(r + Q p): a force F fixed in the lab that acts at a point p of the body, as weight does at the centre of mass.
/// </summary>
public sealed record PointForce(Vec3 Force, Vec3 Point) : Field
{
    public override bool DependsOnPosition => false;

    internal override string Identifier => "PointForce";

    public override double[] Coefficients(Model model) => [.. Force.ToArray(), .. Point.ToArray()];

    public override double Rate(Model model)
    {
        double[,] mobility = model.Mobility();
        return (mobility.BlockNorm(3, 0) + (mobility.BlockNorm(3, 3) * Point.Length)) * Force.Length;
    }

    public override double Speed(Model model, double duration) => model.Mobility().BlockNorm(0, 0) * Force.Length;

    public override bool ToleratesSinglePrecision(Model model) => true;

    public override void Apply<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches)
    {
        ref readonly Vector3Wide<V> force = ref Vector3Wide<V>.At(coefficients, 0),
            point = ref Vector3Wide<V>.At(coefficients, 3);
        for (int i = 0; i < poses.Length; i++)
        {
            Vector3Wide<V> pull = poses[i].Orientation.ToBody(force);
            wrenches[i].Linear += pull;
            wrenches[i].Angular = wrenches[i].Angular.PlusCross(point, pull);
        }
    }
}
