using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>U = ½ Σ kᵢ (rᵢ − cᵢ)², along the lab's axes, acting on the reference point.</summary>
public sealed record HarmonicTrap(Vec3 Stiffness, Vec3 Center) : Field
{
    private double Stiffest => Math.Max(Stiffness.X, Math.Max(Stiffness.Y, Stiffness.Z));

    internal override string Identifier => "HarmonicTrap";

    public override double[] Coefficients(Model model) => [.. Stiffness.ToArray(), .. Center.ToArray()];

    /// <summary>Relaxation, and the turning of a coupled particle by the strongest pull that it is likely to meet.</summary>
    public override double Rate(Model model)
    {
        double[,] mobility = model.Mobility();
        Vec3 offset = model.InitialPosition - Center;
        double pull =
            new Vec3(Stiffness.X * offset.X, Stiffness.Y * offset.Y, Stiffness.Z * offset.Z).Length
            + model.Drive.Force.Length
            + model.External.Force.Length
            + Math.Sqrt(Stiffest * model.ThermalEnergy);
        return (mobility.BlockNorm(0, 0) * Stiffest) + (mobility.BlockNorm(3, 0) * pull);
    }

    /// <summary>Holds while the start and the centre lie within a few thermal widths of the origin.</summary>
    public override bool ToleratesSinglePrecision(Model model) =>
        (model.InitialPosition.Length + Center.Length) * Math.Sqrt(Stiffest) <= 8 * Math.Sqrt(model.ThermalEnergy);

    public override void Apply<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches)
    {
        ref readonly Vector3Wide<V> stiffness = ref Vector3Wide<V>.At(coefficients, 0),
            center = ref Vector3Wide<V>.At(coefficients, 3);
        for (int i = 0; i < poses.Length; i++)
        {
            Vector3Wide<V> inward = center - poses[i].Position;
            wrenches[i].Linear += poses[i]
                .Orientation.ToBody(new(stiffness.X * inward.X, stiffness.Y * inward.Y, stiffness.Z * inward.Z));
        }
    }
}
