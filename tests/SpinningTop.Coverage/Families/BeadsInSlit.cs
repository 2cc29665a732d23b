using MathNet.Numerics.Integration;

namespace SpinningTop.Coverage.Families;

/// <summary>A passive, heavy body of three unequal beads, each of which a slit across y pushes.</summary>
internal static class BeadsInSlit
{
    /// <summary>The body fits in the unit sphere, so it is more mobile than that, and relaxes faster than this.</summary>
    private const double Slowest = 1;

    private const int Nodes = 24;

    /// <summary>The slit is soft, and a formula.</summary>
    public static void Draw(Trial trial)
    {
        int dimensions = trial.Dimensions;
        (Vector Center, double Radius)[] beads = SetBeads(trial);
        double range = trial.Uniform(4, 6),
            stiffness = 70 / (range * range),
            edge = trial.Uniform(0.5, 1),
            weight = trial.Uniform(0.3, 2);
        trial.Define("w", (edge + range) * trial.Length);
        var wall = new
        {
            gap = "w - abs(y)",
            on = "beads",
            range = range * trial.Length,
            stiffness = stiffness * trial.Force / trial.Length,
        };
        trial.Set("external", new { walls = new[] { wall }, force = trial.Axis(1, -weight * trial.Force) });
        trial.Set("initial.randomOrientation", true);
        trial.Equilibrate(Slowest);
        trial.RunFor(trial.LogUniform(0.5, 5));

        double Energy(double y, Vector up) =>
            (weight * y) + beads.Sum(bead => stiffness / 2 * Pow(Max(0, Abs(y + (bead.Center * up)) + bead.Radius - edge), 2));
        (double Y, Vector Up, double Weight)[] states =
        [
            .. from direction in Directions(dimensions, Nodes)
            from y in Enumerable.Range(-100, 201).Select(i => 0.05 * i)
            select (y, direction.Up, direction.Weight * Exp(-Energy(y, direction.Up))),
        ];
        Expect(trial, states);
    }

    public static void DrawHard(Trial trial)
    {
        (Vector Center, double Radius)[] beads = SetBeads(trial);
        double half = trial.Uniform(1.1, 1.8),
            weight = trial.Uniform(0.3, 2);
        trial.Define("w", half * trial.Length);
        trial.SetHardWall("slit", new { normal = trial.Axis(1), width = "2*w" }, "w - abs(y)", on: "beads");
        trial.Set("external.force", trial.Axis(1, -weight * trial.Force));
        trial.Set("initial.randomOrientation", true);
        trial.Equilibrate(Slowest);
        trial.RunFor(trial.LogUniform(0.5, 5));

        // The room has kinks where another bead becomes the outermost, so it takes more directions.
        var rule = new GaussLegendreRule(0, 1, 5);
        Expect(
            trial,
            [
                .. from direction in Directions(trial.Dimensions, trial.Dimensions == 2 ? 40 * Nodes : 4 * Nodes)
                let low = beads.Max(bead => bead.Radius - (bead.Center * direction.Up)) - half
                let room = half - beads.Max(bead => bead.Radius + (bead.Center * direction.Up)) - low
                from node in rule.Abscissas.Zip(rule.Weights)
                let y = low + (node.First * room)
                select (y, direction.Up, direction.Weight * node.Second * room * Exp(-weight * y)),
            ]
        );
    }

    private static (Vector Center, double Radius)[] SetBeads(Trial trial)
    {
        int dimensions = trial.Dimensions;
        (Vector Center, double Radius)[] beads =
        [
            .. Enumerable.Range(0, 3).Select(_ => (trial.Direction(dimensions) * 0.55, trial.Uniform(0.3, 0.45))),
        ];
        double[][] rows = [.. beads.Select(bead => (double[])[.. bead.Center, .. new double[3 - dimensions], bead.Radius])];
        trial.Set("particle", new { beads = rows, scale = trial.Length });
        if (dimensions == 2)
        {
            trial.Set("particle.plane", "xy");
        }

        return beads;
    }

    private static void Expect(Trial trial, (double Y, Vector Up, double Weight)[] states)
    {
        double Mean(Func<double, Vector, double> of) =>
            states.Sum(state => of(state.Y, state.Up) * state.Weight) / states.Sum(state => state.Weight);
        trial.Expect("average_position", 1, Mean((y, _) => y), trial.Length);
        trial.Expect("average_position_product", trial.Entry(1, 1), Mean((y, _) => y * y), trial.Length * trial.Length);
        trial.ExpectSteady("lean", "y*e1y", Mean((y, up) => y * up[0]), trial.Length);
        for (int axis = 0; axis < trial.Dimensions; axis++)
        {
            trial.Expect("average_orientation", trial.Entry(1, axis), Mean((_, up) => up[axis]));
            trial.Expect("average_orientation_square", trial.Entry(1, axis), Mean((_, up) => up[axis] * up[axis]));
        }
    }

    /// <summary>A quadrature over the lab's y as the body sees it.</summary>
    private static IEnumerable<(Vector Up, double Weight)> Directions(int dimensions, int nodes)
    {
        var rule = new GaussLegendreRule(-1, 1, dimensions == 3 ? nodes / 2 : 1);
        Vector Up(double cosine, double azimuth)
        {
            double sine = Sqrt(1 - (cosine * cosine));
            return Vector.Build.Dense(new[] { sine * Cos(azimuth), sine * Sin(azimuth), cosine }[..dimensions]);
        }

        return rule
            .Abscissas.Zip(rule.Weights)
            .SelectMany(node => Enumerable.Range(0, nodes).Select(i => (Up(node.First, 2 * PI * i / nodes), node.Second)));
    }
}
