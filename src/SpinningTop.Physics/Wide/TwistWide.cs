namespace SpinningTop.Physics.Wide;

/// <summary>One six-vector in the body frame for each lane: a velocity, a displacement, or a force and torque.</summary>
public struct TwistWide<V>
    where V : unmanaged, IWide<V>
{
    public Vector3Wide<V> Linear;
    public Vector3Wide<V> Angular;
}
