using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>A <see cref="MobilityTable"/> that is read at one pose. Poses near it follow from the slopes there.</summary>
internal sealed class TableHindrance<V>(
    Chart chart,
    Interpolant factors,
    Lazy<Interpolant> slips,
    V height,
    Vector3Wide<V> normal
) : Hindrance<V>
    where V : unmanaged, IReal<V>
{
    /// <summary>Keeps the mobility positive where the table is continued into the wall.</summary>
    private const double LeastDiagonal = 0.02;

    /// <summary>From the pose that is read, in bands, sectors and height.</summary>
    private Vector3Wide<V> Away { get; init; }

    private V[] Factor => field ??= Read(factors);

    /// <summary>An entry of L.</summary>
    public V this[int row, int column] =>
        row < column ? default
        : Factor[MobilityTable.IndexOf(row, column)] is var entry && row > column ? entry
        : V.IfLess(entry, V.All(LeastDiagonal), V.All(LeastDiagonal), entry);

    public override Hindrance<V> Near(V otherHeight, in Vector3Wide<V> otherNormal)
    {
        (V bands, V sectors) = chart.Move(normal, otherNormal - normal);
        return new TableHindrance<V>(chart, factors, slips, height, normal) { Away = new(bands, sectors, otherHeight - height) };
    }

    public override TwistWide<V> Times(in TwistWide<V> x) => MatrixBlock<V>.AddProduct(default, Entries((i, j) => this[i, j]), x);

    public override TwistWide<V> TransposedTimes(in TwistWide<V> x) =>
        MatrixBlock<V>.AddProduct(default, Entries((i, j) => this[j, i]), x);

    public override TwistWide<V> Slip(in Vector3Wide<V> shear)
    {
        V[] slip = Read(slips.Value);
        return new() { Linear = MatrixBlock<V>.Times(slip, shear), Angular = MatrixBlock<V>.Times(slip.AsSpan(9), shear) };
    }

    private static V[] Entries(Func<int, int, V> entry) => [.. Enumerable.Range(0, Entry.Count).Select(n => entry(n / 6, n % 6))];

    private V[] Read(Interpolant table)
    {
        const int Block = Interpolant.Block;
        (V band, V sector) = chart.Place(normal);
        V[] read = V.Read(table, band, sector, height);
        V layers = Away.Dot(Vector3Wide<V>.At(read, Interpolant.LayerSlopes));
        V Entry(int n) =>
            V.AddProduct(
                V.AddProduct(V.AddProduct(read[n], Away.X, read[Block + n]), Away.Y, read[(2 * Block) + n]),
                layers,
                read[(3 * Block) + n]
            );
        return [.. Enumerable.Range(0, Interpolant.LayerSlopes).Select(Entry)];
    }
}
