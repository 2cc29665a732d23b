using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.StepCheck;

namespace SpinningTop.Jobs.Tests.Fields;

/// <summary>Statistics that are given by formulas, against exact values.</summary>
public class FormulaStatisticsTests
{
    private const double Thermal = 0.3,
        Diffusion = Thermal / 1.5,
        RotationalDiffusion = Thermal / 1.25;

    private const string Disc = """
        {
          "dimensions": 2,
          "particle": { "resistance": { "translation": [1.5, 1.5, 1.5], "rotation": [1.25, 1.25, 1.25] } },
          "fluid": { "temperature": 0.3 },
          "initial": { "position": [0.7, -0.4] },
          "time": { "end": 3, "samples": 4 },
          "ensemble": { "trajectories": 4000, "seed": 5 }
        }
        """;

    private static readonly string[] Circling = ["fluid.temperature=0", "drive.force=[3,0]", "drive.torque=2.5", "time.end=7"];

    /// <summary>The piston ends at x = 0.1, and the starts are uniform from −0.3 to 1.7. The beads reach 0.15 further.</summary>
    [Theory]
    [InlineData("center", 0.2)]
    [InlineData("beads", 0.275)]
    public void A_piston_without_force_crosses_the_particles_that_rest_in_its_way(string on, double fraction)
    {
        var ran = new Ran(
            "fluid.temperature=0",
            "initial.spread=[2,0]",
            """particle={ "beads": [[0, 0, -0.1, 0.05], [0, 0, 0.1, 0.05]] }""",
            $$"""
            external.walls=[
              { "gap": "x + 0.5 - 0.2*t", "range": 0.01, "stiffness": 1e-9, "on": "{{on}}" },
              { "gap": "9 - y", "range": 0.01, "stiffness": 1e-9 }
            ]
            """
        );

        Assert.Equal(fraction, ran["wall_crossing_fraction"][0], 4.5 * Math.Sqrt(fraction * (1 - fraction) / 4000));
    }

    [Fact]
    public void The_scattering_function_and_its_time_average_decay_with_the_diffusion()
    {
        const double Rate = 1.7 * 1.7 * Diffusion;

        var run = new Ran(Observing("cos(1.7*(x - x0))"), "statistics.burnIn=0.4");

        run.Agrees("observable_f", run.Job.Time.Times.Select(time => Math.Exp(-Rate * time)));
        run.Agrees("average_f", [(Math.Exp(-Rate * 0.4) - Math.Exp(-Rate * 3)) / (Rate * 2.6)]);
        Assert.Contains("cos(1.7*(x - x0))", run.Job.Layout.Quantities.Single(each => each.Name == "average_f").LongName);
        Assert.Contains("average_f", run.Job.Layout.CheckedDatasets);
    }

    [Fact]
    public void A_window_average_sees_the_time_and_each_start()
    {
        var run = new Ran(Observing("exp(0.24*t)*cos(angle - angle0)"), "initial.randomOrientation=true");

        Assert.Equal(0.24, RotationalDiffusion, 1e-15);
        run.Agrees("average_f", [1]);
    }

    [Theory]
    [InlineData("(y - y0)*sin(2*t)", 0)]
    [InlineData("cos(431*t)", 1)] // far faster than the step
    [InlineData("t > 4.321", 2)]
    public void Without_noise_an_average_follows_a_formula_between_the_steps(string formula, int kind)
    {
        // The particle circles at the speed 2 and the rate 2, so y − y₀ = 1 − cos 2t.
        double exact = kind switch
        {
            0 => Integrate.GaussLegendre(t => (1 - Math.Cos(2 * t)) * Math.Sin(2 * t), 3.5, 7, 64),
            1 => (Math.Sin(431 * 7) - Math.Sin(431 * 3.5)) / 431,
            _ => 7 - 4.321,
        };

        Assert.Equal(exact / 3.5, new Ran([Observing(formula), .. Circling])["average_f"][0], 2e-6);
    }

    [Fact]
    public void Without_noise_a_formula_that_jumps_is_not_smeared_over_the_bins()
    {
        // Whole periods of this sawtooth fill the first and the last bin, and leave the others empty.
        string histogram = Histogram(
            """  "formula": "mod(t, 0.25) + 2*(mod(t, 0.5) > 0.25)", "from": 0, "to": 2.25, "bins": 9 """
        );

        Assert.Equal([2, 0, 0, 0, 0, 0, 0, 0, 2], new Ran([histogram, .. Circling])["histogram_h"], (a, b) =>
            Math.Abs(a - b) < 1e-4
        );
    }

    [Fact]
    public void A_joint_histogram_in_a_trap_is_the_product_of_two_Gaussians()
    {
        var run = new Ran(
            Histogram("""  "formula": ["x", "y"], "from": [-0.6, -0.3], "to": 0.9, "bins": [3, 4] """),
            """external.trap={ "stiffness": [1.2, 3] }""",
            "time.end=24",
            "ensemble.trajectories=1000"
        );

        double[] x = Masses(0, Thermal / 1.2, -0.6, 0.9, 3),
            y = Masses(0, Thermal / 3, -0.3, 0.9, 4);
        run.Agrees("histogram_h", x.SelectMany(_ => y, (a, b) => a * b / (0.5 * 0.3)));
        run.Agrees("histogram_h_outside", [1 - (x.Sum() * y.Sum())]);
        Assert.Equal(["h_bin", "h_bin_2"], run.DimensionsOf("histogram_h"));
    }

    [Theory]
    [InlineData("""  "formula": "x" """)]
    [InlineData("""  "of": "position", "direction": [1, 0] """)]
    public void A_histogram_is_taken_at_exactly_its_times_also_between_long_steps(string coordinate)
    {
        double[] times = [0.31, 1.5, 2.2, 3];
        var run = new Ran(
            Histogram($"""{coordinate}, "from": 0, "to": 1.5, "bins": 5, "at": [0.31, 1.5, 2.2, 3]"""),
            "time.step=0.75"
        );

        double[][] masses = [.. times.Select(time => Masses(0.7, 2 * Diffusion * time, 0, 1.5, 5))];
        run.Agrees("histogram_h", masses.SelectMany(frame => frame).Select(mass => mass / 0.3));
        run.Agrees("histogram_h_outside", masses.Select(frame => 1 - frame.Sum()));
        Assert.Equal(["h_time", "h_bin"], run.DimensionsOf("histogram_h"));
    }

    [Fact]
    public void Statistics_leave_the_trajectories_alone() =>
        Assert.Equal(
            new Ran()["msd"],
            new Ran(Observing("x"), Histogram("""  "formula": "x", "from": 0, "to": 1, "at": [0, 0.31] """))["msd"]
        );

    [Fact]
    public void A_plane_written_as_a_formula_is_reached_as_the_built_in_one_is()
    {
        string[] swimmer = ["particle.resistance.translation=[1.5,4,2]", "drive.force=[0.8,0]", "ensemble.trajectories=300"];

        var formula = new Ran(["statistics.firstPassage.formula=7*(1 - 3*x - 4*y)", .. swimmer]);
        var plane = new Ran(["""statistics.firstPassage.plane={ "point": [0, 0.25], "normal": [3, 4] }""", .. swimmer]);

        Assert.InRange(plane["first_passage_fraction"][0], 0.5, 0.999);

        // The two heights differ by a factor, so they are rounded differently in single precision.
        Assert.Equal(plane["first_passage_survival"], formula["first_passage_survival"], (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void A_target_in_the_orientation_is_reached_as_rotational_diffusion_demands()
    {
        // Without the bridge, steps of this length would leave about 0.1 more survivors.
        var run = new Ran("statistics.firstPassage.formula=angle - 0.6", "time.end=1.5", "time.step=0.125");

        run.Agrees(
            "first_passage_survival",
            run.Job.Time.Times.Select(time => SpecialFunctions.Erf(0.6 / Math.Sqrt(4 * RotationalDiffusion * time)))
        );
    }

    [Fact]
    public void Each_trajectory_waits_for_a_change_of_its_own_first_sign()
    {
        // The starts are uniform between two absorbing angles π apart, on either side.
        var run = new Ran(
            "statistics.firstPassage.formula=e1y",
            "initial.randomOrientation=true",
            "time.step=0.02",
            "time.end=1"
        );

        double Mode(int n) => 8 / Math.Pow(n * Math.PI, 2) * Math.Exp(-RotationalDiffusion * n * n);
        run.Agrees("first_passage_fraction", [1 - Enumerable.Range(0, 20).Sum(k => Mode((2 * k) + 1))]);
    }

    [Fact]
    public void A_plane_through_a_box_of_starts_is_reached_from_both_sides()
    {
        var run = new Ran(
            """statistics.firstPassage.plane={ "point": [0.7, 0], "normal": [1, 0] }""",
            "initial.spread=[5,0]",
            "time.step=0.25"
        );

        double Arriving(double distance) => SpecialFunctions.Erfc(distance / Math.Sqrt(4 * Diffusion * 3));
        run.Agrees("first_passage_fraction", [Integrate.GaussLegendre(Arriving, 0, 2.5, 32) / 2.5]);
    }

    [Fact]
    public void No_average_sees_a_swimmer_halfway_through_a_reversal()
    {
        var run = new Ran(
            Observing("e1x^2"),
            "fluid.temperature=0",
            "drive.force=[3,0]",
            """drive.tumble={ "rate": 2, "angle": "pi" }""",
            "ensemble.trajectories=64"
        );

        Assert.Equal(1, run["average_f"][0], 1e-6);
    }

    [Theory]
    [InlineData(0.1, 1)]
    [InlineData(40, 0)]
    public void A_moving_wall_that_is_too_soft_is_seen_to_overtake_the_particle(double stiffness, double crossed)
    {
        string wall = $$"""external.walls=[{ "gap": "x - t", "range": 0.5, "stiffness": {{stiffness}} }]""";

        Assert.Equal(crossed, new Ran(wall, "fluid.temperature=0")["wall_crossing_fraction"][0]);
    }

    [Fact]
    public void A_target_that_nothing_diffuses_across_is_reached_on_time() =>
        Assert.Equal(1.234, new Ran("statistics.firstPassage.formula=t - 1.234")["first_passage_restricted_mean"][0], 1e-12);

    [Theory]
    [InlineData("""statistics.observables=[{ "name": "f", "formula": "log(x)" }]""", "statistics.observables.0.formula")]
    [InlineData("statistics.firstPassage.formula=log(x) - 3", "statistics.firstPassage.formula")]
    [InlineData(
        """statistics.histograms=[{ "of": "formula", "formula": ["y + 9", "log(x)"], "from": 0, "to": 1 }]""",
        "statistics.histograms.0.formula.1"
    )]
    public void A_value_that_is_no_number_stops_the_run_and_names_its_formula(string statistic, string key)
    {
        string message = Assert.Throws<DivergedException>(() => new Ran(statistic)).Message;

        Assert.StartsWith(key, message);
        Assert.Contains("\"log(x)", message);
        Assert.Contains("position (-", message);
    }

    [Fact]
    public void A_value_that_is_no_number_in_the_control_run_only_leaves_the_bias_unknown()
    {
        // Only longer steps stray this far from the circle.
        var run = new Ran([
            Observing("sqrt(1e-6 - abs((x - 0.7)^2 + (y - 0.6)^2 - 1))"),
            "external.force=[1e-12,0]",
            .. Circling,
        ]);

        Assert.Equal(double.PositiveInfinity, run[StepBias.Name][0]);
    }

    [Fact]
    public void The_step_check_sees_an_observable_whose_values_are_tiny()
    {
        string[] coarse = ["""external.trap={ "stiffness": [3, 3] }""", "integrator=euler", "time.step=0.05", "time.end=100"];
        string[] small = [.. coarse, "ensemble.trajectories=512", "statistics.burnIn=2"];

        var run = new Ran([Observing("1e-20*x^2"), .. small]);

        Assert.Equal("average_f", StepBias.Read(run.Job.Layout, name => run[name][0])!.Dataset);
    }

    [Theory]
    [InlineData("""statistics.observables=[{ "name": "position", "formula": "x" }]""", "average_position")]
    [InlineData("""statistics.observables=[{ "name": "velocity_x", "formula": "x" }]""", "statistics.averages")]
    [InlineData("""statistics.observables=[{ "name": "a_sem", "formula": "x" }]""", "not end in")]
    [InlineData("""statistics.observables=[{ "name": "a", "formula": "x" }, { "name": "a", "formula": "y" }]""", "observables.0")]
    [InlineData("""statistics.observables=[{ "name": "a", "formula": "x" }]""", "20,000", "time.samples=20001")]
    [InlineData(
        """statistics.observables=[{ "name": "bin", "formula": "x" }]""",
        "average_bin",
        """statistics.histograms=[{ "name": "average", "of": "angle" }]"""
    )]
    [InlineData("""statistics.histograms=[{ "of": "angle", "at": [1, 4] }]""", "at.1: must not be after time.end")]
    [InlineData("""statistics.histograms=[{ "of": "angle", "at": [2, 1] }]""", "at.1: must be later")]
    [InlineData(
        """statistics.histograms=[{ "of": "formula", "formula": ["x", "y"], "from": 0, "to": 1, "bins": 300 }]""",
        "65,536"
    )]
    [InlineData("""statistics.histograms=[{ "of": "formula", "formula": ["x", "y"], "from": 0, "to": [1, 0] }]""", "to.1")]
    [InlineData(
        """statistics.histograms=[{ "of": "formula", "formula": ["x", "y"], "from": 0, "to": 1, "bins": [2, 2.5] }]""",
        "bins.1"
    )]
    [InlineData("statistics.firstPassage.formula=(x > 5) - 0.5", "x - 5 instead of x > 5")]
    [InlineData("statistics.firstPassage.formula=x - x0", "starts on the target")]
    public void A_mistake_is_named(string assignment, string words, params string[] more) =>
        Assert.Contains(words, TestJob.Fault(Disc, [assignment, .. more]));

    private static string Observing(string formula) => $$"""statistics.observables=[{ "name": "f", "formula": "{{formula}}" }]""";

    private static string Histogram(string keys) =>
        $$"""statistics.histograms=[{ "name": "h", {{(keys.Contains("\"of\"") ? "" : "\"of\": \"formula\",")}} {{keys}} }]""";

    /// <summary>The probabilities of equal bins under a Gaussian.</summary>
    private static double[] Masses(double mean, double variance, double from, double to, int bins)
    {
        double Below(int edge) => Normal.CDF(mean, Math.Sqrt(variance), from + ((to - from) * edge / bins));
        return [.. Enumerable.Range(0, bins).Select(bin => Below(bin + 1) - Below(bin))];
    }

    private sealed class Ran
    {
        private readonly double[] result;

        public Ran(params string[] sets)
        {
            Job = TestJob.Load(Disc, sets);
            Assert.Equal(Job.ResolvedJson, TestJob.Load(Job.ResolvedJson).ResolvedJson);
            result = PointResult.From(Job.Point(0), Job.Layout, Engine.RunAll(Job.Point(0), SimdWidth.Best));
        }

        public Job Job { get; }

        public double[] this[string dataset] => Job.Layout.Slice(result, dataset).ToArray();

        public IEnumerable<string> DimensionsOf(string dataset) =>
            Job.Layout.Quantities.Single(quantity => quantity.Name == dataset).Dimensions.Select(dimension => dimension.Name);

        /// <summary>Within 4.5 standard errors, which must be small enough to mean something.</summary>
        public void Agrees(string dataset, IEnumerable<double> exact)
        {
            double[] errors = this[$"{dataset}_sem"],
                expected = [.. exact];
            Assert.Equal(expected.Length, errors.Length);
            Assert.InRange(errors.Max(), 0, 0.04 * expected.Max());
            Assert.All(this[dataset], (value, n) => Assert.Equal(expected[n], value, (4.5 * errors[n]) + 1e-12));
        }
    }
}
