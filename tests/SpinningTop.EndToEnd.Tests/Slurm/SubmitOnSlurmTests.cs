using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;
using static SpinningTop.EndToEnd.Tests.Slurm.LocalRuns;

namespace SpinningTop.EndToEnd.Tests.Slurm;

[Collection(nameof(OnSlurm))]
public sealed class SubmitOnSlurmTests(SlurmCluster cluster, LocalRuns local)
{
    private static readonly string[] Submit = [Workspace.Executable, "submit"];

    [SkippableTheory]
    [InlineData("openmpi", "Open MPI")]
    [InlineData("mpich", "MPICH")]
    public void A_shipped_profile_chooses_the_library_and_a_finished_job_is_not_queued_again(string profile, string library)
    {
        using LoginNode node = cluster.LogIn();
        string[] command =
        [
            .. Submit,
            Job,
            "--profile",
            profile,
            "--nodes",
            "2",
            "--threads",
            "2",
            "--partition",
            "short",
            .. Brief,
        ];

        string job = node.Submit(command).Single();
        node.AwaitEnd(job);

        Leg leg = Assert.Single(local.AssertSameBits(Brief, node.Home["concho-spiral.h5"]));
        Assert.Equal((2, 2, job), (leg.Ranks, leg.Threads, leg.SlurmJobId));
        Assert.StartsWith(library, leg.MpiLibrary);
        Assert.Equal("short", node.Field(job, "Partition"));
        Assert.Empty(node.Submit(command));
    }

    [SkippableFact]
    public void A_submitted_job_reuses_points_and_keeps_its_description()
    {
        using LoginNode node = cluster.LogIn();
        node.Home.Spintop(["run", Job, "-o", "old one.h5", "--set", "sweep.0.values=[0.1,0.3]", .. Brief]).Succeeds();

        string job = node.Submit([
                .. Submit,
                Job,
                "--reuse",
                "old one.h5",
                "--set",
                "description=$(two) more\nEND_OF_JOB",
                .. Brief,
            ])
            .Single();
        node.AwaitEnd(job);

        local.AssertSameBits(Brief, node.Home["concho-spiral.h5"]);
        using ResultFile result = ResultFile.Open(node.Home["concho-spiral.h5"]);
        Assert.Equal((2, "$(two) more\nEND_OF_JOB"), (result.Sources.Single().Points, result.Description));
    }

    [SkippableTheory]
    [InlineData("1")]
    [InlineData("2")]
    public void Names_stay_text_and_later_edits_do_not_reach_the_job(string parts)
    {
        const string Odd = "a 'b' \"c\" $(touch ran) `touch ran` \\ %j #d *ü";
        const string Name = Odd + "\n#SBATCH --nodes=9\nEND_OF_ARRAY\ntouch ran";
        using LoginNode node = cluster.LogIn();
        node.Home.Write(Name + ".json", File.ReadAllText(Job));

        // The variable is inherited by the batch job, where it would win over the job file although it lost to --set.
        node.Home.Variables["SPINTOP_ENSEMBLE__TRAJECTORIES"] = "7";
        string[] jobs = node.Submit([
            .. Submit,
            Name + ".json",
            "--parts",
            parts,
            "--sbatch=--hold",
            $"--sbatch=--comment={Odd}",
            .. Brief,
        ]);
        File.Delete(node.Home[Name + ".json"]);
        node.Run("scontrol", "release", string.Join(',', jobs)).Succeeds();
        node.AwaitEnd(jobs[^1]);

        local.AssertSameBits(Brief, node.Home[Name + ".h5"]);
        Assert.StartsWith(Name.Replace('\n', '?'), node.Field(jobs[^1], "Name"));
        Assert.Equal(Odd, node.Field(jobs[^1], "Comment"));
        Assert.False(File.Exists(node.Home["ran"]));
    }

    [SkippableFact]
    public void The_last_task_of_an_array_requeues_only_itself_and_the_merge_waits_for_it()
    {
        using LoginNode node = cluster.LogIn();

        string[] jobs = node.Submit([.. Submit, Job, "-o", "out.h5", "--parts", "2", .. Lengthy]);
        node.AwaitStart("Running part 1/2");
        node.Run("scancel", "--signal=USR1", $"{jobs[0]}_1").Succeeds();
        node.AwaitEnd(jobs[1]);

        Assert.Equal(3, local.AssertSameBits(Lengthy, node.Home["out.h5"]).Count);
        Assert.Equal(("0", "1"), (node.Field($"{jobs[0]}_0", "RestartCnt"), node.Field($"{jobs[0]}_1", "RestartCnt")));
    }

    [SkippableFact]
    public void Under_mpiexec_a_job_stops_before_its_limit_and_requeues_no_more_often_than_allowed()
    {
        using LoginNode node = cluster.LogIn();
        string[] layout =
        [
            "--mpi",
            "mpiexec",
            "--ranks-per-node",
            "2",
            "--time",
            "00:05:00",
            "--margin",
            "00:04:59",
            "--requeues",
            "1",
        ];

        string job = node.Submit([.. Submit, Job, "-o", "out.h5", .. layout, .. Endless]).Single();
        node.AwaitEnd(job, "FAILED");

        Assert.Equal("1", node.Field(job, "RestartCnt"));
        Assert.Contains("ExitCode=75:0", node.Run("scontrol", "show", "job", job).Output);
        Assert.Equal(2, node.Logs.AsSpan().Count("Run the same command again"));
    }

    [SkippableFact]
    public void A_throttled_array_keeps_its_variables_when_sbatch_exports_nothing()
    {
        using LoginNode node = cluster.LogIn();
        string? configuration = node.Home.Variables["SLURM_CONF"];
        string variables = $"slurm.variables=[\"SLURM_CONF={configuration}\", \"SPINTOP_HDF5=/from/the/profile\"]";
        string[] request = ["--parts", "2", "--parts-at-once", "1", "--sbatch=--export=NONE", "--sbatch=--hold"];

        string[] jobs = node.Submit([.. Submit, Job, .. request, "--set", variables, .. Brief]);
        Assert.Contains("ArrayTaskThrottle=1", node.Run("scontrol", "show", "job", jobs[0]).Output);
        node.Run("scontrol", "release", jobs[0]).Succeeds();
        node.AwaitEnd(jobs[0], "FAILED");

        Assert.Contains("SPINTOP_HDF5 is '/from/the/profile'", node.Logs);
    }

    [SkippableFact]
    public void An_array_above_the_limit_of_the_site_is_told_that_limit()
    {
        using LoginNode node = cluster.LogIn();

        Assert.Contains("at most 1001 tasks", node.Run([.. Submit, Job, "--parts", "1002", .. Brief]).Exits(1).Error);
        Assert.Contains("MaxArraySize", node.Run(LoginNode.Shipped("array-and-merge.sh"), "1002").Exits(1).Error);
    }

    [SkippableFact]
    public void A_refusal_by_Slurm_is_passed_on()
    {
        using LoginNode node = cluster.LogIn();

        Outcome outcome = node.Run([.. Submit, Job, "--partition", "nowhere"]).Exits(1);

        Assert.Contains("invalid partition", outcome.Error);
        Assert.Contains("concho-spiral.h5.sbatch", outcome.Error);
    }
}
