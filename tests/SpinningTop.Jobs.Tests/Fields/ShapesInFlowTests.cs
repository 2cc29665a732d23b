using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Tests.Fields;

/// <summary>From a shape, through its strain coupling, to its motion in shear.</summary>
public class ShapesInFlowTests
{
    private const double Shear = 1.7;

    private const string Sheared = """
        {
          "fluid": { "viscosity": 1.3 },
          "flow": { "gradient": [[0, 1.7, 0], [0, 0, 0], [0, 0, 0]] },
          "time": { "end": 30, "samples": 60 }
        }
        """;

    [Theory]
    [InlineData(3, 3.5, "particle.ellipsoid.semiAxes=[2.1,0.6,0.6]")]
    [InlineData(3, 0.25, "particle.ellipsoid.semiAxes=[0.3,1.2,1.2]")]
    [InlineData(2, 3.5, """particle={ "ellipsoid": { "semiAxes": [0.9, 0.6, 2.1] } }""")]
    [InlineData(
        3,
        2,
        """particle={ "resistance": { "translation": [2, 3, 3], "rotation": [4, 7, 7] }, "strain": { "bretherton": 0.6, "axis": [1, 0, 0] } }"""
    )]
    public void The_axis_follows_Jeffery_s_orbit_and_the_centre_its_streamline(int dimensions, double aspect, string particle)
    {
        string[] start =
            dimensions == 3
                ? ["initial.euler=[0.4,0.7,0.2]", "initial.position=[0.5,0.8,-0.3]"]
                : ["initial.angle=0.4", "initial.position=[0.5,0.8]"];
        Job job = TestJob.Load(Sheared, [$"dimensions={dimensions}", particle, .. start]);
        Vec3 first = job.Point(0).Model.InitialOrientation!.Value.Rotate(Vec3.UnitX);

        double[] result = Run(job, 0);

        for (int n = 0; n <= 60; n++)
        {
            // Before it is normalised, the axis goes round an ellipse at a constant rate.
            double time = job.Time.Times[n];
            (double sin, double cos) = Math.SinCos(Shear * time / (aspect + (1 / aspect)));
            Vec3 exact = new Vec3(
                (first.X * cos) + (aspect * first.Y * sin),
                (first.Y * cos) - (first.X * sin / aspect),
                first.Z
            ).Normalized();
            Span<double> q = job.Layout.Slice(result, "path_quaternion")[(4 * n)..];
            Assert.Equal(0, (new Quat(q[0], q[1], q[2], q[3]).Rotate(Vec3.UnitX) - exact).Length, 1e-6);
            Assert.Equal(0.5 + (0.8 * Shear * time), job.Layout.Slice(result, "path_position")[dimensions * n], 1e-6);
        }
    }

    [Fact]
    public void A_helix_and_its_mirror_image_drift_apart_along_the_vorticity()
    {
        Job job = TestJob.Load(
            Sheared,
            """particle.helix={ "radius": 0.6, "pitch": 2.5, "turns": 2, "wireRadius": 0.15 }""",
            "fluid.temperature=0.3",
            "initial.randomOrientation=true",
            "ensemble.trajectories=4000",
            "statistics.averages=true",
            "time.end=60",
            "statistics.burnIn=10",
            """sweep=[{ "parameter": "particle.helix.handedness", "values": [1, -1] }]"""
        );

        (double Speed, double Error)[] drifts =
        [
            .. new[] { Run(job, 0), Run(job, 1) }.Select(result =>
                (job.Layout.Slice(result, "average_velocity")[2], job.Layout.Slice(result, "average_velocity_sem")[2])
            ),
        ];

        // A wire is dragged more across its length than along it. With the helix along x, its top at +y meets flow along +x
        // and, if right-handed, runs along +x and +z there; so it is pushed towards −z, and likewise its bottom.
        Assert.True(Math.Abs(drifts[0].Speed) > 10 * drifts[0].Error, $"{drifts[0]}");
        Assert.True(drifts[0].Speed < 0, $"{drifts[0]}");
        Assert.Equal(-drifts[0].Speed, drifts[1].Speed, 4.5 * double.Hypot(drifts[0].Error, drifts[1].Error));
    }

    private static double[] Run(Job job, long index)
    {
        Simulation point = job.Point(index);
        return PointResult.From(point, job.Layout, Engine.RunAll(point, SimdWidth.Best));
    }
}
