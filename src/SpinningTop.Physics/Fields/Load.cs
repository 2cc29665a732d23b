using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>What the fields do to a particle, which each of them adds to.</summary>
internal struct Load<V>
    where V : unmanaged, IReal<V>
{
    /// <summary>The force and the torque, in the body frame.</summary>
    public TwistWide<V> Wrench;

    /// <summary>The velocity of the fluid at the reference point, in the lab.</summary>
    public Vector3Wide<V> Stream;

    /// <summary>What else a flow adds to the velocity, in the body frame: its spin, and the response to its strain.</summary>
    public TwistWide<V> Slip;

    /// <summary>The gradient of that velocity, row after row, where a formula gives it.</summary>
    public V[]? Gradient;

    /// <summary>The least gap to any wall, or null without walls.</summary>
    public V? Gap;

    public void AddWall(Barrier<V> wall, V range, in State<V> state)
    {
        V own = wall.Repel(state.Time, state.Anchored, ref Wrench) + range;
        Gap = Gap is { } other ? V.IfLess(own, other, own, other) : own;
    }
}
