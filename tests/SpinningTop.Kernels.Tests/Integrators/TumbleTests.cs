using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Tests.Integrators;

public class TumbleTests
{
    private static readonly string[] Runner =
    [
        "particle={'resistance':null,'strain':null}",
        "particle.resistance={'translation':[1.3,1.3,1.3],'rotation':[2.1,2.1,2.1]}",
        "drive.torque=null",
        "fluid.temperature=0",
        "ensemble.trajectories=20000",
    ];

    /// <summary>One step spans two or three runs, so tumbles at the ends of steps could not give this.</summary>
    [Theory]
    [InlineData("null", 0.0)]
    [InlineData("1.2", 0.3623577544766736)]
    [InlineData("pi", -1.0)]
    public void Tumbles_happen_at_their_own_times(string angle, double meanCosine)
    {
        Simulation point = Written.Spatial([.. Runner, "drive.tumble.rate=2.6", $"drive.tumble.angle={angle}"]);
        double speed = new Vec3(0.7, -1.1, 2.3).Length / (1.3 * 1.7),
            decay = 2.6 * (1 - meanCosine);
        double[] msd =
        [
            .. point.Time.Times.Select(t => 2 * speed * speed * ((decay * t) - 1 + Math.Exp(-decay * t)) / (decay * decay)),
        ];
        Outcome outcome = Outcome.Of(point with { RequestedStep = 1 });

        outcome.AssertAgrees("msd", msd);
        Assert.Equal(msd, outcome["exact_msd"], (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData(3, "srk2", "drive.tumble={'rate':1.7}")]
    [InlineData(3, "srk2", "drive.tumble={'rate':1.7,'angle':1.2}", "initial.equilibrate=0.7", "initial.spread=[1,2,0]")]
    [InlineData(3, "srk2", "drive.tumble={'rate':1.7,'angle':2}", "ensemble.noise=three-point")]
    [InlineData(3, "platen", "drive.tumble={'rate':1.7,'angle':1.2}", "fluid.noise.translation=0")]
    [InlineData(3, "srk2", "fluid.noise={'translation':0,'rotation':1.6}", "initial.equilibrate=0.7")]
    [InlineData(3, "srk2", "fluid.noise={'translation':2.4,'rotation':0}")]
    [InlineData(3, "srk2", "fluid.noise={'translation':2.4,'rotation':0.3}")]
    [InlineData(2, "srk2", "drive.tumble={'rate':1.7}")]
    [InlineData(2, "srk2", "drive.tumble={'rate':1.7,'angle':1.2}", "fluid.noise.translation=0")]
    [InlineData(2, "euler", "drive.tumble={'rate':1.7,'angle':1.2}", "time.step=0.004")]
    public void A_coupled_swimmer_has_its_exact_moments(int dimensions, string scheme, params string[] sets)
    {
        string[] all = [$"integrator={scheme}", $"ensemble.trajectories={(scheme == "srk2" ? 16000 : 8000)}", .. sets];
        Outcome outcome = Outcome.Of(dimensions == 2 ? Written.Planar(all) : Written.Spatial(all));

        outcome.AssertAgrees("msd", outcome["exact_msd"]);
        outcome.AssertAgrees("mean_position", outcome["exact_mean_position"]);
    }

    [Fact]
    public void A_rate_that_varies_gets_no_exact_moments() =>
        Assert.All(Outcome.Of(Written.Planar("drive.tumble.rate=1+0.3*t", "ensemble.trajectories=2"))["exact_msd"], value =>
            Assert.True(double.IsNaN(value))
        );

    /// <summary>A direction survives uniform tumbles with the chance exp(−∫λ dt). Here all fall along z = t.</summary>
    [Fact]
    public void The_rate_is_integrated_along_the_path()
    {
        Simulation point = Written.Spatial([
            .. Runner,
            "initial.position=[0,0,0]",
            "initial.euler=null",
            "drive.force=null",
            "external.force=[0,0,2.21]",
            "drive.tumble.rate=0.3*z+0.2*t",
        ]);
        double[] surviving = [.. point.Time.Times.SelectMany(t => Enumerable.Repeat(Math.Exp(-0.25 * t * t), 3))];

        Outcome.Of(point with { RequestedStep = 0.1 }).AssertAgrees("orientation_correlation", surviving);
    }

    [Fact]
    public void A_trajectory_does_not_depend_on_the_tumbles_of_its_neighbours()
    {
        Simulation point = Written.Spatial("drive.tumble={'rate':'4+x^2','angle':1.2}", "ensemble.keep=2");

        Assert.Equal(
            Outcome.Of(point with { Trajectories = 2 })["path_position"],
            Outcome.Of(point with { Trajectories = 200 })["path_position"]
        );
    }

    [Fact]
    public void An_endless_rate_is_an_error_and_no_hang()
    {
        Simulation point = Written.Planar("drive.tumble.rate=2", "ensemble.trajectories=2", "time.samples=1", "time.end=0.01");
        Model endless = point.Model with { Tumbling = new(Physics.Formulas.Formula.Of(1e30), null) };

        Assert.Throws<DivergedException>(() => Outcome.Of(point with { Model = endless, RequestedStep = 0.01 }));
    }

    [Fact]
    public void Starts_are_uniform_in_their_box_and_displacements_count_from_them()
    {
        Outcome outcome = Outcome.Of(
            Written.Planar("fluid.temperature=0", "drive=null", "initial.spread=[3,0.6]", "ensemble.trajectories=20000")
        );

        outcome.AssertAgrees(
            "position_covariance",
            [.. Enumerable.Repeat<double[]>([0.75, 0, 0, 0.03], 4).SelectMany(each => each)]
        );
        outcome.AssertAgrees("mean_position", [.. Enumerable.Repeat<double[]>([0.3, -0.8], 4).SelectMany(each => each)]);
        Assert.Equal([0, 0, 0, 0], outcome["msd"]);
    }
}
