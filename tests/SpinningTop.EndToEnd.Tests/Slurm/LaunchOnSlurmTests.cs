using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Slurm;

/// <summary>Which launcher spintop sees, when Slurm's variables are inherited or come from an unusual plug-in.</summary>
[Collection(nameof(OnSlurm))]
public sealed class LaunchOnSlurmTests(SlurmCluster cluster)
{
    private const string Serial = "launcher     none.",
        Parallel = "2 ranks answered";

    [SkippableFact]
    public void An_interactive_shell_runs_one_rank_and_what_it_starts_or_submits_does_not_inherit_its_step()
    {
        using LoginNode node = cluster.LogIn();
        node.Home.Write(
            "batch.sh",
            """
            #!/bin/bash
            "$SPINTOP" doctor >in-batch
            srun --mpi=pmix "$SPINTOP" doctor >batch-step
            """
        );
        node.Home.Write(
            "typed.sh",
            """
            "$SPINTOP" doctor >typed
            srun --overlap --mpi=pmi2 "$SPINTOP" doctor >typed-step
            sbatch --parsable --nodes=2 batch.sh >job
            """
        );

        // The first task gets a shell with job control, and the second ends at once, as under `--pty bash`.
        InTerminal(node, "srun --nodes=2 --mpi=pmi2 --pty bash -c '[ ! -t 0 ] || exec bash --norc -i typed.sh'");
        node.AwaitEnd(File.ReadAllText(node.Home["job"]).Trim());

        Assert.All(["typed", "in-batch"], name => Assert.Contains(Serial, File.ReadAllText(node.Home[name])));
        Assert.All(["typed-step", "batch-step"], name => Assert.Contains(Parallel, File.ReadAllText(node.Home[name])));
    }

    [SkippableFact]
    public void A_program_that_srun_starts_in_a_terminal_is_still_parallel()
    {
        using LoginNode node = cluster.LogIn();

        Assert.Contains(Parallel, InTerminal(node, """srun --nodes=2 --mpi=pmi2 --pty "$SPINTOP" doctor""").Output);
    }

    /// <summary>Only Cray's own MPICH speaks this protocol, so the one here must be found not to see the other rank.</summary>
    [SkippableFact]
    public void The_plug_in_of_a_Cray_is_given_the_MPICH_family()
    {
        using LoginNode node = cluster.LogIn();

        Outcome outcome = node.Run("srun", "--nodes=2", "--mpi=cray_shasta", Workspace.Executable, "doctor").Exits(1);

        Assert.Contains("srun --mpi=cray_shasta started 2 ranks, but MPICH", outcome.Error);
    }

    private static Outcome InTerminal(LoginNode node, string command) =>
        node.Run("/usr/bin/python3", "-c", "import pty, sys; pty.spawn(['sh', '-c', sys.argv[1]])", command).Succeeds();
}
