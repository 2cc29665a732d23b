using SpinningTop.EndToEnd.Tests.Support;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Cluster;

public sealed class RankFailureTests
{
    [Theory]
    [InlineData("mpich", "--set", "ensemble.trajectorys=5", "trajectorys")]
    [InlineData("openmpi", "--set", "ensemble.trajectorys=5", "trajectorys")]
    [InlineData("mpich", "--max-time", "soon", "--max-time is 'soon'")]
    [InlineData("openmpi", "--no-such-option", "--quiet", "--no-such-option")]
    public void Bad_input_is_reported_once(string launcher, string option, string value, string expected)
    {
        using Workspace workspace = With(Small);

        Outcome outcome = new Layout(launcher, 3).Run(workspace, "job.json", option, value).Exits(2);

        Assert.Contains(
            expected,
            Assert.Single(outcome.Error.Split('\n'), line => line.StartsWith("error:", StringComparison.Ordinal))
        );
        Assert.Equal(["job.json"], workspace.Files());
    }

    [Theory]
    [InlineData("local", 1)]
    [InlineData("mpich", 3)]
    [InlineData("openmpi", 3)]
    public void A_state_that_turns_non_finite_ends_every_rank_and_names_the_point(string launcher, int ranks)
    {
        // The outflow grows as exp(rate · t), which for the second rate leaves the range of a double.
        using Workspace workspace = With(
            """
            {
              "particle": { "sphere": { "radius": 0.7 } },
              "flow": { "gradient": [[0, 3, 0], [0, 0, 0], [0, 0, 0]] },
              "initial": { "position": [1, 2, 0] },
              "time": { "end": 400, "samples": 4, "step": 0.01 },
              "sweep": [ { "parameter": "flow.gradient.1.0", "values": [-0.5, 0.001, 3, -2], "axis": "rate" } ]
            }
            """
        );

        Outcome outcome = new Layout(launcher, ranks).Run(workspace, "job.json").Exits(1);

        Assert.Equal(1, outcome.Error.Occurrences("(rate = 3): the state is no longer finite"));
        Assert.Equal(["job.json"], workspace.Files());
    }

    [Theory]
    [InlineData("mpich", "libmpi.so.40")]
    [InlineData("openmpi", "libmpich.so.12")]
    public void A_library_that_does_not_match_the_launcher_is_an_error(string launcher, string library)
    {
        using Workspace workspace = With(Small);
        workspace.Variables["SPINTOP_MPI"] = library;

        Outcome outcome = new Layout(launcher, 2).Run(workspace, "job.json").Exits(1);

        Assert.Equal(1, outcome.Error.Occurrences("the launcher does not match the MPI library"));
        Assert.Equal(["job.json"], workspace.Files());
    }

    [Fact]
    public void A_missing_library_is_named_before_any_computing()
    {
        using Workspace workspace = With(Small);
        workspace.Variables["SPINTOP_MPI"] = workspace["libmpi.so"];

        Assert.Contains("cannot be loaded as an MPI library", new Layout("mpich", 1).Run(workspace, "job.json").Exits(1).Error);
        Assert.Equal(["job.json"], workspace.Files());
    }

    [Fact]
    public void Several_tasks_without_MPI_are_refused_unless_they_are_meant_to_be_separate()
    {
        using Workspace workspace = With(Small);
        workspace.Variables["SLURM_STEP_NUM_TASKS"] = "4";

        Assert.Contains("srun started 4 tasks without MPI", workspace.Spintop("run", "job.json").Exits(1).Error);
        workspace.Variables["SPINTOP_MPI"] = "none";
        workspace.Spintop("run", "job.json").Succeeds();
    }

    [Theory]
    [InlineData(1, "rank 1 on")]
    [InlineData(0, "heard nothing from rank 0")]
    public void A_rank_that_falls_silent_ends_the_job(int rank, string expected)
    {
        using Workspace workspace = With(Endless);
        using RunningJob job = new Layout("openmpi", 2).Start(
            workspace,
            "job.json",
            "-o",
            Output,
            "--checkpoint-every",
            "0.1",
            "--rank-timeout",
            "4"
        );
        Assert.True(job.WaitForWrite(workspace[Checkpoint]));

        job.Send(Signal.Suspend, rank);

        Assert.Contains(expected, job.Finish().Exits(1).Error);
        Assert.Contains(Checkpoint, workspace.Files());
    }
}
