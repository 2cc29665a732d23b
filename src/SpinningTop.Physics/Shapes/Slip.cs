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

    private readonly Panel[] panels;
    private readonly double[][] twists;
    private readonly Vec3[] forces;
    private readonly (double Gain, int Cut)[] best;

    public Slip(Panel[] panels, GrandMobility solved, double[,] resistance)
    {
        // Six motions that each dissipate 1, and nothing together: their errors are relative, and none hides behind a larger one.
        double[,] root = SmallMatrix.Cholesky(Particle.Invert(resistance))!;
        twists = [.. Enumerable.Range(0, 6).Select(motion => Enumerable.Range(0, 6).Select(i => root[i, motion]).ToArray())];
        double[][] solutions = [.. twists.AsParallel().AsOrdered().Select(solved.Forces)];
        forces = [.. Enumerable.Range(0, 6 * panels.Length).Select(n => Vec3.From(solutions[n % 6].AsSpan(3 * (n / 6), 3)))];
        this.panels = panels;

        using var progress = Progress.Begin($"Testing {panels.Length:N0} panels", panels.Length);
        var lacks = new double[panels.Length][,];
        Parallel.For(0, panels.Length, i =>
        {
            lacks[i] = Lack(panels[i]);
            progress.Advance();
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
        double[] gains = [.. best.Select(choice => choice.Gain).OrderDescending()];
        double least = Tie * gains[Math.Min(panels.Length / 3, room - 1)];
        return [.. panels.SelectMany((panel, i) => best[i].Gain >= least && room-- > 0 ? panel.Split(best[i].Cut) : [panel])];
    }

    /// <summary>The dissipation that a panel lacks, by cut and motion.</summary>
    private double[,] Lack(Panel panel)
    {
        Vec3 middle = panel.IsTriangle ? panel.Center : (panel.Middle(0) + panel.Middle(2)) / 2;
        Vec3[] points = panel.IsTriangle
            ? [.. panel.Coarse.Select(node => node.Point)]
            : [.. Enumerable.Range(0, 4).Select(side => middle + (Reach * (panel.Middle(side) - middle)))];
        Vec3[] central = At(middle);
        Vec3[][] slips = [.. points.Select(At)];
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

    /// <summary>The fluid's velocity less the body's, for each motion.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec3[] At(Vec3 point)
    {
        var slips = new Vec3[6];
        for (int j = 0; j < panels.Length; j++)
        {
            Dyad flow = default;
            SingleLayer.Add(ref flow, panels[j], point, 1);
            for (int motion = 0; motion < 6; motion++)
            {
                slips[motion] += flow.Times(forces[(6 * j) + motion]);
            }
        }

        for (int motion = 0; motion < 6; motion++)
        {
            slips[motion] -= Vec3.From(twists[motion]) + Vec3.From(twists[motion].AsSpan(3)).Cross(point);
        }

        return slips;
    }
}
