using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;
using static SpinningTop.EndToEnd.Tests.Slurm.LocalRuns;
using static SpinningTop.EndToEnd.Tests.Slurm.LoginNode;

namespace SpinningTop.EndToEnd.Tests.Slurm;

[CollectionDefinition(nameof(OnSlurm))]
public sealed class OnSlurm : ICollectionFixture<SlurmCluster>, ICollectionFixture<LocalRuns>;

[Collection(nameof(OnSlurm))]
public sealed class ShippedScriptTests(SlurmCluster cluster, LocalRuns local)
{
    private const string Output = "my result.h5";

    [SkippableFact]
    public void The_single_node_script_needs_no_arguments_in_a_checkout()
    {
        using LoginNode node = cluster.LogIn();
        node.Home.Variables.Remove("SPINTOP");
        Directory.CreateSymbolicLink(node.Home["bin"], Path.Combine(Workspace.Repository, "bin"));
        Directory.CreateSymbolicLink(node.Home["jobs"], Path.Combine(Workspace.Repository, "jobs"));

        string job = node.Submit("sbatch", Shipped("single-node.sbatch")).Single();
        node.AwaitEnd(job);

        Leg leg = Assert.Single(local.AssertSameBits([], node.Home["concho-spiral.h5"]));
        Assert.Equal((1, "none", job), (leg.Ranks, leg.MpiLibrary, leg.SlurmJobId));
    }

    [SkippableTheory]
    [InlineData(null, 1, "Open MPI")]
    [InlineData("pmi2", 1, "MPICH")]
    [InlineData("pmi2", 2, "MPICH")]
    public void The_multi_node_script_runs_ranks_and_threads_on_both_libraries(string? plugin, int ranksPerNode, string library)
    {
        using LoginNode node = cluster.LogIn();
        node.Home.Variables["SLURM_MPI_TYPE"] = plugin;

        string job = node.Submit([
                "sbatch",
                $"--ntasks-per-node={ranksPerNode}",
                Shipped("multi-node.sbatch"),
                Job,
                Output,
                .. Brief,
            ])
            .Single();
        node.AwaitEnd(job);

        Leg leg = Assert.Single(local.AssertSameBits(Brief, node.Home[Output]));
        Assert.Equal((2 * ranksPerNode, 2 / ranksPerNode), (leg.Ranks, leg.Threads));
        Assert.StartsWith(library, leg.MpiLibrary);
        Assert.Equal("n[1-2]", node.Field(job, "NodeList"));
        Assert.DoesNotContain('\e', node.Logs);
    }

    [SkippableTheory]
    [InlineData("pmix")]
    [InlineData("pmi2")]
    public void A_signalled_job_requeues_itself_and_lists_both_legs(string plugin)
    {
        using LoginNode node = cluster.LogIn();
        node.Home.Variables["SLURM_MPI_TYPE"] = plugin;

        string job = node.Submit(["sbatch", "--nodes=2", Shipped("requeue.sbatch"), Job, Output, .. Lengthy]).Single();
        node.AwaitStart();
        node.Run("scancel", "--signal=USR1", job).Succeeds();
        node.AwaitEnd(job);

        IReadOnlyList<Leg> legs = local.AssertSameBits(Lengthy, node.Home[Output]);
        Assert.Equal([(2, job), (2, job)], legs.Select(leg => (leg.Ranks, leg.SlurmJobId)));
        Assert.Equal("1", node.Field(job, "RestartCnt"));
        Assert.Contains("SIGUSR1", node.Logs);
    }

    [SkippableFact]
    public void A_cancelled_job_saves_its_work_and_stays_cancelled()
    {
        using LoginNode node = cluster.LogIn();

        string job = node.Submit(["sbatch", Shipped("requeue.sbatch"), Job, Output, .. Endless]).Single();
        node.AwaitStart();
        node.Run("scancel", job).Succeeds();
        node.AwaitEnd(job, "CANCELLED");

        Assert.Equal("0", node.Field(job, "RestartCnt"));
        Assert.True(File.Exists(node.Home[Output + ".checkpoint"]), node.Logs);
    }

    [SkippableFact]
    public void An_array_with_more_parts_than_points_is_merged()
    {
        using LoginNode node = cluster.LogIn();

        string[] jobs = node.Submit([Shipped("array-and-merge.sh"), "5", Job, Output, .. Brief]);
        node.AwaitEnd(jobs[1]);

        Assert.Equal(5, local.AssertSameBits(Brief, node.Home[Output]).Select(leg => leg.SlurmJobId).Distinct().Count());
    }

    [SkippableFact]
    public void The_merge_of_a_failed_array_does_not_wait_for_ever()
    {
        using LoginNode node = cluster.LogIn();

        string[] jobs = node.Submit(Shipped("array-and-merge.sh"), "2", "no such job.json");
        node.AwaitEnd(jobs[1], "CANCELLED");

        Assert.Contains("no such job file", node.Logs);
    }

    [SkippableFact]
    public void Doctor_checks_the_ranks_that_srun_starts()
    {
        using LoginNode node = cluster.LogIn();

        Assert.Contains(
            "2 ranks answered",
            node.Run("srun", "--nodes=2", "--mpi=pmix", Workspace.Executable, "doctor").Succeeds().Output
        );
        Assert.Contains("--mpi=pmi2", node.Run("srun", "--nodes=2", "--mpi=none", Workspace.Executable, "doctor").Exits(1).Error);
    }
}
