using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>Gives the centre and radius of the bead that is lowest along a normal. It tries those of the normal's cell.</summary>
internal sealed unsafe class BeadSearch : Lookup
{
    /// <summary>Along each edge of a cube.</summary>
    public const int Cells = 64;

    private const int Four = 4;

    /// <summary>The lists of all cells, each filled up to groups of four.</summary>
    private readonly Bead[] beads;

    /// <summary>For each group, four rows: x, y, z and the radius.</summary>
    private readonly float[] groups;
    private readonly (int First, int End)[] lists;

    /// <summary>Most cells share their list with others, which keeps all this in the cache.</summary>
    private readonly int[] listOfCell;

    /// <param name="cells">By face (+x, −x, +y and so on), and then along the next two axes in cyclic order.</param>
    public BeadSearch(Bead[][] cells)
    {
        List<Bead> all = [];
        List<(int, int)> places = [];
        Dictionary<Bead[], int> known = new(
            EqualityComparer<Bead[]>.Create(
                (one, other) => one.SequenceEqual(other),
                list => HashCode.Combine(list![0], list[^1])
            )
        );
        listOfCell = Array.ConvertAll(cells, cell =>
        {
            if (known.TryAdd(cell, places.Count))
            {
                int first = all.Count;
                all.AddRange([.. cell, .. Enumerable.Repeat(cell[0], -cell.Length & (Four - 1))]);
                places.Add((first, all.Count));
            }

            return known[cell];
        });
        (beads, lists) = ([.. all], [.. places]);
        groups = new float[Four * beads.Length];
        for (int n = 0; n < groups.Length; n++)
        {
            (Bead bead, int row) = (beads[(n / (Four * Four) * Four) + (n % Four)], n / Four % Four);
            groups[n] = (float)(row < 3 ? bead.Center[row] : bead.Radius);
        }
    }

    public override int Entries => Four;

    public Bead Lowest(Vec3 normal)
    {
        (float x, float y, float z) = ((float)normal.X, (float)normal.Y, (float)normal.Z);
        fixed (float* rows = groups)
        {
            return beads[Lowest(rows, CellsOf(Vector256.Create(x), Vector256.Create(y), Vector256.Create(z))[0], x, y, z)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public override void Read(float* a, float* b, float* c, int lanes, float* entries)
    {
        int* cells = stackalloc int[MostLanes];
        for (int lane = 0; lane < lanes; lane += Register)
        {
            CellsOf(Vector256.Load(a + lane), Vector256.Load(b + lane), Vector256.Load(c + lane)).Store(cells + lane);
        }

        fixed (float* rows = groups)
        {
            for (int lane = 0; lane < lanes; lane++, entries += Four)
            {
                int bead = Lowest(rows, cells[lane], a[lane], b[lane], c[lane]);
                float* x = rows + (Four * (bead & -Four)) + (bead & (Four - 1));
                Vector128.Create(x[0], x[Four], x[2 * Four], x[3 * Four]).Store(entries);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> CellsOf(Vector256<float> x, Vector256<float> y, Vector256<float> z)
    {
        Vector256<float> isX =
                Vector256.GreaterThanOrEqual(Vector256.Abs(x), Vector256.Abs(y))
                & Vector256.GreaterThanOrEqual(Vector256.Abs(x), Vector256.Abs(z)),
            isY = Vector256.GreaterThanOrEqual(Vector256.Abs(y), Vector256.Abs(z));
        Vector256<float> along = Pick(isX, isY, x, y, z),
            scale = Vector256.Create(Cells / 2f) / Vector256.Abs(along),
            face =
                Pick(isX, isY, default, Vector256.Create(2f), Vector256.Create(4f))
                + (Vector256.LessThan(along, default) & Vector256<float>.One),
            middle = Vector256.Create(Cells / 2f);
        Vector256<float> row = Node((scale * Pick(isX, isY, y, z, x)) + middle, Cells - 1),
            column = Node((scale * Pick(isX, isY, z, x, y)) + middle, Cells - 1);
        return Vector256.ConvertToInt32Native((((face * Cells) + row) * Cells) + column);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Pick(
        Vector256<float> isX,
        Vector256<float> isY,
        Vector256<float> x,
        Vector256<float> y,
        Vector256<float> z
    ) => Vector256.ConditionalSelect(isX, x, Vector256.ConditionalSelect(isY, y, z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Lowest(float* rows, int cell, float x, float y, float z)
    {
        (int first, int end) = lists[listOfCell[cell]];
        (int lowest, float deepest) = (first, float.NegativeInfinity);
        for (; first < end; first += Four)
        {
            var group = (Vector128<float>*)(rows + (Four * first));
            Vector128<float> depths = group[3] - ((x * group[0]) + (y * group[1]) + (z * group[2])),
                most = Vector128.MaxNative(depths, Vector128.Shuffle(depths, Vector128.Create(1, 0, 3, 2)));
            most = Vector128.MaxNative(most, Vector128.Shuffle(most, Vector128.Create(2, 3, 0, 1)));
            if (most[0] > deepest)
            {
                (lowest, deepest) = (
                    first + BitOperations.TrailingZeroCount(Vector128.Equals(depths, most).ExtractMostSignificantBits() | 8),
                    most[0]
                );
            }
        }

        return lowest;
    }
}
