using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>Products with one 3×3 block of a 6×6 table of coefficients, given by its first entry.</summary>
internal static unsafe class Block<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>sum + block x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3Wide<V> AddTimes(in Vector3Wide<V> sum, V* block, in Vector3Wide<V> x) => new(
        V.AddProduct(V.AddProduct(V.AddProduct(sum.X, x.X, block[0]), x.Y, block[1]), x.Z, block[2]),
        V.AddProduct(V.AddProduct(V.AddProduct(sum.Y, x.X, block[6]), x.Y, block[7]), x.Z, block[8]),
        V.AddProduct(V.AddProduct(V.AddProduct(sum.Z, x.X, block[12]), x.Y, block[13]), x.Z, block[14]));

    /// <summary>sum + block x, for a lower triangular block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3Wide<V> AddLowerTimes(in Vector3Wide<V> sum, V* block, in Vector3Wide<V> x) => new(
        V.AddProduct(sum.X, x.X, block[0]),
        V.AddProduct(V.AddProduct(sum.Y, x.X, block[6]), x.Y, block[7]),
        V.AddProduct(V.AddProduct(V.AddProduct(sum.Z, x.X, block[12]), x.Y, block[13]), x.Z, block[14]));
}
