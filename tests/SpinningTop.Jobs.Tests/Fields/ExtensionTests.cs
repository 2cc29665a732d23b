using MathNet.Numerics;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;

namespace SpinningTop.Jobs.Tests.Fields;

public class ExtensionTests
{
    private const string Sphere = """
        {
          "units": "micro",
          "particle": {"sphere": {"radius": 1}},
          "fluid": {"temperature": 293, "viscosity": 0.001},
          "flow": {"gradient": [[1, 0, 0], [0, -1, 0], [0, 0, 0]]},
          "time": {"end": 12, "samples": 12},
          "ensemble": {"trajectories": 4000}
        }
        """;

    private const string OffCentreSpheroid = """
        {
          "units": "micro",
          "particle": {"ellipsoid": {"semiAxes": [0.5, 0.5, 1.5]}, "reference": [0, 0, 0.3]},
          "fluid": {"temperature": 293, "viscosity": 0.001},
          "flow": {"gradient": [[-0.5, 0, 0], [0, -0.5, 0], [0, 0, 1]]},
          "time": {"end": 42, "samples": 42},
          "statistics": {"averages": true},
          "ensemble": {"trajectories": 2000}
        }
        """;

    private const string Oblique = "flow.gradient=[[0,1,0],[1,0,0],[0,0,0]]";
    private const string WeakTrap = """external.trap={"stiffness":0.005}""",
        StiffTrap = """external.trap={"stiffness":0.05}""";
    private const string Slit = """external.walls=[{"slit":{"normal":[1,0,0],"width":9},"range":1,"stiffness":2}]""";

    [Fact]
    public void A_sphere_spreads_along_each_axis_as_its_strain_rate_dictates()
    {
        // Stokes and Einstein, in µm²/s.
        const double D = 1.380649e-23 * 293 / (6 * Math.PI * 0.001 * 1e-6) * 1e12,
            End = 12;
        double[] exact = [D * (Math.Exp(2 * End) - 1), D * (1 - Math.Exp(-2 * End)), 2 * D * End];
        Job job = TestJob.Load(Sphere);

        double[] covariance = job.Layout.Slice(Run(job), "position_covariance")[^9..].ToArray();

        Assert.Empty(job.Warnings);
        Assert.All([0, 1, 2], i => Assert.Equal(exact[i], covariance[4 * i], 4.5 * exact[i] * Math.Sqrt(2.0 / 4000)));
    }

    [Fact]
    public void A_spheroid_followed_off_centre_reaches_its_steady_alignment()
    {
        Job job = TestJob.Load(OffCentreSpheroid);

        double[] result = Run(job);

        // Jeffery's turning is a gradient here, so cos θ has the weight exp(3 B ε̇ cos²θ/(4 D_R)), with B = 0.8 for 3:1.
        double strength = 0.75 * 0.8 / job.Point(0).Model.Diffusion()[3, 3];
        double Sum(Func<double, double> of) => Integrate.GaussLegendre(c => of(c) * Math.Exp(strength * c * c), 0, 1, 32);
        double exact = Sum(c => (1.5 * c * c) - 0.5) / Sum(_ => 1);
        double error = job.Layout.Slice(result, "orientation_correlation_p2_sem")[^1];
        Assert.Empty(job.Warnings);
        Assert.InRange(error, 0, 0.02);
        Assert.Equal(0.474, exact, 0.001);
        Assert.Equal(exact, job.Layout.Slice(result, "orientation_correlation_p2")[^1], 4.5 * error);
    }

    [Theory]
    [InlineData("time.end=150")]
    [InlineData("time.end=150", "fluid.temperature=0", "ensemble=null", "initial.position=[2,3,0]")]
    [InlineData("time.end=20", Oblique)]
    [InlineData("time.end=900", Oblique, StiffTrap)]
    [InlineData("time.end=900", Slit)]
    [InlineData("time.end=100", "flow.gradient=[[0.5,2,0],[-2,0.5,0],[0,0,-1]]")]
    [InlineData("time.end=1e5", "flow.gradient=[[0,7,0],[0,0,0],[0,0,0]]", "initial.position=[0,300,0]")]
    [InlineData("time.end=1e5", "flow.gradient=[[0,7,0],[-3,0,0],[0,0,0]]", "initial.position=[0,300,0]")]
    public void A_flow_that_double_precision_can_follow_earns_no_warning(params string[] sets) =>
        Assert.Empty(TestJob.Load(Sphere, sets).Warnings);

    [Theory]
    [InlineData("rounding blurs", "time.end=40", Oblique)]
    [InlineData("rounding blurs", "time.end=40", Oblique, "fluid.temperature=0", "initial.position=[2,3,0]")]
    [InlineData("rounding blurs", "time.end=60", WeakTrap)]
    [InlineData("rounding blurs", "initial.position=[0,1e15,0]")]
    [InlineData("overflow", "time.end=170")]
    [InlineData("overflow", "time.end=9000", Oblique)]
    public void A_flow_that_outruns_double_precision_is_warned_of(string words, params string[] sets) =>
        Assert.Contains(TestJob.Load(Sphere, sets).Warnings, warning => warning.Contains(words, StringComparison.Ordinal));

    private static double[] Run(Job job) =>
        PointResult.From(job.Point(0), job.Layout, Engine.RunAll(job.Point(0), SimdWidth.Best));
}
