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

    /// <summary>A lane's coefficients are called from memory so many lanes before they are needed.</summary>
    private const int Ahead = 6;

    /// <summary>The coefficients of one direction: the layers from infinity on, one before and two after.</summary>
    private const int Column = (Chart.Layers + 4) * Block;

    private readonly Chart chart;

    private readonly AlignedBuffer memory;

    /// <summary>Both repeat each band's first sector at its end.</summary>
    private readonly float* coefficients,
        floors;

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
        (this.chart, memory) = (chart, AlignedBuffer.For<float>((directions.Length * (Column + 1)) + 1));
        coefficients = (float*)memory.Start;
        floors = coefficients + (directions.Length * Column);
        for (int n = 0; n < directions.Length; n++)
        {
            floors[n] = (float)floor(directions[n]);
        }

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
        Places* places = stackalloc Places[MostLanes / Register];
        int* starts = stackalloc int[MostLanes];
        nint bandStride = (chart.Sectors + 1) * Column;
        for (int lane = 0; lane < lanes; lane += Register)
        {
            Locate(
                Vector256.Load(a + lane),
                Vector256.Load(b + lane),
                Vector256.Load(c + lane),
                places + (lane / Register),
                starts + lane
            );
        }

        for (int lane = -Ahead; lane < lanes; lane++)
        {
            if (Sse.IsSupported && lane + Ahead < lanes)
            {
                Fetch(coefficients + starts[lane + Ahead]);
                Fetch(coefficients + starts[lane + Ahead] + bandStride);
            }

            if (lane >= 0)
            {
                float* near = coefficients + starts[lane],
                    own = entries + (lane * 4 * Block);
                var place = (Places*)((float*)(places + (lane >> 3)) + (lane & 7));
                Blend(near, near + bandStride, place, own);
                Blend(near + Register, near + Register + bandStride, place, own + Register);
                own[LayerSlopes] = *(float*)&place->LayerByBand;
                own[LayerSlopes + 1] = *(float*)&place->LayerBySector;
                own[LayerSlopes + 2] = *(float*)&place->LayerByHeight;
            }
        }

        GC.KeepAlive(this);
    }

    /// <summary>Three layers of two directions side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fetch(float* start)
    {
        Sse.Prefetch0(start);
        Sse.Prefetch0(start + 16);
        Sse.Prefetch0(start + 32);
        Sse.Prefetch0(start + 48);
        Sse.Prefetch0(start + 64);
        Sse.Prefetch0(start + Column);
        Sse.Prefetch0(start + Column + 16);
        Sse.Prefetch0(start + Column + 32);
        Sse.Prefetch0(start + Column + 48);
        Sse.Prefetch0(start + Column + 64);
    }

    /// <summary>One register of entries, between two sectors in a near and a far band.</summary>
    /// <param name="place">Shifted so that the lane comes first.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Blend(float* near, float* far, Places* place, float* entries)
    {
        Vector512<float> x = All(&place->Band),
            y = All(&place->Sector);
        Layers(near, place, out Vector512<float> first, out Vector512<float> firstSlope);
        Layers(near + Column, place, out Vector512<float> second, out Vector512<float> secondSlope);
        Layers(far, place, out Vector512<float> third, out Vector512<float> thirdSlope);
        Layers(far + Column, place, out Vector512<float> fourth, out Vector512<float> fourthSlope);
        Vector512<float> top = Between(first, second, y),
            bottom = Between(third, fourth, y);
        Between(top, bottom, x).Store(entries);
        (bottom - top).Store(entries + Block);
        Between(second - first, fourth - third, x).Store(entries + (2 * Block));
        Between(Between(firstSlope, secondSlope, y), Between(thirdSlope, fourthSlope, y), x).Store(entries + (3 * Block));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Layers(float* start, Places* place, out Vector512<float> value, out Vector512<float> slope)
    {
        Vector512<float> middle = Vector512.Load(start + Block),
            up = middle - Vector512.Load(start),
            down = Vector512.Load(start + (2 * Block)) - middle;
        value = Vector512.FusedMultiplyAdd(All(&place->Below), down, Vector512.FusedMultiplyAdd(All(&place->Above), up, middle));
        slope = Vector512.FusedMultiplyAdd(All(&place->Rise), down, All(&place->Fall) * up);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Between(Vector512<float> from, Vector512<float> to, Vector512<float> share) =>
        Vector512.FusedMultiplyAdd(share, to - from, from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> All(Vector256<float>* first) => Vector512.Create(*(float*)first);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(Vector256<float> a, Vector256<float> b, Vector256<float> height, Places* places, int* starts)
    {
        const float Lowest = Chart.Layers * Chart.Layers / ((Chart.Layers + 1.49f) * (Chart.Layers + 1.49f));
        (int across, float nearness) = (chart.Sectors + 1, (float)(1 / chart.Scale));
        Vector256<float> band = Node(a, chart.Bands - 1),
            sector = Node(b, chart.Sectors - 1),
            x = a - band,
            y = b - sector,
            half = Vector256.Create(0.5f);
        Vector256<int> direction = Vector256.ConvertToInt32Native((band * across) + sector);
        direction.Store(starts);
        Vector256<float> first = Floors(starts, 0),
            third = Floors(starts, across),
            top = Floors(starts, 1) - first;
        Vector256<float> twist = Floors(starts, across + 1) - third - top,
            down = third - first + (y * twist);
        Vector256<float> spread = Vector256<float>.One + (nearness * (height - (first + (y * top) + (x * down))));
        Vector256<float> isAbove = Vector256.GreaterThan(spread, Vector256.Create(Lowest));
        Vector256<float> inverse = Vector256<float>.One / Vector256.ConditionalSelect(isAbove, spread, Vector256.Create(Lowest));
        Vector256<float> layer = Chart.Layers * Vector256.Sqrt(inverse),
            nearest = Node(layer + half, Chart.Layers + 1);
        ((direction * Column) + (Vector256.ConvertToInt32Native(nearest) * Block)).Store(starts);
        (places->Band, places->Sector, places->Fall, places->Rise) = (x, y, half - (layer - nearest), half + (layer - nearest));
        places->LayerByHeight = isAbove & (-0.5f * nearness * layer * inverse);
        places->LayerByBand = -places->LayerByHeight * down;
        places->LayerBySector = -places->LayerByHeight * (top + (x * twist));
        (places->Above, places->Below) = (-half * places->Fall * places->Fall, half * places->Rise * places->Rise);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Floors(int* at, int shift)
    {
        float* from = floors + shift;
        return Vector256.Create(
            from[at[0]],
            from[at[1]],
            from[at[2]],
            from[at[3]],
            from[at[4]],
            from[at[5]],
            from[at[6]],
            from[at[7]]
        );
    }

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

    /// <summary>
    /// For eight lanes: the way into the cell, the spline's weights and their slopes, and the slopes of the layer.
    /// </summary>
    private struct Places
    {
        public Vector256<float> Band,
            Sector,
            Above,
            Below,
            Fall,
            Rise,
            LayerByBand,
            LayerBySector,
            LayerByHeight;
    }
}
