using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators.Platen;

/// <summary>
/// The four components of the quaternion: dq = ½ q (0, dω) − ¼ tr D^RR q dt. The equation keeps |q| = 1, so the way
/// it is continued off that sphere, and the return to it after a step, leave the order as it is.
/// </summary>
internal readonly struct QuaternionChart<V>(in QuaternionWide<V> start) : IChart<QuaternionChart<V>, V>
    where V : unmanaged, IWide<V>
{
    private readonly QuaternionWide<V> start = start;

    public static QuaternionChart<V> At(in QuaternionWide<V> orientation) => new(orientation);

    public QuaternionWide<V> Orientation(in QuaternionWide<V> turn) => (start + turn).Normalized();

    public void Move(in QuaternionWide<V> turn, in TwistWide<V> twist, ref PoseWide<V> sum)
    {
        QuaternionWide<V> q = start + turn;
        Vector3Wide<V> half = V.All(0.5) * twist.Angular;
        sum.Position += q.ToLab(twist.Linear);
        sum.Orientation = new(
            sum.Orientation.Scalar - q.Vector.Dot(half),
            sum.Orientation.Vector.Plus(q.Scalar, half).PlusCross(q.Vector, half)
        );
    }

    public QuaternionWide<V> OwnDrift(in QuaternionWide<V> turn, V spread)
    {
        QuaternionWide<V> q = start + turn;
        V shrink = V.All(-0.25) * spread;
        return new(shrink * q.Scalar, shrink * q.Vector);
    }
}
