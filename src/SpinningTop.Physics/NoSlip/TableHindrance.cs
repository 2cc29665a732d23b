using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// A <see cref="MobilityTable"/> that is read at one pose, its anchor. Poses near it follow from the slopes there. Reading takes
/// longer than all the rest of a step, so a kernel may keep an anchor for a few steps.
/// </summary>
internal sealed class TableHindrance<V> : Hindrance<V>
    where V : unmanaged, IReal<V>
{
    /// <summary>Keeps the mobility positive where the table is continued into the wall.</summary>
    private const double LeastDiagonal = 0.02;

    private readonly Anchor anchor;

    /// <summary>From the anchor, in bands, sectors and height.</summary>
    private readonly Vector3Wide<V> away;

    public TableHindrance(Chart chart, Interpolant factors, Lazy<Interpolant> slips, V height, Vector3Wide<V> normal)
        : this(new(chart, factors, slips, height, normal), height, normal) { }

    private TableHindrance(Anchor anchor, V height, Vector3Wide<V> normal)
    {
        Vector3Wide<V> held = new(V.Held(anchor.Normal.X), V.Held(anchor.Normal.Y), V.Held(anchor.Normal.Z));
        (V bands, V sectors) = anchor.Chart.Move(held, normal - held);
        (this.anchor, away) = (anchor, new(bands, sectors, height - V.Held(anchor.Height)));
    }

    private V[] Factor => field ??= Read(anchor.Factors);

    /// <summary>An entry of L.</summary>
    public V this[int row, int column] =>
        row < column ? default
        : Factor[TableNode.IndexOf(row, column)] is var entry && row > column ? entry
        : V.IfLess(entry, V.All(LeastDiagonal), V.All(LeastDiagonal), entry);

    public override Hindrance<V> Near(V otherHeight, in Vector3Wide<V> otherNormal) =>
        new TableHindrance<V>(anchor, otherHeight, otherNormal);

    public override TwistWide<V> Times(in TwistWide<V> x) => MatrixBlock<V>.AddProduct(default, Entries((i, j) => this[i, j]), x);

    public override TwistWide<V> TransposedTimes(in TwistWide<V> x) =>
        MatrixBlock<V>.AddProduct(default, Entries((i, j) => this[j, i]), x);

    public override TwistWide<V> Slip(in Vector3Wide<V> shear)
    {
        V[] slip = Read(anchor.Slips.Value);
        return new() { Linear = MatrixBlock<V>.Times(slip, shear), Angular = MatrixBlock<V>.Times(slip.AsSpan(9), shear) };
    }

    private static V[] Entries(Func<int, int, V> entry) => [.. Enumerable.Range(0, Entry.Count).Select(n => entry(n / 6, n % 6))];

    private V[] Read(Interpolant table)
    {
        const int Block = Interpolant.Block;
        (V band, V sector) = anchor.Chart.Place(anchor.Normal);
        V[] read = Array.ConvertAll(V.Read(table, band, sector, anchor.Height), V.Held);
        V layers = away.Dot(Vector3Wide<V>.At(read, Interpolant.LayerSlopes));
        V Entry(int n) =>
            V.AddProduct(
                V.AddProduct(V.AddProduct(read[n], away.X, read[Block + n]), away.Y, read[(2 * Block) + n]),
                layers,
                read[(3 * Block) + n]
            );
        return [.. Enumerable.Range(0, Interpolant.LayerSlopes).Select(Entry)];
    }

    private sealed record Anchor(Chart Chart, Interpolant Factors, Lazy<Interpolant> Slips, V Height, Vector3Wide<V> Normal);
}
