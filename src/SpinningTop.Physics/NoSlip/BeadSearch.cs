using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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

    /// <summary>
    /// The lists of all cells, each filled up to whole groups. Cells share equal lists, which keeps them in the cache.
    /// </summary>
    private readonly Bead[] beads;
    private readonly Group[] groups;
    private readonly int[] groupOfCell;

    /// <param name="cells">By face (+x, −x, +y and so on), and then along the next two axes in cyclic order.</param>
    public BeadSearch(Bead[][] cells)
    {
        List<Bead> all = [];
        HashSet<int> lasts = [];
        Dictionary<Bead[], int> known = new(
            EqualityComparer<Bead[]>.Create(
                (one, other) => one.SequenceEqual(other),
                list => HashCode.Combine(list![0], list[^1])
            )
        );
        groupOfCell = Array.ConvertAll(cells, cell =>
        {
            if (known.TryAdd(cell, all.Count / Four))
            {
                all.AddRange([.. cell, .. Enumerable.Repeat(cell[0], -cell.Length & (Four - 1))]);
                lasts.Add((all.Count / Four) - 1);
            }

            return known[cell];
        });
        beads = [.. all];
        groups = [.. beads.Chunk(Four).Select((four, n) => new Group(four, lasts.Contains(n)))];
    }

    public override int Entries => Four;

    public Bead Lowest(Vec3 normal)
    {
        (float x, float y, float z) = ((float)normal.X, (float)normal.Y, (float)normal.Z);
        int cell = CellsOf(Vector256.Create(x), Vector256.Create(y), Vector256.Create(z))[0];
        fixed (Group* all = groups)
        {
            return beads[Lowest(all, groupOfCell[cell], x, y, z)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public override void Read(float* a, float* b, float* c, int lanes, float* entries)
    {
        // Each lane is one long chain. In short loops, those of many lanes overlap.
        int* found = stackalloc int[MostLanes];
        for (int lane = 0; lane < lanes; lane += Register)
        {
            CellsOf(Vector256.Load(a + lane), Vector256.Load(b + lane), Vector256.Load(c + lane)).Store(found + lane);
        }

        fixed (int* firsts = groupOfCell)
        fixed (Group* all = groups)
        {
            for (nint lane = 0; lane < lanes; lane++)
            {
                found[lane] = firsts[found[lane]];
            }

            for (nint lane = 0; lane < lanes; lane++)
            {
                found[lane] = Lowest(all, found[lane], a[lane], b[lane], c[lane]);
            }

            for (nint lane = 0; lane < lanes; lane++)
            {
                float* x = (float*)(all + (found[lane] >> 2)) + (found[lane] & 3);
                Vector128.Create(x[0], x[Four], x[2 * Four], x[3 * Four]).Store(entries + (Four * lane));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Lowest(Group* all, int group, float x, float y, float z)
    {
        int lowest = (Four * group) + all[group].Lowest(x, y, z, out float deepest);
        while (!all[group++].IsLast)
        {
            int own = (Four * group) + all[group].Lowest(x, y, z, out float depth);
            (lowest, deepest) = depth > deepest ? (own, depth) : (lowest, deepest);
        }

        return lowest;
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

    /// <summary>Four beads side by side.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly struct Group(Bead[] four, bool isLast)
    {
        private readonly Vector128<float> x = Row(four, bead => bead.Center.X),
            y = Row(four, bead => bead.Center.Y),
            z = Row(four, bead => bead.Center.Z),
            radius = Row(four, bead => bead.Radius);

        /// <summary>Whether it ends its list.</summary>
        public readonly bool IsLast = isLast;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Lowest(float a, float b, float c, out float depth)
        {
            Vector128<float> depths = radius - (a * x) - ((b * y) + (c * z)),
                most = Vector128.MaxNative(depths, Vector128.Shuffle(depths, Vector128.Create(1, 0, 3, 2)));
            most = Vector128.MaxNative(most, Vector128.Shuffle(most, Vector128.Create(2, 3, 0, 1)));
            depth = most[0];
            return BitOperations.TrailingZeroCount(Vector128.Equals(depths, most).ExtractMostSignificantBits() | 8);
        }

        private static Vector128<float> Row(Bead[] four, Func<Bead, double> part) =>
            Vector128.Create(Array.ConvertAll(four, bead => (float)part(bead)));
    }
}
