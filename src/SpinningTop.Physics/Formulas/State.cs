using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Formulas;

/// <summary>All that a formula can see. Poses are in the lab, and only statistics are given the one at t = 0.</summary>
internal readonly record struct State<V>(V Time, PoseWide<V> Pose, PoseWide<V> Start = default)
    where V : unmanaged, IReal<V>
{
    /// <summary>Set where the position is known in two parts.</summary>
    public (Vector3Wide<V> Anchor, Vector3Wide<V> Shift)? Parts { get; init; }

    public AnchoredPose<V> Anchored => Parts is var (anchor, shift) ? new AnchoredPose<V>(Pose, anchor, shift) : Pose;
}

internal static class State
{
    public static State<Real> Of(double time, Vec3 position, Quat orientation) => new(new(time), Real.Of(position, orientation));
}

/// <summary>A direction in which a state can change.</summary>
/// <param name="Along">The time or the coordinate that grows, or null for a turn.</param>
/// <param name="BodyAxis">The axis of that turn, from 0.</param>
internal readonly record struct Variation(Variable? Along, int BodyAxis = 0);
