using System.Runtime.CompilerServices;

namespace SpinningTop.Physics.Wide;

/// <summary>Where the entries of a 6×6 table lie. Its rows and its columns list translation (T), then rotation (R).</summary>
internal static class Entry
{
    public const int Row = 6;

    /// <summary>The first entries of the blocks after TT.</summary>
    public const int TR = 3,
        RT = 3 * Row,
        RR = RT + 3;

    /// <summary>The lower triangle of what a planar particle uses: x, y and the turn about z.</summary>
    public const int XX = 0,
        YX = Row,
        YY = Row + 1,
        TurnX = 5 * Row,
        TurnY = TurnX + 1,
        TurnTurn = TurnX + 5;

    public const int Count = 6 * Row;
}

/// <summary>Products with a 3×3 matrix, or such a block of a 6×6 table of coefficients, given from its first entry on.</summary>
internal static class MatrixBlock<V>
    where V : unmanaged, IWide<V>
{
    /// <summary>matrix x, for nine coefficients row after row.</summary>
    public static Vector3Wide<V> Times(ReadOnlySpan<V> matrix, in Vector3Wide<V> x) =>
        new(Vector3Wide<V>.At(matrix, 0).Dot(x), Vector3Wide<V>.At(matrix, 3).Dot(x), Vector3Wide<V>.At(matrix, 6).Dot(x));

    /// <summary>sum + the whole table times x.</summary>
    public static TwistWide<V> AddProduct(in TwistWide<V> sum, ReadOnlySpan<V> table, in TwistWide<V> x) =>
        new() { Linear = AddRows(sum.Linear, table, x), Angular = AddRows(sum.Angular, table[Entry.RT..], x) };

    /// <summary>xᵀ S x for a symmetric table S, from its lower triangle.</summary>
    public static V Square(ReadOnlySpan<V> table, in TwistWide<V> x)
    {
        ReadOnlySpan<V> parts = [x.Linear.X, x.Linear.Y, x.Linear.Z, x.Angular.X, x.Angular.Y, x.Angular.Z];
        V sum = default;
        for (int i = 0; i < parts.Length; i++)
        {
            V row = table[(Entry.Row * i) + i] * parts[i];
            for (int j = 0; j < i; j++)
            {
                row = V.AddProduct(row, V.All(2) * table[(Entry.Row * i) + j], parts[j]);
            }

            sum = V.AddProduct(sum, row, parts[i]);
        }

        return sum;
    }

    /// <summary>sum + three whole rows times x.</summary>
    public static Vector3Wide<V> AddRows(in Vector3Wide<V> sum, ReadOnlySpan<V> rows, in TwistWide<V> x) =>
        AddTimes(AddTimes(sum, rows, x.Linear), rows[Entry.TR..], x.Angular);

    /// <summary>sum + block x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3Wide<V> AddTimes(in Vector3Wide<V> sum, ReadOnlySpan<V> block, in Vector3Wide<V> x) =>
        new(
            V.AddProduct(V.AddProduct(V.AddProduct(sum.X, x.X, block[0]), x.Y, block[1]), x.Z, block[2]),
            V.AddProduct(V.AddProduct(V.AddProduct(sum.Y, x.X, block[6]), x.Y, block[7]), x.Z, block[8]),
            V.AddProduct(V.AddProduct(V.AddProduct(sum.Z, x.X, block[12]), x.Y, block[13]), x.Z, block[14])
        );

    /// <summary>(u, w) += B (first, second), for a lower triangular B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddNoise(
        ref Vector3Wide<V> u,
        ref Vector3Wide<V> w,
        ReadOnlySpan<V> factor,
        in Vector3Wide<V> first,
        in Vector3Wide<V> second
    )
    {
        w = AddLowerTimes(AddTimes(w, factor[Entry.RT..], first), factor[Entry.RR..], second);
        u = AddLowerTimes(u, factor, first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3Wide<V> AddLowerTimes(in Vector3Wide<V> sum, ReadOnlySpan<V> block, in Vector3Wide<V> x) =>
        new(
            V.AddProduct(sum.X, x.X, block[0]),
            V.AddProduct(V.AddProduct(sum.Y, x.X, block[6]), x.Y, block[7]),
            V.AddProduct(V.AddProduct(V.AddProduct(sum.Z, x.X, block[12]), x.Y, block[13]), x.Z, block[14])
        );
}
