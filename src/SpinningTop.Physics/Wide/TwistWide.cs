namespace SpinningTop.Physics.Wide;

/// <summary>One six-vector in the body frame for each lane: a velocity, a displacement, or a force and torque.</summary>
public struct TwistWide<V>
    where V : unmanaged, IWide<V>
{
    public Vector3Wide<V> Linear;
    public Vector3Wide<V> Angular;

    internal readonly TwistWide<V> Plus(in TwistWide<V> other) =>
        new() { Linear = Linear + other.Linear, Angular = Angular + other.Angular };

    internal readonly TwistWide<V> Minus(in TwistWide<V> other) =>
        new() { Linear = Linear - other.Linear, Angular = Angular - other.Angular };

    internal readonly TwistWide<V> Times(V scale) => new() { Linear = scale * Linear, Angular = scale * Angular };

    internal readonly V Dot(in TwistWide<V> other) => Linear.Dot(other.Linear) + Angular.Dot(other.Angular);
}
