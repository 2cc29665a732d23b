namespace SpinningTop.Physics.Wide;

/// <summary>One position and orientation for each lane.</summary>
public struct PoseWide<V>
    where V : unmanaged, IWide<V>
{
    public Vector3Wide<V> Position;
    public QuaternionWide<V> Orientation;
}
