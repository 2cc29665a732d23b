using CsCheck;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Tests;

public sealed class JobTests
{
    private const string Full = """
        // Comments, trailing commas and any letter case.
        {
          "$schema": "../config/job.schema.json", "description": "every key",
          "Units": "PAPER",
          "particle": { "resistance": { "translation": [1.5, 2, 3], "rotation": [1.25, 3, 4] } },
          "fluid": { "TEMPERATURE": 0.3, "viscosity": "1.7" }, /* a number in quotes */
          "drive": { "force": [-0.5, 0.25, 3], "torque": [-1, 0.5, 0.75,], },
          "external": { "force": [0.1, 0.2, 0.3], "torque": [0.4, 0.5, 0.6] },
          "initial": { "position": [7, 8, 9], "euler": [0, 1.5707963267948966, 0] },
          "time": { "end": 1000, "samples": 4, "spacing": "log", "first": 1, "step": 0.002 },
          "ensemble": { "trajectories": 1e6, "seed": 18446744073709551615, "keep": 3, "noise": "three-point" },
          "integrator": "Euler",
        }
        """;

    [Fact]
    public void Every_key_reaches_the_simulation()
    {
        Simulation point = TestJob.Load(Full).Point(0);
        Model model = point.Model;

        Assert.Equal((0.15, 1.7, new Vec3(7, 8, 9)), (model.ThermalEnergy, model.Viscosity, model.InitialPosition));
        Assert.Equal([-0.5, 0.25, 3, -1, 0.5, 0.75], model.Drive.ToArray());
        Assert.Equal([0.1, 0.2, 0.3, 0.4, 0.5, 0.6], model.External.ToArray());
        Assert.Equal(0, (model.InitialOrientation!.Value.Rotate(Vec3.UnitZ) - Vec3.UnitX).Length, 1e-15);
        Assert.Equal([0, 1, 10, 100, 1000], point.Time.Times, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(
            (1_000_000L, ulong.MaxValue, 3, NoiseKind.ThreePoint),
            (point.Trajectories, point.Seed, point.Keep, point.Noise)
        );
        Assert.Equal((0.002, Integrator.Euler), (point.RequestedStep, point.Integrator));
    }

    [Fact]
    public void What_a_job_leaves_out_has_its_documented_default()
    {
        Job job = TestJob.Load(TestJob.Plain, "time.samples=null");
        Simulation point = job.Point(0);

        Assert.Equal((UnitSystem.Reduced, 3, 1L, 100), (job.Units, job.Dimensions, job.PointCount, job.Time.Samples));
        Assert.Equal(
            (0.0, 1.0, Quat.Identity, true),
            (point.Model.ThermalEnergy, point.Model.Viscosity, point.Model.InitialOrientation, point.Model.IsFree)
        );
        Assert.Equal(
            (1000L, 0UL, 1, NoiseKind.Gaussian, Integrator.Srk2),
            (point.Trajectories, point.Seed, point.Keep, point.Noise, point.Integrator)
        );
        Assert.Null(point.RequestedStep);
        Assert.Empty(job.Warnings);
    }

    [Theory]
    [InlineData("reduced", 300)]
    [InlineData("paper", 150)]
    [InlineData("SI", 4.141947e-21)]
    [InlineData("micro", 4.141947e-3)]
    public void The_units_set_Boltzmanns_constant(string units, double energy) =>
        Assert.Equal(
            1,
            TestJob.Load(TestJob.Plain, $"units={units}", "fluid.temperature=300").Point(0).Model.ThermalEnergy / energy,
            1e-15
        );

    [Fact]
    public void Two_dimensions_take_two_components_one_torque_and_an_angle()
    {
        Model model = TestJob
            .Load(
                TestJob.Plain,
                "dimensions=2",
                "drive.force=[1.5,0.4]",
                "drive.torque=2.1",
                "external.force.1=-3",
                "initial.angle=0.6"
            )
            .Point(0)
            .Model;

        Assert.Equal(2, model.Dimensions);
        Assert.Equal([1.5, 0.4, 0, 0, 0, 2.1], model.Drive.ToArray());
        Assert.Equal(new Vec3(0, -3, 0), model.External.Force);
        Assert.Equal(
            0,
            (model.InitialOrientation!.Value.Rotate(Vec3.UnitX) - new Vec3(Math.Cos(0.6), Math.Sin(0.6), 0)).Length,
            1e-15
        );
    }

    [Fact]
    public void Seeds_and_counts_keep_all_their_bits()
    {
        Gen.ULong.Check(seed =>
            Assert.Equal(seed, Job.FromResolved(TestJob.Load(TestJob.Plain, $"ensemble.seed={seed}").ResolvedJson).Point(0).Seed)
        );
        Assert.Equal(ulong.MaxValue - 1, TestJob.Load(TestJob.Plain, "ensemble.seed=-2").Point(0).Seed);
        Assert.Equal(5_000_000_001, TestJob.Load(TestJob.Plain, "ensemble.trajectories=5.000000001e9").Point(0).Trajectories);
    }

    [Fact]
    public void Any_number_survives_the_resolved_job() =>
        Gen.Select(Gen.Double[-1, 1], Gen.Int[-40, 3], (digits, power) => digits * Math.Pow(10, power))
            .Array[3]
            .Check(force =>
            {
                string resolved = TestJob.Load(TestJob.Plain, $"drive.force=[{string.Join(',', force)}]").ResolvedJson;
                Assert.Equal(force, Job.FromResolved(resolved).Point(0).Model.Drive.Force.ToArray());
            });

    [Fact]
    public void The_resolved_job_is_a_job_that_resolves_to_itself()
    {
        string resolved = TestJob.Load(Full).ResolvedJson;

        Assert.Equal(resolved, TestJob.Load(resolved).ResolvedJson);
        Assert.Equal(resolved, Job.FromResolved(resolved).ResolvedJson);
        Assert.Equal(Bits.Of(TestJob.Load(Full).Point(0)), Bits.Of(Job.FromResolved(resolved).Point(0)));
    }

    [Fact]
    public void Spelling_order_and_stated_defaults_do_not_change_the_resolved_job() =>
        Assert.Equal(
            TestJob.Load(TestJob.Plain).ResolvedJson,
            TestJob
                .Load(
                    """
                    { "TIME": { "samples": 4.0, "End": 20e-1, "step": "auto" }, "description": "x", "slurm": { "partition": "p" }, "sweep": [],
                      "drive": { "force": [-0, 0.0, 0] }, "units": "Reduced", "initial": { "randomOrientation": false },
                      "particle": { "resistance": { "rotation": [1.25, 3, 4], "translation": [1.50, 2, 3] } } }
                    """
                )
                .ResolvedJson
        );

    [Fact]
    public void The_steps_of_all_points_are_counted()
    {
        Job job = TestJob.Load(
            TestJob.Plain,
            "time.step=0.01",
            "ensemble.trajectories=70",
            """sweep=[{ "parameter": "fluid.temperature", "values": [0, 0.1, 0.2] }]"""
        );

        Assert.Equal(200 * (1 + 70 + 70), job.TotalSteps);
        Assert.Equal(job.TotalSteps, Job.FromResolved(job.ResolvedJson).TotalSteps);
        Assert.True(Job.FromResolved(job.ResolvedJson).Layout.Has("batch_msd"));
        Assert.False(TestJob.Load(TestJob.Plain).Layout.Has("batch_msd"));
    }

    [Fact]
    public void A_quaternion_is_scaled_to_unit_length_with_a_warning_unless_it_was_only_rounded()
    {
        Job scaled = TestJob.Load(TestJob.Plain, "initial.quaternion=[3,0,4,0]");

        Assert.Equal(new Quat(0.6, 0, 0.8, 0), scaled.Point(0).Model.InitialOrientation);
        Assert.Contains("has the length 5", Assert.Single(scaled.Warnings));
        Assert.Empty(TestJob.Load(TestJob.Plain, "initial.quaternion=[0.707,0,0.707,0]").Warnings);
    }

    [Theory]
    [InlineData("time.step: a step of 0.5 is long", "drive.torque=[5,0,0]", "time.step=0.5")]
    [InlineData("radians, not degrees", "initial.euler=[0,90,0]")]
    [InlineData("a thousand times that of water", "units=micro")]
    [InlineData("rounding will blur", "initial.position=[1e15,0,0]", "drive.force=[1,0,0]")]
    [InlineData("nothing of the rest", "output.pathsOnly=true", "fluid.temperature=0.1")]
    public void A_likely_slip_earns_one_warning(string warning, params string[] sets) =>
        Assert.Contains(warning, Assert.Single(TestJob.Load(TestJob.Plain, sets).Warnings));
}
