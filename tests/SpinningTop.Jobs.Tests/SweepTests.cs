using CsCheck;
using SpinningTop.Jobs.Layers;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Tests;

public sealed class SweepTests
{
    [Fact]
    public void Points_are_row_major_and_entries_of_one_axis_advance_together()
    {
        Job job = Swept(
            """
            { "parameter": "FLUID.Temperature", "values": [0.1, 0.2] },
            { "parameter": "drive.force.2", "from": 1, "to": 3, "count": 3, "axis": "push" },
            { "parameter": "drive.torque", "values": [[1, 0, 0], [0, 2, 0], [0, 0, 3]], "axis": "push" }
            """,
            "units=micro",
            "fluid.viscosity=1.5"
        );
        Model model = job.Point(4).Model;

        Assert.Equal(6, job.PointCount);
        Assert.Equal(
            (0.2 * UnitSystem.Micro.Boltzmann, new Wrench(new(0, 0, 2), new(0, 2, 0))),
            (model.ThermalEnergy, model.Drive)
        );
        Assert.Equal("fluid_temperature = 0.2, push = 2", job.Describe(4));
        Assert.Equal(
            [("fluid.temperature", "K"), ("drive.force.2", "pN")],
            job.Axes.Select(axis => (axis.Coordinate.Parameter, axis.Coordinate.Units))
        );
        SweepVariable torque = Assert.Single(job.Axes[1].Others);
        Assert.Equal(("drive_torque", "pN um", 3), (torque.Name, torque.Units, Assert.Single(torque.Extra).Length));
        Assert.Equal([1, 0, 0, 0, 2, 0, 0, 0, 3], torque.Values);
    }

    [Theory]
    [InlineData("fluid.temperature")]
    [InlineData("fluid.viscosity")]
    [InlineData("drive.force.2")]
    [InlineData("external.torque.0")]
    [InlineData("initial.position.1")]
    [InlineData("initial.euler.1")]
    [InlineData("initial.quaternion.3")]
    [InlineData("particle.resistance.translation.1")]
    [InlineData("external.trap.stiffness")]
    [InlineData("time.step")]
    public void A_point_has_the_bits_of_the_same_job_run_alone(string parameter)
    {
        Job job = Swept($$"""{ "parameter": "{{parameter}}", "from": 0.003, "to": 0.07, "count": 4, "scale": "log" }""");
        Job stored = Job.FromResolved(job.ResolvedJson);

        Assert.Equal(parameter.Replace('.', '_'), job.Axes[0].Name);
        Assert.Equal(job.ResolvedJson, TestJob.Load(job.ResolvedJson).ResolvedJson);
        Assert.NotEqual(Bits.Of(job.Point(1)), Bits.Of(job.Point(2)));
        for (int point = 0; point < 4; point++)
        {
            long[] alone = Bits.Of(TestJob.Load(TestJob.Plain, $"{parameter}={job.Axes[0].Coordinate.Values[point]}").Point(0));
            Assert.Equal(alone, Bits.Of(job.Point(point)));
            Assert.Equal(alone, Bits.Of(stored.Point(point)));
        }
    }

    [Fact]
    public void Negative_zero_is_zero()
    {
        long[] unforced = Bits.Of(TestJob.Load(TestJob.Plain).Point(0));

        Assert.Equal(unforced, Bits.Of(TestJob.Load(TestJob.Plain, "drive.force=[-0.0,0,0]").Point(0)));
        Assert.Equal(unforced, Bits.Of(Swept("""{ "parameter": "drive.force.0", "values": [1, -0.0] }""").Point(1)));
        Assert.Equal(
            unforced,
            Bits.Of(Swept("""{ "parameter": "drive.force.0", "from": 0.3, "to": -0.6, "count": 4 }""").Point(1))
        );
    }

    [Fact]
    public void A_linear_range_holds_the_numbers_one_would_type() =>
        Gen.Select(Gen.Int[-999, 999], Gen.Int[1, 99], Gen.Int[2, 30], Gen.Int[-25, 2])
            .Check(range =>
            {
                (int first, int stride, int count, int power) = range;
                Job job = Swept(
                    $$"""{ "parameter": "drive.force.0", "from": {{first}}e{{power}}, "to": {{first + (stride * (count - 1))}}e{{power}}, "count": {{count}} }"""
                );
                Assert.Equal(
                    Enumerable.Range(0, count).Select(n => double.Parse($"{first + (stride * n)}e{power}")),
                    job.Axes[0].Coordinate.Values
                );
            });

    [Fact]
    public void A_log_range_hits_its_ends_and_whole_decades()
    {
        double[] Values(string range) =>
            Swept($$"""{ "parameter": "drive.force.0", "scale": "log", {{range}} }""").Axes[0].Coordinate.Values;

        Assert.Equal([-1e-21, -1e-20, -1e-19, -1e-18], Values("\"from\": -1e-21, \"to\": -1e-18, \"count\": 4"));
        Assert.Equal([Math.PI, Math.E], Values($"\"from\": {Math.PI}, \"to\": {Math.E}, \"count\": 2"));
        Assert.Equal(Math.Sqrt(6), Values("\"from\": 2, \"to\": 3, \"count\": 3")[1], 1e-12);
    }

    [Fact]
    public void A_job_need_not_give_what_it_sweeps() =>
        Assert.Equal(
            6 * Math.PI * 3,
            Swept("""{ "parameter": "particle.sphere.radius", "values": [2, 3] }""", "particle=null")
                .Point(1)
                .Model.Particle.Resistance[0, 0],
            1e-9
        );

    [Fact]
    public void Points_share_a_particle_that_is_not_swept()
    {
        Job job = Swept("""{ "parameter": "fluid.viscosity", "values": [2, 3] }""");
        Assert.Same(job.Point(0).Model.Particle, job.Point(1).Model.Particle);
    }

    [Theory]
    [InlineData("""{ "parameter": "fluid.temprature", "values": [1, 2] }""", "Did you mean fluid.temperature?")]
    [InlineData("""{ "parameter": "fliud.temperature", "values": [1, 2] }""", "Did you mean fluid.temperature?")]
    [InlineData("""{ "parameter": "temperature", "values": [1, 2] }""", "Did you mean fluid.temperature?")]
    [InlineData("""{ "parameter": "time.end", "values": [1, 2] }""", "cannot be swept")]
    [InlineData("""{ "parameter": "ensemble.seed", "values": [1, 2] }""", "cannot be swept")]
    [InlineData("""{ "parameter": "initial.randomOrientation", "values": [0, 1] }""", "cannot be swept")]
    [InlineData("""{ "parameter": "drive.force", "values": [1, 2] }""", "as in drive.force.0")]
    [InlineData("""{ "parameter": "drive.force.3", "values": [1, 2] }""", "from 0 to 2")]
    [InlineData("""{ "parameter": "particle.resistance.rotation.3", "values": [1, 2] }""", "no such entry")]
    [InlineData("""{ "parameter": "drive.force.0", "values": [] }""", "is empty")]
    [InlineData("""{ "parameter": "drive.force", "values": [[1, 2, 3], [1, 2]] }""", "sweep.0.values.1")]
    [InlineData("""{ "parameter": "drive.force.0" }""", "needs one of values, from or random")]
    [InlineData("""{ "parameter": "drive.force.0", "values": [1], "from": 1 }""", "only one of")]
    [InlineData("""{ "parameter": "drive.force.0", "values": [1], "scale": "log" }""", "has no effect")]
    [InlineData("""{ "parameter": "drive.force.0", "from": 0, "to": 1, "count": 3, "scale": "log" }""", "not 0")]
    [InlineData("""{ "parameter": "drive.force.0", "values": [0, 1, -0] }""", "repeats the value 0")]
    [InlineData("""{ "parameter": "drive.force.0", "from": 2, "to": 2, "count": 3 }""", "repeats the value 2")]
    [InlineData(
        """{ "parameter": "drive.force.0", "values": [1] }, { "parameter": "Drive.Force.0", "values": [2], "axis": "b" }""",
        "swept twice"
    )]
    [InlineData(
        """{ "parameter": "drive.force.0", "values": [1] }, { "parameter": "drive.force", "values": [[2, 0, 0]] }""",
        "swept twice"
    )]
    [InlineData(
        """{ "parameter": "drive.force.0", "values": [1], "axis": "a" }, { "parameter": "drive.force.1", "values": [2, 3], "axis": "a" }""",
        "advance together"
    )]
    [InlineData("""{ "parameter": "drive.force.0", "values": [1], "axis": "a/b" }""", "letters, digits or _")]
    [InlineData("""{ "parameter": "drive.force.0", "values": [1], "axis": "time" }""", "name of another dataset")]
    [InlineData("""{ "parameter": "drive.force.0", "values": [1], "axis": "msd_sem" }""", "name of another dataset")]
    [InlineData("""{ "parameter": "drive.force", "values": [[1, 2, 3]], "axis": "drive_force" }""", "name of another dataset")]
    [InlineData(
        """{ "parameter": "drive.force.0", "from": 0, "to": 1, "count": 1e7 }, { "parameter": "drive.force.1", "values": [1, 2] }""",
        "2e+07 points"
    )]
    public void An_impossible_sweep_is_one_fault(string entries, string reason) =>
        Assert.Contains(reason, TestJob.Fault(TestJob.Plain, $"sweep=[{entries}]"));

    [Fact]
    public void An_output_past_the_limit_is_refused() =>
        Assert.Contains(
            "the output of 10,000,000 points",
            TestJob.Fault(
                TestJob.Plain,
                "time.samples=1000",
                """sweep=[{ "parameter": "drive.force.0", "from": 0, "to": 1, "count": 1e7 }]"""
            )
        );

    [Fact]
    public void A_fault_of_many_points_is_told_once_beside_the_others()
    {
        IReadOnlyList<string> faults = TestJob.Faults(
            TestJob.Plain,
            "ensemble.keep=-1",
            """
            sweep=[{ "parameter": "fluid.temperature", "from": 1, "to": -1, "count": 5001, "axis": "T" },
                   { "parameter": "fluid.viscosity", "values": [2, 0], "axis": "eta" }]
            """
        );

        Assert.Collection(
            faults,
            fault => Assert.StartsWith("ensemble.keep", fault),
            fault => Assert.EndsWith("greater than 0, but is 0. (At T = 1, eta = 0, and likewise 5,000 more points.)", fault),
            fault => Assert.EndsWith("but is -0.0004. (At T = -0.0004, eta = 2, and likewise 4,999 more points.)", fault)
        );
    }

    [Theory]
    [InlineData("""{ "parameter": "time.step", "values": [0.1, 0.5, 7] }""", "(time_step = 0.5) and (time_step = 7)")]
    [InlineData(
        """{ "parameter": "external.trap.center.0", "values": [1, 2, 3] }""",
        "2 of the 3 points",
        "external.trap.stiffness=0"
    )]
    public void Points_that_differ_in_nothing_that_acts_earn_a_warning(string entry, string warning, params string[] sets) =>
        Assert.Contains(warning, Assert.Single(Swept(entry, sets).Warnings));

    [Fact]
    public void Assigning_a_swept_key_earns_a_warning_but_assigning_its_list_does_not()
    {
        const string Entry = """{ "parameter": "drive.force.2", "values": [1, 2] }""";

        Assert.Contains("--set drive.force.2=5 has no effect", Assert.Single(Swept(Entry, "drive.force.2=5").Warnings));
        Assert.Empty(Swept(Entry, "drive.force=[3,4,5]").Warnings);
    }

    [Theory]
    [InlineData(0, "external.trap.stifness=1")]
    [InlineData(0, "particle.scael=2")]
    [InlineData(0, "fluid.viscosity=-1")]
    [InlineData(1, """sweep=[{ "parameter": "particle.beads.1.3", "values": [0.5, 0.6, 0.7, -1] }]""")]
    public void A_job_at_fault_is_refused_without_solving_its_shapes(int solves, string slip)
    {
        var layers = new JobLayers { Folder = "" };
        var cache = new ParticleCache();
        layers.AddFile("""{ "particle": { "beads": [[0, 0, 0, 1], [0, 0, 3, 0.5]] }, "time": { "end": 2 } }""", "job.json");
        layers.AddAssignment(slip);

        Assert.Throws<BadInputException>(() => Job.Load(layers, cache));
        Assert.Equal(solves, cache.Solved);
    }

    private static Job Swept(string entries, params string[] sets) =>
        TestJob.Load(TestJob.Plain, [$"sweep=[{entries}]", .. sets]);
}
