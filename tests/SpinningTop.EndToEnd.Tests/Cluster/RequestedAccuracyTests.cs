using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Cluster;

public sealed class RequestedAccuracyTests
{
    /// <summary>Points at T = 0, one with the least ensemble, and one that runs out of steps.</summary>
    private const string Sweep = """
        {
          "particle": { "resistance": { "translation": [1.3, 2.1, 3.2], "rotation": [1.7, 2.9, 4.3] } },
          "drive": { "force": [-0.5, 0.2, 3], "torque": [-0.9, 0, 0.3] },
          "external": { "force": [0, 0.4, 0] },
          "time": { "end": 6, "samples": 5 },
          "ensemble": { "seed": 7, "keep": 3 },
          "accuracy": { "of": "msd", "maxSteps": 2e7 },
          "sweep": [
            { "parameter": "fluid.temperature", "values": [0, 0.3] },
            { "parameter": "accuracy.relative", "values": [0.2, 0.01, 1e-5] }
          ]
        }
        """;

    [Fact]
    public void Ranks_parts_a_stop_and_the_stored_job_give_the_same_bits_and_warnings()
    {
        using Workspace workspace = With(Sweep);
        const string Miss = "accuracy_relative = 1e-05: msd reached";
        Assert.Contains(Miss, workspace.Spintop("run", "job.json").Succeeds().Error);

        workspace.Write("stored.json", workspace.Spintop("show", "job.h5", "--job").Succeeds().Output);
        using (RunningJob job = new Layout("local", 1, 1, "scalar").Start(workspace, "stored.json", "--checkpoint-every", "0.02"))
        {
            Assert.True(job.WaitFor(() => File.Exists(workspace["stored.h5.checkpoint.journal"])));
            job.Send(Signal.Terminate);
            job.Finish().Exits(75);
        }

        Assert.Contains("Resuming from", new Layout("mpich", 3).Run(workspace, "stored.json").Succeeds().Error);
        Layout.Local.Run(workspace, "job.json", "--part", "1/2", "-o", "1.h5").Succeeds();
        Layout.Local.Run(workspace, "job.json", "--part", "0/2", "-o", "0.h5").Succeeds();
        workspace.Spintop("merge", "0.h5", "1.h5", "-o", Output).Succeeds();

        Assert.All(["stored.h5", Output], name =>
        {
            RootDatasets.AssertSameBits(workspace["job.h5"], workspace[name]);
            using ResultFile result = ResultFile.Open(workspace[name]);
            Assert.Single(result.Warnings, warning => warning.Contains(Miss));
        });
    }

    [Fact]
    public void Check_shows_the_plan_and_foresees_a_miss()
    {
        using Workspace workspace = With(Sweep);
        Outcome outcome = workspace.Spintop("check", "job.json").Succeeds();

        Assert.Matches(@"with 256 to [\d,]+ trajectories", outcome.Output);
        Assert.Contains("in the pilots", outcome.Output);
        Assert.Contains("msd may not reach the request", outcome.Error);
        Assert.Empty(workspace.Spintop("check", "job.json", "--job").Succeeds().Error);
    }
}
