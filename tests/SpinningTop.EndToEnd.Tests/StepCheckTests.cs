using SpinningTop.EndToEnd.Tests.Cluster;
using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;

namespace SpinningTop.EndToEnd.Tests;

/// <summary>Jobs with default steps whose small errors add up over many turns.</summary>
public sealed class StepCheckTests
{
    private const string Water = """ "units": "micro", "fluid": { "temperature": 293, "viscosity": 0.001 } """;

    private const string Circling = $$"""
        {
          {{Water}}, "dimensions": 2, "integrator": "platen", "particle": { "sphere": { "radius": 5 } },
          "drive": { "force": [9.42477796076938, 0], "torque": 31.41592653589793 },
          "time": { "end": 200, "samples": 10 }, "ensemble": { "trajectories": 128 }
        }
        """;

    private const string Vortex = $$"""
        {
          {{Water}}, "integrator": "euler", "particle": { "sphere": { "radius": 1 } },
          "flow": { "gradient": [[0, -10, 0], [10, 0, 0], [0, 0, 0]] }, "initial": { "position": [100, 0, 0] },
          "time": { "end": 60, "samples": 10 }, "ensemble": { "trajectories": 32 }
        }
        """;

    [Theory]
    [InlineData(Circling, "external.force=[0,0]", true)]
    [InlineData(Circling, "external.force=[0,-0.2356]", false)]
    [InlineData(Vortex, "ensemble.seed=1", false)]
    public void An_accumulated_bias_is_warned_of_on_screen_and_in_the_file(string job, string set, bool hasTheory)
    {
        using Workspace workspace = ClusterJobs.With(job);

        Outcome run = workspace.Spintop("run", "job.json", "--set", set).Succeeds();
        Outcome shown = workspace.Spintop("show", "job.h5").Succeeds();

        foreach (string text in (string[])[run.Error, shown.Output + shown.Error])
        {
            Assert.Matches(@"the step biases \w+ by about [\d,.]+ standard errors .* Set time.step to [\d.e-]+ or less", text);
            Assert.Equal(hasTheory, text.Contains("misses its exact value", StringComparison.Ordinal));
        }

        Assert.Matches(@"bias from the step\n.*\n.* \d+\.\d ± \d+\.\d σ +m", shown.Output);
    }

    /// <summary>Euler's step widens the orbit by exp(ω² h t/2), which puts this job about 50 standard errors off.</summary>
    [Fact]
    public void A_bias_that_grows_exponentially_is_not_overrated_by_orders_of_magnitude()
    {
        using Workspace workspace = ClusterJobs.With(Vortex);

        workspace.Spintop("run", "job.json").Succeeds();

        using ResultFile file = ResultFile.Open(workspace["job.h5"]);
        double truth = 100 * (Math.Exp(100 * file.Read("step_taken", 0)[0] * 60 / 2) - 1) / file.Read("mean_position_sem", 0)[^3];
        Assert.InRange(file.Read("step_bias", 0)[0], truth / 2, truth * 10);
    }

    [Fact]
    public void A_sweep_gets_its_worst_points_and_a_summary_on_any_layout()
    {
        using Workspace workspace = ClusterJobs.With(Circling);
        string[] job =
        [
            "job.json",
            "--set",
            "fluid.temperature=0",
            "--set",
            "ensemble=null",
            "--set",
            """sweep=[{ "parameter": "time.step", "from": 0.0005, "to": 0.03, "count": 200 }]""",
        ];

        Outcome run = Layout.Local.Run(workspace, [.. job, "-o", "a.h5"]).Succeeds();
        new Layout("mpich", 2, Simd: "128").Run(workspace, [.. job, "-o", "b.h5"]).Succeeds();

        Assert.Equal(3, run.Error.Occurrences("warning: at time_step = ") - run.Error.Occurrences("misses its exact"));
        Assert.Matches(@"the step biases 1\d\d of the 200 points", run.Error);
        RootDatasets.AssertSameBits(workspace["a.h5"], workspace["b.h5"]);
        using ResultFile a = ResultFile.Open(workspace["a.h5"]),
            b = ResultFile.Open(workspace["b.h5"]);
        Assert.Equal(a.Warnings, b.Warnings);
    }

    [Fact]
    public void Without_the_check_its_datasets_are_absent_and_the_others_the_same()
    {
        using Workspace workspace = ClusterJobs.With(ClusterJobs.Small);

        workspace.Spintop("run", "job.json", "-o", "with.h5").Succeeds();
        workspace.Spintop("run", "job.json", "-o", "without.h5", "--set", "time.check=false").Succeeds();

        workspace
            .Python(
                """
                import xarray
                checked, plain = xarray.open_dataset("with.h5"), xarray.open_dataset("without.h5")
                assert set(checked) - set(plain) == {"step_bias", "step_bias_sem", "step_bias_dataset", "step_bias_advice"}
                assert all(checked[name].equals(plain[name]) for name in plain)
                assert checked.step_bias.dims == ("fluid_temperature",) and checked.attrs["warnings"] == ""
                """
            )
            .Succeeds();
    }
}
