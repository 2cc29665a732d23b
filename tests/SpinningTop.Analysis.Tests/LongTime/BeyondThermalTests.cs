using MathNet.Numerics;
using SpinningTop.Analysis.Fits;
using SpinningTop.Analysis.LongTime;
using SpinningTop.Analysis.Reports.Figures;
using SpinningTop.Analysis.Tests.Support;
using SpinningTop.Jobs;
using SpinningTop.Jobs.Layers;
using SpinningTop.Kernels;
using SpinningTop.Physics;

namespace SpinningTop.Analysis.Tests.LongTime;

/// <summary>The analysis of formulas, tumbles, noise factors, and spread or equilibrated starts.</summary>
public class BeyondThermalTests
{
    private const double Thermal = 0.3,
        D = Thermal / 1.5,
        Rotational = Thermal / 1.25,
        Speed = 1.2 / 1.5,
        Rate = 0.7;

    private const string Swims = "drive.force=[1.2,0]",
        Tumbles = "drive.tumble.rate=0.7",
        Cold = "fluid.temperature=0";

    private static readonly string[] InSpace = ["dimensions=3", "drive.force=[0.72,0,0.96]"];

    [Theory]
    [InlineData(2, 0, "1.2")]
    [InlineData(3, 0, "null")]
    [InlineData(3, 1, "pi")]
    public void A_tumbler_diffuses_with_the_rate_at_which_it_forgets_its_direction(int dimensions, int warmth, string angle)
    {
        PointAnalysis analysis = Experiment.Analyze(
            Point([
                .. dimensions == 3 ? InSpace : [Swims],
                Tumbles,
                $"drive.tumble.angle={angle}",
                $"fluid.temperature={warmth * Thermal}",
            ])
        );

        double cosine = angle == "null" ? 0 : Math.Cos(angle == "pi" ? Math.PI : 1.2),
            decay = (Rate * (1 - cosine)) + (warmth * (dimensions - 1) * Rotational);
        double exact = (warmth * D) + (Speed * Speed / (dimensions * decay));
        Assert.Null(analysis.Path);
        AssertLong(analysis.Transport!, ("diffusion", exact), ("diffusion_y", exact), ("drift_x", 0));
        Assert.Equal(exact, analysis.Transport!["diffusion_y"]!.Exact!.Value, 1e-12);
    }

    [Fact]
    public void Reversals_alone_spread_a_swimmer_only_along_its_line()
    {
        Finding transport = Transport(Swims, Tumbles, "drive.tumble.angle=pi", Cold);

        AssertLong(transport, ("diffusion_x", Speed * Speed / (2 * Rate)));
        Assert.Equal(0, transport.Value("diffusion_y"), 1e-9);
        Assert.Null(transport["diffusion_y"]!.Exact);
    }

    [Theory]
    [InlineData(2, "1.2")]
    [InlineData(2, "null")]
    [InlineData(3, "1.2")]
    [InlineData(3, "null")]
    public void The_exact_second_moments_of_a_tumbler_are_those_of_the_simulation(int dimensions, string angle)
    {
        Simulation point = Point([
            .. dimensions == 3 ? InSpace : [Swims],
            Tumbles,
            $"drive.tumble.angle={angle}",
            "time.end=1.1",
            "initial.equilibrate=0.4",
        ]);
        Func<string, double[]?> dataset = Experiment.Datasets(point);

        void Agrees(string name, Index entry, double exact) =>
            Assert.Equal(exact, dataset(name)![entry], 4.5 * dataset($"{name}_sem")![entry]);
        Agrees("orientation_correlation_p2", ^dimensions, ExactCorrelations.SecondLegendre(point.Model, [1.1])[0].X);
        Agrees("position_covariance", ^(dimensions * dimensions), new FreeCovariance(point.Model).VariancesAt(1.1)[0]);
    }

    [Fact]
    public void A_washboard_slows_diffusion_as_Lifson_and_Jackson_say()
    {
        Finding transport = Transport("external.potential=0.35*cos(3*x)", "time.end=40");

        AssertLong(transport, ("diffusion_x", D / Math.Pow(SpecialFunctions.BesselI0(0.35 / Thermal), 2)), ("diffusion_y", D));
        Assert.All(transport.Measures, measure => Assert.Null(measure.Exact));
        Assert.Contains(transport.Notes, note => note.Contains("rests on the data"));
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(60, true)]
    public void Dispersion_in_a_formula_flow_is_long_time_only_once_the_stream_lines_are_crossed(double end, bool isLong)
    {
        // Taylor's argument gives D + U²/(2 D k²) for the flow U sin ky, after a time of 1/(D k²).
        Finding transport = Transport("""flow.velocity=["1.1*sin(2*y)", 0]""", $"time.end={end}");

        Assert.Equal(isLong, LongTimeTransport.IsLong(transport));
        if (isLong)
        {
            AssertLong(transport, ("diffusion_x", D + (1.1 * 1.1 / (2 * D * 4))), ("drift_x", 0));
        }
    }

    [Fact]
    public void A_formula_may_hold_a_particle_that_a_shear_would_carry_off() =>
        AssertLong(
            Transport("flow.gradient=[[0,0.4],[0,0]]", "external.potential=0.9*y^2", "time.end=40"),
            ("diffusion_x", D + (0.4 * 0.4 * (Thermal / 1.8) / 1.2)),
            ("diffusion_y", 0)
        );

    [Fact]
    public void A_tumble_rate_that_depends_on_the_state_has_a_drift_and_no_theory()
    {
        // The steady directions are as likely as the inverse of their rate.
        Finding transport = Transport(Swims, "drive.tumble.rate=0.7*(1 - 0.6*e1x)", Cold);

        AssertLong(transport, ("drift_x", Speed * (1 - Math.Sqrt(1 - (0.6 * 0.6))) / 0.6));
        Assert.All(transport.Measures, measure => Assert.Null(measure.Exact));
    }

    [Fact]
    public void A_mean_path_that_a_formula_carries_straight_on_is_no_spiral() =>
        Assert.Contains(
            "no spiral",
            Experiment.Analyze(Point("""flow.velocity=["2 + sin(2*y)", 0]""", "time.end=10")).Spiral!.Failure
        );

    [Fact]
    public void Each_noise_counts_with_its_factor()
    {
        Finding transport = Transport(Swims, """fluid.noise={ "translation": 0.25, "rotation": 3 }""");

        Assert.Equal((0.25 * D) + (Speed * Speed / (6 * Rotational)), transport["diffusion"]!.Exact!.Value, 1e-12);
    }

    [Fact]
    public void Without_rotational_noise_a_swimmer_keeps_its_drift()
    {
        PointAnalysis analysis = Experiment.Analyze(Point(Swims, "fluid.noise.rotation=0"));

        AssertLong(analysis.Transport!, ("drift_x", Speed), ("diffusion_x", D));
        Assert.Null(analysis.Transport!["drift_x"]!.Exact);
        Assert.NotNull(analysis.Spiral!.Failure);
    }

    [Fact]
    public void A_wide_box_of_starts_adds_its_scatter_to_the_error_along_its_axis()
    {
        PointAnalysis analysis = Experiment.Analyze(Point("initial.spread=[400,0]", "initial.equilibrate=3"));

        // The variance grows by 2 x₀ Δx, which has the variance 4 (L²/12) (2 D t) over the window t. Batches know it to a fifth.
        double error = Math.Sqrt(4 * (400.0 * 400 / 12) * 2 * D * 30 / 2048) / (2 * 30);
        AssertLong(analysis.Transport!, ("diffusion", D), ("diffusion_x", D), ("drift_x", 0));
        Assert.InRange(analysis.Transport!["diffusion_x"]!.Error!.Value, error / 2, 2 * error);
        Assert.Contains("initial.equilibrate", analysis.Spiral!.Failure);
    }

    private static Simulation Point(params string[] sets)
    {
        var layers = new JobLayers { Folder = Path.GetTempPath() };
        layers.AddFile(
            """
            {
              "dimensions": 2,
              "particle": {
                "resistance": { "translation": [1.5, 1.5, 1.5], "rotation": [1.25, 1.25, 1.25] },
                "strain": { "bretherton": 0, "axis": [0, 0, 1] }
              },
              "fluid": { "temperature": 0.3 },
              "time": { "end": 60, "samples": 32, "step": 0.1, "check": false },
              "ensemble": { "trajectories": 2048, "seed": 3 }
            }
            """,
            "job.json"
        );
        Array.ForEach(sets, layers.AddAssignment);
        return Job.Load(layers, null).Point(0);
    }

    private static Finding Transport(params string[] sets) => Experiment.Analyze(Point(sets)).Transport!;

    private static void AssertLong(Finding transport, params (string Name, double Exact)[] expected)
    {
        Assert.True(LongTimeTransport.IsLong(transport), $"{transport.Failure} {string.Join(' ', transport.Notes)}");
        Assert.All(expected, each =>
            Assert.Equal(each.Exact, transport.Value(each.Name), 4.5 * transport[each.Name]!.Error!.Value)
        );
    }
}
