using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// Quadratic B-splines through values at the nodes of a <see cref="Chart"/>, read by band, sector and height. Their slope is
/// continuous. They go on for a little below the lowest layer, since a trial step ends there, and then stay constant.
/// </summary>
internal sealed unsafe class Spline : Lookup
{
    /// <summary>The coefficients of one direction: the layers from infinity on, one before and two after.</summary>
    private const int Depth = Chart.Layers + 4;

    private const int Register = 8;

    private readonly Chart chart;

    /// <summary>Each has a margin of directions all round.</summary>
    private readonly float[] coefficients,
        floors;

    /// <param name="values">By direction, layer from infinity on, and entry, with room for <see cref="Lookup.Stride"/>.</param>
    /// <param name="floors">For each direction, the height of the lowest layer.</param>
    public Spline(Chart chart, int entries, float[] values, float[] floors)
    {
        (this.chart, Entries) = (chart, entries);
        (coefficients, this.floors) = (AcrossDirections(AcrossLayers(values), Depth * Stride), AcrossDirections(floors, 1));
    }

    public override int Entries { get; }

    private int Columns => chart.Sectors + 3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public override void Read(float* a, float* b, float* c, int lanes, float* entries)
    {
        // The first loop is a long chain for each lane, and the second waits for memory. Apart, each overlaps its lanes.
        Place* places = stackalloc Place[MostLanes];
        (int columns, int bands, int sectors, float scale) = (Columns, chart.Bands, chart.Sectors, (float)chart.Scale);
        fixed (float* table = coefficients, floor = floors)
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                Place* place = places + lane;
                (int band, Vector128<float> down) = Weights(a[lane], bands);
                (int sector, Vector128<float> round) = Weights(b[lane], sectors);
                (place->First, place->Second, place->Third) = (down[0] * round, down[1] * round, down[2] * round);
                place->Start = (band * columns) + sector;
                float* near = floor + place->Start;
                Vector128<float> heights = (place->First * Vector128.Load(near)) + (place->Second * Vector128.Load(near + columns)) + (place->Third * Vector128.Load(near + (2 * columns)));
                place->Gap = c[lane] - (heights[0] + heights[1] + heights[2]);
            }

            for (Place* place = places; place < places + lanes; place++)
            {
                const float Lowest = Chart.Layers * Chart.Layers / ((Chart.Layers + 1.49f) * (Chart.Layers + 1.49f));
                float spread = float.MaxNative(1 + (place->Gap / scale), Lowest);
                (int layer, place->Layers) = Weights(Chart.Layers / MathF.Sqrt(spread), Chart.Layers + 1);
                place->Start = ((place->Start * Depth) + layer) * Stride;
            }

            for (Place* place = places; place < places + lanes; place++, entries += Stride)
            {
                Blend(table + place->Start, columns * Depth * Stride, place, entries);
            }
        }
    }

    /// <summary>The nearest node, and the weights of the one before it, itself and the one after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Node, Vector128<float> Weights) Weights(float place, int last)
    {
        float nearest = MathF.Round(place);
        Vector128<float> x = Vector128.Create(place - nearest);
        return (
            (int)Math.Min((uint)float.ConvertToIntegerNative<int>(nearest), (uint)last),
            Vector128.FusedMultiplyAdd(
                Vector128.FusedMultiplyAdd(Vector128.Create(0.5f, -1, 0.5f, 0), x, Vector128.Create(-0.5f, 0, 0.5f, 0)),
                x,
                Vector128.Create(0.125f, 0.75f, 0.125f, 0)
            )
        );
    }

    /// <summary>Three layers lie side by side, as nine registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Blend(float* start, nint bandStride, Place* place, float* entries)
    {
        Vector256<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default, s8 = default;
        float* weights = (float*)&place->First;
        for (int band = 0; band < 3; band++, start += bandStride, weights += 4)
        {
            var from = (Vector256<float>*)start;
            for (int sector = 0; sector < 3; sector++, from += Depth * Stride / Register)
            {
                var weight = Vector256.Create(weights[sector]);
                s0 = Vector256.FusedMultiplyAdd(weight, from[0], s0);
                s1 = Vector256.FusedMultiplyAdd(weight, from[1], s1);
                s2 = Vector256.FusedMultiplyAdd(weight, from[2], s2);
                s3 = Vector256.FusedMultiplyAdd(weight, from[3], s3);
                s4 = Vector256.FusedMultiplyAdd(weight, from[4], s4);
                s5 = Vector256.FusedMultiplyAdd(weight, from[5], s5);
                s6 = Vector256.FusedMultiplyAdd(weight, from[6], s6);
                s7 = Vector256.FusedMultiplyAdd(weight, from[7], s7);
                s8 = Vector256.FusedMultiplyAdd(weight, from[8], s8);
            }
        }

        float* layers = (float*)&place->Layers;
        Vector256<float> above = Vector256.Create(layers[0]), at = Vector256.Create(layers[1]), below = Vector256.Create(layers[2]);
        Vector256.FusedMultiplyAdd(below, s6, Vector256.FusedMultiplyAdd(at, s3, above * s0)).Store(entries);
        Vector256.FusedMultiplyAdd(below, s7, Vector256.FusedMultiplyAdd(at, s4, above * s1)).Store(entries + Register);
        Vector256.FusedMultiplyAdd(below, s8, Vector256.FusedMultiplyAdd(at, s5, above * s2)).Store(entries + (2 * Register));
    }

    /// <summary>
    /// A coefficient is the sum of the values, weighted by √2 (√8 − 3)^distance. This adds up one, from rows of values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sharpen(Span<float> coefficient, float[] values, Func<int, int> rowAt)
    {
        const int Reach = 10;
        double weight = Math.Sqrt(2);
        for (int distance = 0; distance <= Reach; distance++, weight *= Math.Sqrt(8) - 3)
        {
            ReadOnlySpan<float> before = values.AsSpan(rowAt(-distance) * coefficient.Length, coefficient.Length),
                after = values.AsSpan(rowAt(distance) * coefficient.Length, coefficient.Length);
            float half = (float)(distance == 0 ? weight / 2 : weight);
            for (int n = 0; n < coefficient.Length; n++)
            {
                coefficient[n] += half * (before[n] + after[n]);
            }
        }
    }

    /// <summary>Values are even about infinity, and go on as a parabola below the lowest layer.</summary>
    private float[] AcrossLayers(float[] values)
    {
        const int Given = (Chart.Layers + 1) * Stride;
        float[] result = new float[chart.Directions * Depth * Stride],
            column = new float[3 * Given];
        for (int direction = 0; direction < chart.Directions; direction++)
        {
            Array.Copy(values, direction * Given, column, 0, Given);
            for (int n = Given; n < column.Length; n++)
            {
                column[n] = (3 * (column[n - Stride] - column[n - (2 * Stride)])) + column[n - (3 * Stride)];
            }

            for (int layer = 0; layer < Depth; layer++)
            {
                Sharpen(result.AsSpan(((direction * Depth) + layer) * Stride, Stride), column, shift => Math.Abs(layer - 1 + shift));
            }
        }

        return result;
    }

    private float[] AcrossDirections(float[] values, int width)
    {
        float[] round = new float[values.Length],
            result = new float[((chart.Bands + 3) * Columns * width) + Register];
        for (int n = 0; n < chart.Directions; n++)
        {
            Sharpen(round.AsSpan(n * width, width), values, shift => chart.Direction(n / chart.Sectors, (n % chart.Sectors) + shift));
        }

        for (int n = 0; n < (chart.Bands + 3) * Columns; n++)
        {
            Sharpen(result.AsSpan(n * width, width), round, shift => chart.Direction((n / Columns) - 1 + shift, (n % Columns) - 1));
        }

        return result;
    }

    /// <summary>The weights of three sectors in each of three bands, and of three layers.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Place
    {
        public Vector128<float> First,
            Second,
            Third,
            Layers;
        public int Start;
        public float Gap;
    }
}
