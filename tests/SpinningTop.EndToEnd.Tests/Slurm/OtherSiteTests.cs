using SpinningTop.EndToEnd.Tests.Support;
using static SpinningTop.EndToEnd.Tests.Slurm.LocalRuns;
using static SpinningTop.EndToEnd.Tests.Slurm.LoginNode;

namespace SpinningTop.EndToEnd.Tests.Slurm;

/// <summary>The scripts, with Slurm's commands replaced by ones that answer as another site's would.</summary>
public sealed class OtherSiteTests : IDisposable
{
    private readonly Workspace workspace = new();

    public OtherSiteTests()
    {
        workspace.Mock("srun", """echo "srun $* with $SLURM_EXPORT_ENV" """);
        workspace.Mock("scontrol", "echo 'MpiDefault              = cray_shasta'");
        workspace.Mock("scancel", """echo "scancel $*" """);
        foreach (string count in (string[])["NTASKS", "CPUS_PER_TASK", "ARRAY_TASK_ID", "ARRAY_TASK_MIN", "ARRAY_TASK_COUNT"])
        {
            workspace.Variables[$"SLURM_{count}"] = "2";
        }

        (workspace.Variables["SLURM_JOB_ID"], workspace.Variables["SLURM_EXPORT_ENV"]) = ("41", "NONE");
        workspace.Variables["SLURM_MPI_TYPE"] = null;
    }

    [Theory]
    [InlineData("single-node.sbatch", "none")]
    [InlineData("array.sbatch", "none")]
    [InlineData("multi-node.sbatch", "cray_shasta")]
    [InlineData("requeue.sbatch", "cray_shasta")]
    public void A_shipped_script_keeps_the_plug_in_of_a_Cray_and_passes_its_modules_on(string script, string plugin) =>
        Assert.Matches($"^srun --mpi={plugin} .* with ALL$", workspace.Run("bash", Shipped(script)).Succeeds().Output);

    [Theory]
    [InlineData("auto")]
    [InlineData("mpich")]
    public void A_written_script_keeps_the_plug_in_of_a_Cray(string mpi)
    {
        workspace.Write("script", workspace.Spintop(["submit", Job, "--dry-run", "--nodes", "2", "--mpi", mpi, .. Brief]).Output);

        Assert.StartsWith("srun --mpi=cray_shasta ", workspace.Run("bash", "script").Succeeds().Output);
    }

    [Fact]
    public void The_merge_follows_the_array_to_its_cluster()
    {
        workspace.Mock("sbatch", """echo "sbatch $*" >&2; [ "$1" = --parsable ] && echo '41;beta'""");

        Outcome written = workspace.Spintop(["submit", Job, "--parts", "3", .. Brief]).Exits(1);
        Outcome shipped = workspace.Run(Shipped("array-and-merge.sh"), "30%4").Exits(1);

        Assert.All([written, shipped], outcome => Assert.Contains("--dependency=afterok:41 --clusters=beta", outcome.Error));
        Assert.Contains("scancel --clusters=beta 41\n", written.Output);
        Assert.Contains("--array=0-29%4 ", shipped.Error);
    }

    [Fact]
    public void A_limit_on_the_tasks_of_an_array_counts_as_well_as_that_on_their_numbers()
    {
        workspace.Mock("sbatch", "exit 1");
        workspace.Mock("scontrol", "echo 'MaxArraySize = 100001'; echo 'SchedulerParameters = max_array_tasks=200,defer'");

        Assert.Contains("at most 200 tasks", workspace.Spintop(["submit", Job, "--parts", "201", .. Brief]).Exits(1).Error);
    }

    public void Dispose() => workspace.Dispose();
}
