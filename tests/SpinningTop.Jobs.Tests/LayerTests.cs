using System.Collections;
using SpinningTop.Jobs.Layers;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Tests;

public sealed class LayerTests : IDisposable
{
    private const string Driven = """
        {
          "particle": { "resistance": { "translation": [1.5, 2, 3], "rotation": [1.25, 3, 4] } },
          "drive": { "force": [1, 2, 3] },
          "time": { "end": 2, "step": 0.01 },
          "sweep": [{ "parameter": "fluid.temperature", "values": [0.1, 0.2, 0.3] }]
        }
        """;

    private readonly string folder = Directory.CreateTempSubdirectory("spintop-test-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void Each_layer_wins_over_those_before_it()
    {
        Simulation point = Load(
                """{ "ensemble": { "trajectories": 11, "seed": 11, "keep": 11 }, "fluid": { "viscosity": 11 }, "slurm": { "partition": "p" } }""",
                """{ "particle": { "sphere": { "radius": 2 } }, "time": { "end": 1 }, "fluid": {}, "ensemble": { "trajectories": 22, "seed": 22, "keep": 22 } }""",
                new Hashtable { ["SPINTOP_ENSEMBLE__SEED"] = "33", ["SPINTOP_ENSEMBLE_KEEP"] = "33" },
                "ensemble.keep=4",
                "ensemble.keep=44"
            )
            .Point(0);

        Assert.Equal(
            (100, 11.0, 22L, 33UL, 44),
            (point.Time.Samples, point.Model.Viscosity, point.Trajectories, point.Seed, point.Keep)
        );
    }

    [Fact]
    public void A_later_list_replaces_an_earlier_one()
    {
        const string Profile =
            """{ "sweep": [{ "parameter": "fluid.viscosity", "values": [1, 2, 3, 4] }, { "parameter": "drive.torque.0", "values": [1, 2] }] }""";

        Assert.Equal([0.1, 0.2, 0.3], Assert.Single(Load(Profile, Driven, []).Axes).Coordinate.Values);
        Assert.Equal([0.7], TestJob.Load(Driven, "sweep.0.values=[0.7]").Axes[0].Coordinate.Values);
        Assert.Contains("list of 3 numbers, but is a list of 2", TestJob.Fault(Driven, "drive.force=[7,8]"));
    }

    [Theory]
    [InlineData(1, 2, 9, "drive.force.2=9")]
    [InlineData(1, 2, 9, "DRIVE:Force[2] = 9")]
    [InlineData(4, 5, 6, "drive.force=[4, 5, 6,]")]
    [InlineData(4, 9, 6, "drive.force=[4,5,6]", "drive.force.1=9")]
    [InlineData(4, 5, 6, "drive.force.1=9", "drive.force=[4,5,6]")]
    [InlineData(0, 0, 0, "drive.force=null")]
    [InlineData(0, 9, 0, "drive=null", "drive.force.1=9")]
    [InlineData(0, 0, 0, """drive={"torque": [1, 1, 1]}""")]
    public void Assignments_apply_in_order(double x, double y, double z, params string[] sets) =>
        Assert.Equal(new Vec3(x, y, z), TestJob.Load(Driven, sets).Point(0).Model.Drive.Force);

    [Fact]
    public void Null_removes_a_key() =>
        Assert.Equal(
            TestJob.Load(TestJob.Plain, "time.samples=null").ResolvedJson,
            TestJob.Load(Driven, "sweep=null", "time.step=null", "drive=null").ResolvedJson
        );

    [Fact]
    public void A_sweep_can_be_built_from_assignments() =>
        Assert.Equal(
            [2, 3],
            TestJob.Load(TestJob.Plain, "sweep.0.parameter=fluid.viscosity", "sweep.0.values=[2,3]").Axes[0].Coordinate.Values
        );

    [Theory]
    [InlineData("drive.force.7=1", "no such entry")]
    [InlineData("drive.torque.3=1", "from 0 to 2")]
    [InlineData("time.end.0=1", "single value 2")]
    [InlineData("time.end", "KEY=VALUE")]
    [InlineData("time.end=", "empty")]
    [InlineData("time..end=3", "not the path")]
    [InlineData("drive.force=[1,2", "not closed")]
    [InlineData("drive.force=1,2,3", "list of 3 numbers")]
    [InlineData("time.end=0,5", "Decimals take a point")]
    [InlineData("time.edn=3", "Did you mean time.end?")]
    [InlineData("time.setp=null", "Did you mean time.step?")]
    public void A_bad_assignment_is_named(string assignment, string reason)
    {
        string fault = TestJob.Fault(Driven, assignment);
        Assert.Contains($"--set {assignment}", fault);
        Assert.Contains(reason, fault);
    }

    [Fact]
    public void Variables_of_the_program_are_no_keys_but_a_misspelt_one_is_refused()
    {
        var variables = new Hashtable { ["PATH"] = "x", ["SPINTOP_UNITS"] = "" };
        foreach (
            string name in (string[])["HDF5", "HDF5_HL", "MPI", "MPI_LIBRARY", "LAPACK", "PROFILE", "HOME", "ROOT", "TEST_SLURM"]
        )
        {
            variables[$"SPINTOP_{name}"] = "x";
        }

        Assert.Equal(TestJob.Load(Driven).ResolvedJson, Load("{}", Driven, variables).ResolvedJson);
        variables["SPINTOP_TIME__ENDE"] = "3";
        Assert.Contains("SPINTOP_TIME__ENDE", Assert.Throws<BadInputException>(() => Load("{}", Driven, variables)).Message);
    }

    [Fact]
    public void A_variable_for_an_entry_changes_the_variable_for_its_list() =>
        Assert.Equal(
            new Vec3(4, 9, 6),
            Load("{}", Driven, new Hashtable { ["SPINTOP_DRIVE__FORCE__1"] = "9", ["SPINTOP_DRIVE_FORCE"] = "[4,5,6]" })
                .Point(0)
                .Model.Drive.Force
        );

    [Fact]
    public void A_missing_profile_is_named() =>
        Assert.Contains("no profile 'nowhere'", Assert.Throws<BadInputException>(() => ProfileLocator.Find("nowhere")).Message);

    private Job Load(string profile, string job, Hashtable variables, params string[] sets)
    {
        var source = new JobSource(Path.Combine(folder, "job.json"), sets, Path.Combine(folder, "site.json"));
        File.WriteAllText(source.Profile!, profile);
        File.WriteAllText(source.Path, job);
        return Job.Load(JobLayers.Of(source, variables), null);
    }
}
