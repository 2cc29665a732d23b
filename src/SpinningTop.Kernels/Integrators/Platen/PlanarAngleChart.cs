using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators.Platen;

/// <summary>
/// The one angle φ that is left in two dimensions. Its noise is additive, so here the printed equation lacks nothing.
/// </summary>
internal readonly struct PlanarAngleChart<V>(in Phasor<V> half) : IChart<PlanarAngleChart<V>, V>
    where V : unmanaged, IWide<V>
{
    private readonly Phasor<V> half = half;

    public static PlanarAngleChart<V> At(in QuaternionWide<V> orientation) => new(new(orientation.Scalar, orientation.Vector.Z));

    public QuaternionWide<V> Orientation(in QuaternionWide<V> turn)
    {
        Phasor<V> turned = half.PlusHalf(turn.Vector.Z);
        return new QuaternionWide<V>(turned.Cos, new(default, default, turned.Sin)).Normalized();
    }

    public void Move(in QuaternionWide<V> turn, in TwistWide<V> twist, ref PoseWide<V> sum)
    {
        Phasor<V> turned = half.PlusHalf(turn.Vector.Z);
        sum.Position += new QuaternionWide<V>(turned.Cos, new(default, default, turned.Sin)).ToLab(twist.Linear);
        sum.Orientation = new(default, sum.Orientation.Vector + twist.Angular);
    }

    public QuaternionWide<V> OwnDrift(in QuaternionWide<V> turn, V spread) => default;
}
