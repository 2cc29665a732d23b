using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// How much the computed flow slips over the panels, where it should stick. A slip u that varies over a width w of an area A
/// lacks
/// a dissipation of order A u²/w, and the dissipation is the resistance. So the sum estimates the error of H, and the terms say
/// which panels to halve and in which direction.
/// </summary>
internal sealed class Slip
{
    /// <summary>
    /// The factors of A u²/w for a slip that changes by u across a panel, and for one that bulges by u in its middle.
    /// </summary>
    private const double Sloping = 2.3,
        Bulging = 12;

    /// <summary>Quadrilaterals are probed this far from their middle towards each side.</summary>
    private const double Reach = 0.7;

    /// <summary>The probes of this many panels of a kind fill whole registers.</summary>
    private const int Batch = 8;

    private readonly Panel[] panels;
    private readonly double[][] twists;
    private readonly double[] forces;
    private readonly (double Gain, int Cut)[] best;

    public Slip(Panel[] panels, Solution solved)
    {
        // The errors of these motions are relative, and none hides behind a larger one.
        twists = GrandMobility.UnitTwists(solved.Body.Resistance);
        forces = solved.Forces(twists);
        this.panels = panels;

        using var progress = Progress.Begin($"Testing {panels.Length:N0} panels", panels.Length);
        var lacks = new double[panels.Length][,];
        Parallel.For(0, (panels.Length + Batch - 1) / Batch, batch =>
        {
            Panel[] some = panels[(batch * Batch)..Math.Min((batch + 1) * Batch, panels.Length)];
            Vec3[] probes = [.. some.SelectMany(Probes)];
            Vec3[][] slips = Doubles.Has512 ? At<Doubles512>(probes) : At<UsualDoubles>(probes);
            for (int n = 0, first = 0; n < some.Length; first += 1 + some[n++].Corners.Length)
            {
                lacks[(batch * Batch) + n] = Lack(some[n], slips[first], slips[(first + 1)..]);
            }

            progress.Advance(some.Length);
        });
        var errors = new double[6];
        best = new (double, int)[panels.Length];
        for (int i = 0; i < panels.Length; i++)
        {
            for (int cut = 0; cut < panels[i].Cuts; cut++)
            {
                double gain = 0;
                for (int motion = 0; motion < 6; motion++)
                {
                    gain += lacks[i][cut, motion];
                    errors[motion] += lacks[i][cut, motion] * 2 / panels[i].Cuts;
                }

                best[i] = gain > best[i].Gain ? (gain, cut) : best[i];
            }
        }

        Error = errors.Max();
    }

    /// <summary>The estimated relative error of the resistance, for the motion that has the largest.</summary>
    public double Error { get; }

    /// <summary>
    /// The panels with the worst third halved, or fewer to stay within a budget. Mirror images are halved together.
    /// </summary>
    public Panel[] Refined(int budget)
    {
        const double Tie = 0.99;
        int room = budget - panels.Length;
        double[] gains = Array.ConvertAll(best, choice => choice.Gain);
        Array.Sort(gains);
        double least = Tie * gains[^(1 + Math.Min(panels.Length / 3, room - 1))];
        return [.. panels.SelectMany((panel, i) => best[i].Gain >= least && room-- > 0 ? panel.Split(best[i].Cut) : [panel])];
    }

    /// <summary>The middle, and then a point towards each corner of a triangle or each side of a quadrilateral.</summary>
    private static Vec3[] Probes(Panel panel)
    {
        if (panel.IsTriangle)
        {
            return [panel.Center, panel.Coarse[0].Point, panel.Coarse[1].Point, panel.Coarse[2].Point];
        }

        Vec3 middle = (panel.Middle(0) + panel.Middle(2)) / 2;
        Vec3 Towards(int side) => middle + (Reach * (panel.Middle(side) - middle));
        return [middle, Towards(0), Towards(1), Towards(2), Towards(3)];
    }

    /// <summary>The dissipation that a panel lacks, by cut and motion, from the slips at its probes.</summary>
    private static double[,] Lack(Panel panel, Vec3[] central, Vec3[][] slips)
    {
        double widest = Enumerable.Range(0, panel.Cuts).Max(panel.Width);
        return SmallMatrix.Create(panel.Cuts, 6, (cut, motion) =>
        {
            double width = panel.Width(cut);
            Vec3 change = default,
                bulge;
            if (panel.IsTriangle)
            {
                // A side turned by 90° is the gradient of the opposite corner's linear function. The probes span half the
                // triangle.
                Vec3 along = (panel.Corner(cut + 2) - panel.Corner(cut + 1)).Normalized();
                for (int k = 0; k < 3; k++)
                {
                    change += along.Dot(panel.Corner(k + 2) - panel.Corner(k + 1)) * width / panel.Area * slips[k][motion];
                }

                bulge = width / widest * (central[motion] - ((slips[0][motion] + slips[1][motion] + slips[2][motion]) / 3));
            }
            else
            {
                Vec3 before = slips[cut + 1][motion],
                    after = slips[(cut + 3) % 4][motion];
                (change, bulge) = ((after - before) / Reach, central[motion] - ((before + after) / 2));
            }

            return panel.Area / width * ((Sloping * change.Dot(change)) + (Bulging * bulge.Dot(bulge)));
        });
    }

    /// <summary>The fluid's velocity less the body's, by point and motion.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec3[][] At<V>(Vec3[] points)
        where V : unmanaged, IDoubles<V>
    {
        var slips = new Vec3[points.Length][];
        for (int first = 0; first < points.Length; first += V.Count)
        {
            Points<V> probes = default;
            for (int lane = 0; lane < V.Count; lane++)
            {
                probes[lane] = points[Math.Min(first + lane, points.Length - 1)];
            }

            Points<V>[] flows = Flows(probes);
            for (int n = first; n < Math.Min(first + V.Count, points.Length); n++)
            {
                slips[n] = new Vec3[6];
                for (int motion = 0; motion < 6; motion++)
                {
                    Vec3 rigid = Vec3.From(twists[motion]) + Vec3.From(twists[motion].AsSpan(3)).Cross(points[n]);
                    slips[n][motion] = flows[motion][n - first] - rigid;
                }
            }
        }

        return slips;
    }

    /// <summary>The fluid's velocity for each motion.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Points<V>[] Flows<V>(in Points<V> probes)
        where V : unmanaged, IDoubles<V>
    {
        using var buffer = AlignedBuffer.For<Points<V>>(6);
        Span<Points<V>> flows = buffer.As<Points<V>>();
        for (int j = 0; j < panels.Length; j++)
        {
            Dyad<V> flow = default;
            SingleLayer<V>.Add(ref flow, panels[j], probes, V.All(1));
            ReadOnlySpan<double> force = forces.AsSpan(18 * j, 18);
            for (int motion = 0; motion < 6; motion++)
            {
                flows[motion] += flow.Times(new(V.All(force[motion]), V.All(force[6 + motion]), V.All(force[12 + motion])));
            }
        }

        return flows.ToArray();
    }
}
