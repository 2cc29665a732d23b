using System.Runtime.CompilerServices;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators.Platen;

/// <summary>
/// The coordinates in which the Itô equation for the orientation is written, measured from the start of a step.
/// A turn holds four of them, or fewer in its vector part.
/// </summary>
internal interface IChart<TSelf, V>
    where TSelf : struct, IChart<TSelf, V>
    where V : unmanaged, IWide<V>
{
    static abstract TSelf At(in QuaternionWide<V> orientation);

    /// <summary>The unit quaternion after a turn.</summary>
    QuaternionWide<V> Orientation(in QuaternionWide<V> turn);

    /// <summary>How position and coordinates change, after a turn, with a displacement in the body frame. It is linear in that.</summary>
    Increment<V> Move(in QuaternionWide<V> turn, in TwistWide<V> twist);

    /// <summary>The Itô drift of the coordinates themselves over a step h, given h tr D^RR.</summary>
    QuaternionWide<V> OwnDrift(in QuaternionWide<V> turn, V spread);
}

/// <summary>A change of the position in the lab and of a chart's coordinates.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Increment<V>(in Vector3Wide<V> position, in QuaternionWide<V> turn)
    where V : unmanaged, IWide<V>
{
    public readonly Vector3Wide<V> Position = position;
    public readonly QuaternionWide<V> Turn = turn;

    /// <summary>this + scale other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Increment<V> Plus(V scale, in Increment<V> other) => new(
        Position.Plus(scale, other.Position),
        new(V.AddProduct(Turn.Scalar, scale, other.Turn.Scalar), Turn.Vector.Plus(scale, other.Turn.Vector)));
}
