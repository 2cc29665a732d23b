namespace SpinningTop.Physics.Wide;

/// <summary>
/// A pose whose position is also given as an anchor plus a shift. In a burst of single precision the anchor is exact and stays
/// put, so a distance needs double precision only once, for the anchor.
/// </summary>
internal readonly record struct AnchoredPose<V>(PoseWide<V> Pose, Vector3Wide<V> Anchor, Vector3Wide<V> Shift)
    where V : unmanaged, IWide<V>
{
    public static implicit operator AnchoredPose<V>(PoseWide<V> pose) => new(pose, pose.Position, default);
}
