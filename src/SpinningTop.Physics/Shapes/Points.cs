using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SpinningTop.Physics.Shapes;

/// <summary>A <see cref="Vec3"/> in each lane, which is rounded just as that is.</summary>
[method: MethodImpl(AggressiveInlining)]
internal struct Points<V>(V x, V y, V z)
    where V : unmanaged, IDoubles<V>
{
    public V X = x,
        Y = y,
        Z = z;

    public readonly V Length
    {
        [MethodImpl(AggressiveInlining)]
        get => V.Sqrt(Dot(this));
    }

    public Vec3 this[int lane]
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Doubles.Lane(ref X, lane), Doubles.Lane(ref Y, lane), Doubles.Lane(ref Z, lane));
        [MethodImpl(AggressiveInlining)]
        set => (Doubles.Lane(ref X, lane), Doubles.Lane(ref Y, lane), Doubles.Lane(ref Z, lane)) = (value.X, value.Y, value.Z);
    }

    [MethodImpl(AggressiveInlining)]
    public static Points<V> operator +(Points<V> a, Points<V> b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(AggressiveInlining)]
    public static Points<V> operator -(Points<V> a, Points<V> b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(AggressiveInlining)]
    public static Points<V> operator *(V scale, Points<V> a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    [MethodImpl(AggressiveInlining)]
    public static Points<V> All(in Vec3 a) => new(V.All(a.X), V.All(a.Y), V.All(a.Z));

    [MethodImpl(AggressiveInlining)]
    public readonly V Dot(Points<V> b) => (X * b.X) + (Y * b.Y) + (Z * b.Z);

    [MethodImpl(AggressiveInlining)]
    public readonly Points<V> Cross(Points<V> b) => new((Y * b.Z) - (Z * b.Y), (Z * b.X) - (X * b.Z), (X * b.Y) - (Y * b.X));
}
