using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Tracing;

/// <summary>The pass that reads a <see cref="Lookup"/>, and spreads each lane's entries over the rows that take them.</summary>
internal sealed unsafe class LookupPass
{
    private const int Tile = 8,
        Unused = -1;

    private readonly Lookup lookup;

    /// <summary>The work rows of the three numbers and of each entry, in bytes.</summary>
    private readonly int[] given,
        taken = new int[Lookup.Stride];

    public LookupPass(Graph graph, Pass pass)
    {
        Node node = graph.Nodes[pass.Operations[0].Node];
        (lookup, given) = (graph.Lookups[(int)node.Detail], Array.ConvertAll(node.Operands, id => pass.Earlier[id].Offset));
        Array.Fill(taken, Unused);
        foreach ((int entry, List<Row> rows) in pass.Operations[1..])
        {
            taken[graph.Nodes[entry].Detail] = rows[0].Offset;
        }
    }

    public PassCode Code => (_, _, work, _, lanes) => Run(work, lanes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void Run(byte* work, nint lanes)
    {
        float* entries = stackalloc float[(Kernel.Group * Lookup.Stride) + Kernel.Group],
            spare = entries + (Kernel.Group * Lookup.Stride);
        lookup.Read((float*)(work + given[0]), (float*)(work + given[1]), (float*)(work + given[2]), (int)lanes, entries);
        float** rows = stackalloc float*[Lookup.Stride];
        for (int n = 0; n < Lookup.Stride; n++)
        {
            rows[n] = taken[n] == Unused ? spare : (float*)(work + taken[n]);
        }

        int count = lookup.Entries;
        nint lane = 0;
        for (; Avx.IsSupported && lane + Tile <= lanes; lane += Tile)
        {
            for (int n = 0; n < count; n += Tile / 2)
            {
                Transpose(entries + (lane * Lookup.Stride) + n, rows + n, lane);
            }
        }

        for (; lane < lanes; lane++)
        {
            for (int n = 0; n < count; n++)
            {
                rows[n][lane] = entries[(lane * Lookup.Stride) + n];
            }
        }
    }

    /// <summary>Four entries of eight lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transpose(float* entries, float** rows, nint lane)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<float> Pair(float* first) => Vector256.Create(Vector128.Load(first), Vector128.Load(first + (4 * Lookup.Stride)));
        Vector256<float> a = Pair(entries), b = Pair(entries + Lookup.Stride), c = Pair(entries + (2 * Lookup.Stride)), d = Pair(entries + (3 * Lookup.Stride));
        (a, b, c, d) = (Avx.UnpackLow(a, c), Avx.UnpackLow(b, d), Avx.UnpackHigh(a, c), Avx.UnpackHigh(b, d));
        Avx.UnpackLow(a, b).Store(rows[0] + lane);
        Avx.UnpackHigh(a, b).Store(rows[1] + lane);
        Avx.UnpackLow(c, d).Store(rows[2] + lane);
        Avx.UnpackHigh(c, d).Store(rows[3] + lane);
    }
}
