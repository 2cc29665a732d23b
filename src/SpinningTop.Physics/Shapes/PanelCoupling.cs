using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// Fills in the mean velocity of each panel for a force on another, which is the same either way round. The integral over the
/// larger of the two can be done exactly, so the smaller takes the quadrature. Each lane has one of the smaller panels.
/// </summary>
internal sealed class PanelCoupling<V>(Panel[] panels, GrandMobility mobility, double leak)
    where V : unmanaged, IDoubles<V>
{
    /// <summary>Couples a panel to itself and to all smaller ones. Of two equal panels, the later counts as smaller.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int CoupleToSmaller(int large)
    {
        Span<int> far = stackalloc int[panels.Length],
            near = stackalloc int[panels.Length];
        Span<double> distances = stackalloc double[panels.Length];
        (Vec3 center, double radius) = (panels[large].Center, panels[large].Radius);
        int fars = 0,
            nears = 0;
        for (int n = 0; n < panels.Length; n++)
        {
            Panel small = panels[n];
            if (small.Radius < radius || (small.Radius == radius && n >= large))
            {
                double distance = (small.Center - center).Length;
                if (distance > ((SingleLayer<V>.Far - 1) * small.Radius) + radius)
                {
                    far[fars++] = n;
                }
                else
                {
                    (distances[nears], near[nears]) = (distance, n);
                    nears++;
                }
            }
        }

        // Panels at a like distance mostly need the same rule.
        distances[..nears].Sort(near[..nears]);
        Couple(large, far[..fars], isFar: true);
        Couple(large, near[..nears], isFar: false);
        return fars + nears;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Dyad<V> Integrate(Panel large, ReadOnlySpan<Node> nodes)
    {
        Dyad<V> sum = default;
        foreach (ref readonly Node node in nodes)
        {
            SingleLayer<V>.Add(ref sum, large, node.Point, node.Weight);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Couple(int large, ReadOnlySpan<int> smaller, bool isFar)
    {
        using var buffer = AlignedBuffer.For<Node>(Panel.MostNodes);
        Span<Node> nodes = buffer.As<Node>();
        for (int first = 0, used = 0; first < smaller.Length; first += V.Count)
        {
            // What a lane does not fill has no weight.
            for (; used > 0; used--)
            {
                nodes[used - 1].Weight = default;
            }

            ReadOnlySpan<int> lanes = smaller.Slice(first, Math.Min(V.Count, smaller.Length - first));
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                (Vec3 Point, double Weight)[] rule = isFar ? panels[lanes[lane]].Coarse : panels[lanes[lane]].Fine;
                used = Math.Max(used, rule.Length);
                for (int k = 0; k < rule.Length; k++)
                {
                    ref Node node = ref nodes[k];
                    node.Point[lane] = rule[k].Point;
                    Doubles.Lane(ref node.Weight, lane) = rule[k].Weight;
                }
            }

            Dyad<V> sum = Integrate(panels[large], nodes[..used]);
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                if (lanes[lane] == large)
                {
                    Dyad<V> own = sum;
                    own.Add(V.All(leak) * (own.XX + own.YY + own.ZZ) * V.All(0.25), Points<V>.All(panels[large].Normal));
                    Store(ref own, lane, large, large);
                }
                else
                {
                    Store(ref sum, lane, Math.Max(lanes[lane], large), Math.Min(lanes[lane], large));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(ref Dyad<V> blocks, int lane, int row, int column)
    {
        GrandMobility.Block block = mobility.BlockAt(3 * row, 3 * column);
        block[0, 0] = Doubles.Lane(ref blocks.XX, lane);
        block[1, 1] = Doubles.Lane(ref blocks.YY, lane);
        block[2, 2] = Doubles.Lane(ref blocks.ZZ, lane);
        block[0, 1] = block[1, 0] = Doubles.Lane(ref blocks.XY, lane);
        block[0, 2] = block[2, 0] = Doubles.Lane(ref blocks.XZ, lane);
        block[1, 2] = block[2, 1] = Doubles.Lane(ref blocks.YZ, lane);
    }

    private struct Node
    {
        public Points<V> Point;
        public V Weight;
    }
}
