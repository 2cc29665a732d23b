using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators.Platen;

/// <summary>
/// The coordinates in which the Itô equation for the orientation is written, measured from the start of a step.
/// A turn holds four of them, or fewer in its vector part.
/// </summary>
internal interface IChart<TSelf, V>
    where TSelf : unmanaged, IChart<TSelf, V>
    where V : unmanaged, IWide<V>
{
    static abstract TSelf At(in QuaternionWide<V> orientation);

    /// <summary>The unit quaternion after a turn.</summary>
    QuaternionWide<V> Orientation(in QuaternionWide<V> turn);

    /// <summary>
    /// Adds how position and coordinates change, after a turn, with a displacement in the body frame. It is linear in that.
    /// </summary>
    void Move(in QuaternionWide<V> turn, in TwistWide<V> twist, ref PoseWide<V> sum);

    /// <summary>The Itô drift of the coordinates themselves over a step h, given h tr D^RR.</summary>
    QuaternionWide<V> OwnDrift(in QuaternionWide<V> turn, V spread);
}
