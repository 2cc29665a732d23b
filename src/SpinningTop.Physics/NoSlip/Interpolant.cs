using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// Goes through values at the nodes of a <see cref="Chart"/>: linearly between directions, and as a quadratic B-spline between
/// layers. It is read by band, sector and height, and gives four blocks of entries: the values, and their derivatives by band,
/// sector and layer. It goes on for a little below the lowest layer, where a trial step may end, and then stays constant.
/// </summary>
internal sealed unsafe class Interpolant : Lookup
{
    /// <summary>The entries of a block. The first ends with the derivatives of the layer by band, sector and height.</summary>
    public const int Block = 3 * Register,
        LayerSlopes = Block - 3;

    private const int Register = 8;

    /// <summary>A lane's coefficients are called from memory so many lanes before they are needed.</summary>
    private const int Ahead = 4;

    /// <summary>The coefficients of one direction: the layers from infinity on, one before and two after.</summary>
    private const int Column = (Chart.Layers + 4) * Block;

    private readonly Chart chart;

    /// <summary>Both repeat each band's first sector at its end.</summary>
    private readonly float[] floors;
    private readonly AlignedBuffer memory;
    private readonly float* coefficients;

    /// <param name="values">By direction, layer from infinity on, and entry of a block.</param>
    /// <param name="floor">For a direction, the height of the lowest layer.</param>
    public Interpolant(Chart chart, float[] values, Func<int, double> floor)
    {
        int[] directions =
        [
            .. Enumerable
                .Range(0, (chart.Bands + 1) * (chart.Sectors + 1))
                .Select(n => chart.Direction(n / (chart.Sectors + 1), n % (chart.Sectors + 1))),
        ];
        (this.chart, floors) = (chart, Array.ConvertAll(directions, direction => (float)floor(direction)));
        memory = AlignedBuffer.For<float>(directions.Length * Column);
        coefficients = (float*)memory.Start;
        const int Given = (Chart.Layers + 1) * Block;
        Parallel.For(0, directions.Length, n =>
            Sharpen(values.AsSpan(directions[n] * Given, Given), coefficients + (n * Column))
        );
    }

    ~Interpolant() => memory?.Dispose();

    public override int Entries => 4 * Block;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public override void Read(float* a, float* b, float* c, int lanes, float* entries)
    {
        // The first loop is a long chain for each lane, and the second waits for memory. Apart, each overlaps its lanes.
        Place* places = stackalloc Place[MostLanes];
        (int bands, int sectors, float nearness) = (chart.Bands, chart.Sectors, (float)(1 / chart.Scale));
        fixed (float* all = floors)
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                const float Lowest = Chart.Layers * Chart.Layers / ((Chart.Layers + 1.49f) * (Chart.Layers + 1.49f));
                (int band, int sector) = (Node(a[lane], bands - 1), Node(b[lane], sectors - 1));
                (float x, float y, int direction) = (a[lane] - band, b[lane] - sector, (band * (sectors + 1)) + sector);
                float* near = all + direction,
                    far = near + sectors + 1;
                float top = near[1] - near[0],
                    twist = far[1] - far[0] - top,
                    down = far[0] - near[0] + (y * twist);
                float spread = 1 + (nearness * (c[lane] - (near[0] + (y * top) + (x * down)))),
                    inverse = 1 / float.MaxNative(spread, Lowest),
                    layer = Chart.Layers * MathF.Sqrt(inverse),
                    rise = spread > Lowest ? -0.5f * nearness * layer * inverse : 0;
                int nearest = Node(layer + 0.5f, Chart.Layers + 1);
                places[lane] = new(
                    (direction * Column) + (nearest * Block),
                    x,
                    y,
                    layer - nearest,
                    -rise * down,
                    -rise * (top + (x * twist)),
                    rise
                );
            }
        }

        for (Place* place = places; place < places + lanes; place++, entries += 4 * Block)
        {
            if (place + Ahead < places + lanes)
            {
                Fetch(coefficients + place[Ahead].Start, (sectors + 1) * Column);
            }

            Blend(coefficients + place->Start, (sectors + 1) * Column, place, entries);
            (entries[LayerSlopes], entries[LayerSlopes + 1], entries[LayerSlopes + 2]) = (
                place->ByBand,
                place->BySector,
                place->ByHeight
            );
        }

        GC.KeepAlive(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Node(float place, int last) =>
        float.ConvertToIntegerNative<int>(float.MinNative(place > 0 ? place : 0, last));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fetch(float* near, nint bandStride)
    {
        for (float* line = near; Sse.IsSupported && line < near + (3 * Block); line += 16)
        {
            Sse.Prefetch0(line);
            Sse.Prefetch0(line + Column);
            Sse.Prefetch0(line + bandStride);
            Sse.Prefetch0(line + bandStride + Column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Blend(float* near, nint bandStride, Place* place, float* entries)
    {
        Vector256<float> x = Vector256.Create(place->Band),
            y = Vector256.Create(place->Sector),
            z = Vector256.Create(place->Layer),
            half = Vector256.Create(0.5f);
        Vector256<float> fall = half - z,
            rise = half + z,
            above = half * fall * fall,
            below = half * rise * rise;
        for (float* end = near + Block; near < end; near += Register, entries += Register)
        {
            Across(near, bandStride, x, y, out Vector256<float> v0, out Vector256<float> b0, out Vector256<float> s0);
            Across(near + Block, bandStride, x, y, out Vector256<float> v1, out Vector256<float> b1, out Vector256<float> s1);
            Across(
                near + (2 * Block),
                bandStride,
                x,
                y,
                out Vector256<float> v2,
                out Vector256<float> b2,
                out Vector256<float> s2
            );
            Plus(Plus(v1, above, v0 - v1), below, v2 - v1).Store(entries);
            Plus(Plus(b1, above, b0 - b1), below, b2 - b1).Store(entries + Block);
            Plus(Plus(s1, above, s0 - s1), below, s2 - s1).Store(entries + (2 * Block));
            Plus(fall * (v1 - v0), rise, v2 - v1).Store(entries + (3 * Block));
        }
    }

    /// <summary>Between four directions of one layer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Across(
        float* near,
        nint bandStride,
        Vector256<float> x,
        Vector256<float> y,
        out Vector256<float> value,
        out Vector256<float> byBand,
        out Vector256<float> bySector
    )
    {
        Vector256<float> first = Vector256.Load(near),
            second = Vector256.Load(near + bandStride),
            top = Vector256.Load(near + Column) - first,
            twist = Vector256.Load(near + bandStride + Column) - second - top;
        byBand = Plus(second - first, y, twist);
        bySector = Plus(top, x, twist);
        value = Plus(Plus(first, y, top), x, byBand);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Plus(Vector256<float> c, Vector256<float> a, Vector256<float> b) =>
        Vector256.FusedMultiplyAdd(a, b, c);

    /// <summary>
    /// A spline's coefficient is the sum of the values, weighted by √2 (√8 − 3)^distance. They are even about infinity, and go on
    /// as a cubic below the lowest layer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sharpen(ReadOnlySpan<float> given, float* column)
    {
        const int Reach = 10;
        Span<float> values = stackalloc float[Column + (Reach * Block)];
        given.CopyTo(values);
        for (int n = given.Length; n < values.Length; n++)
        {
            values[n] =
                (4 * (values[n - Block] + values[n - (3 * Block)])) - (6 * values[n - (2 * Block)]) - values[n - (4 * Block)];
        }

        for (int n = 0; n < Column; n += Register)
        {
            (int layer, int entry, float weight) = ((n / Block) - 1, n % Block, MathF.Sqrt(2));
            Vector256<float> sum = weight * Vector256.Create<float>(values[((Math.Abs(layer) * Block) + entry)..]);
            for (int distance = 1; distance <= Reach; distance++)
            {
                weight *= MathF.Sqrt(8) - 3;
                sum += weight * Vector256.Create<float>(values[((Math.Abs(layer - distance) * Block) + entry)..]);
                sum += weight * Vector256.Create<float>(values[(((layer + distance) * Block) + entry)..]);
            }

            sum.Store(column + n);
        }
    }

    /// <summary>The first coefficient of a cell, the way into it, and the slopes of the layer.</summary>
    private readonly record struct Place(
        int Start,
        float Band,
        float Sector,
        float Layer,
        float ByBand,
        float BySector,
        float ByHeight
    );
}
