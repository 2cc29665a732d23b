using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SpinningTop.Physics.Shapes;

/// <summary>A symmetric 3×3 tensor in each lane, which is summed up in place.</summary>
internal struct Dyad<V>
    where V : unmanaged, IDoubles<V>
{
    public V XX,
        YY,
        ZZ,
        XY,
        XZ,
        YZ;

    [MethodImpl(AggressiveInlining)]
    public void AddIdentity(V weight)
    {
        XX += weight;
        YY += weight;
        ZZ += weight;
    }

    /// <summary>Adds weight · a aᵀ.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(V weight, Points<V> a)
    {
        V x = weight * a.X,
            y = weight * a.Y;
        XX += x * a.X;
        YY += y * a.Y;
        ZZ += weight * a.Z * a.Z;
        XY += x * a.Y;
        XZ += x * a.Z;
        YZ += y * a.Z;
    }

    /// <summary>Adds the symmetric part of a bᵀ.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(Points<V> a, Points<V> b)
    {
        V half = V.All(0.5);
        XX += a.X * b.X;
        YY += a.Y * b.Y;
        ZZ += a.Z * b.Z;
        XY += ((a.X * b.Y) + (a.Y * b.X)) * half;
        XZ += ((a.X * b.Z) + (a.Z * b.X)) * half;
        YZ += ((a.Y * b.Z) + (a.Z * b.Y)) * half;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Points<V> Times(Points<V> a) =>
        new((XX * a.X) + (XY * a.Y) + (XZ * a.Z), (XY * a.X) + (YY * a.Y) + (YZ * a.Z), (XZ * a.X) + (YZ * a.Y) + (ZZ * a.Z));
}
