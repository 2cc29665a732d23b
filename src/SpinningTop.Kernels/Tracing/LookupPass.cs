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

    /// <summary>The work rows of the three numbers and of each entry up to the last that is used, in bytes.</summary>
    private readonly int[] given,
        taken;

    public LookupPass(Graph graph, Pass pass)
    {
        Node node = graph.Nodes[pass.Operations[0].Node];
        (lookup, given) = (graph.Lookups[(int)node.Detail], Array.ConvertAll(node.Operands, id => pass.Earlier[id].Offset));
        taken = new int[(graph.Nodes[pass.Operations[^1].Node].Detail | 3) + 1];
        Array.Fill(taken, Unused);
        foreach ((int entry, List<Row> rows) in pass.Operations[1..])
        {
            taken[graph.Nodes[entry].Detail] = rows[0].Offset;
        }
    }

    public PassCode Code => (_, _, work, _, lanes) => Run(work + (sizeof(float) * (lanes >> 32)), (int)lanes - (lanes >> 32));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void Run(byte* work, nint lanes)
    {
        (int count, int stride) = (taken.Length, lookup.Entries);
        float* entries = stackalloc float[(Kernel.Group * stride) + Kernel.Group],
            spare = entries + (Kernel.Group * stride);
        lookup.Read((float*)(work + given[0]), (float*)(work + given[1]), (float*)(work + given[2]), (int)lanes, entries);
        for (int n = 0; n < count; n += 4)
        {
            float* first = RowOf(taken[n], work, spare),
                second = RowOf(taken[n + 1], work, spare),
                third = RowOf(taken[n + 2], work, spare),
                fourth = RowOf(taken[n + 3], work, spare),
                from = entries + n;
            nint lane = 0;
            for (; Avx.IsSupported && lane + Tile <= lanes; lane += Tile, from += Tile * stride)
            {
                Vector256<float> a = Pair(from, stride),
                    b = Pair(from + stride, stride),
                    c = Pair(from + (2 * stride), stride),
                    d = Pair(from + (3 * stride), stride);
                (a, b, c, d) = (Avx.UnpackLow(a, c), Avx.UnpackLow(b, d), Avx.UnpackHigh(a, c), Avx.UnpackHigh(b, d));
                Avx.UnpackLow(a, b).Store(first + lane);
                Avx.UnpackHigh(a, b).Store(second + lane);
                Avx.UnpackLow(c, d).Store(third + lane);
                Avx.UnpackHigh(c, d).Store(fourth + lane);
            }

            for (; lane < lanes; lane++, from += stride)
            {
                (first[lane], second[lane], third[lane], fourth[lane]) = (from[0], from[1], from[2], from[3]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float* RowOf(int offset, byte* work, float* spare) => offset == Unused ? spare : (float*)(work + offset);

    /// <summary>Four entries of a lane, and of the fourth lane after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Pair(float* from, nint stride) =>
        Vector256.Create(Vector128.Load(from), Vector128.Load(from + (4 * stride)));
}
