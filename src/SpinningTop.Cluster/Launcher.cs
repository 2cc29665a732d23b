namespace SpinningTop.Cluster;

/// <summary>The two binary interfaces of MPI. A program built for one crashes on the other.</summary>
public enum MpiFamily
{
    /// <summary>MPICH, Intel MPI, Cray MPICH and MVAPICH.</summary>
    Mpich,

    OpenMpi,
}

/// <summary>What started this process, as its environment tells before any MPI library is loaded.</summary>
/// <param name="Family">The libraries that can talk to this launcher, or null if none can or none is needed.</param>
/// <param name="Size">The number of processes started, or null if the launcher does not say.</param>
/// <param name="LocalRank">The index of this process among those on its node.</param>
public sealed record Launcher(string Name, MpiFamily? Family, int Rank, int? Size, int LocalRank)
{
    private const string Hydra = "MPICH's mpiexec";

    public static Launcher None { get; } = new("none", null, 0, 1, 0);

    /// <summary>Once MPICH's mpiexec has passed a signal on, it exits 0 whatever the ranks do, unless one of them aborts.</summary>
    public bool WillForgetStatus => Name == Hydra && StopSignal.Received is not null;

    public static Launcher Detect() => Detect(Environment.GetEnvironmentVariable);

    internal static Launcher Detect(Func<string, string?> environment)
    {
        int? Number(string name) => int.TryParse(environment(name), out int value) && value >= 0 ? value : null;

        if (environment(MpiLibrary.Variable) == "none")
        {
            return None;
        }

        // An mpiexec inside a Slurm job starts its daemons with srun, so Slurm's variables count the daemons: look at them last.
        if (Number("OMPI_COMM_WORLD_SIZE") is int size)
        {
            int rank = Number("OMPI_COMM_WORLD_RANK") ?? 0;
            return new("Open MPI's mpiexec", MpiFamily.OpenMpi, rank, size, Number("OMPI_COMM_WORLD_LOCAL_RANK") ?? rank);
        }

        int? tasks = Number("SLURM_STEP_NUM_TASKS"), pmiRank = Number("PMI_RANK") ?? Number("PMI_ID");
        if (Number("MPI_LOCALRANKID") is int localRank && pmiRank is not null)
        {
            return new(Hydra, MpiFamily.Mpich, pmiRank.Value, Number("PMI_SIZE"), localRank);
        }

        // One task needs no MPI, even where the site has every srun offer it, as in an interactive shell.
        if (tasks == 1 && Number("PMI_SIZE") is null or 1)
        {
            return None;
        }

        int? slurmLocalRank = Number("SLURM_LOCALID");
        if (Number("PMI_SIZE") is int pmiSize)
        {
            string name = tasks is null ? "a PMI launcher" : "srun --mpi=pmi2";
            return new(name, MpiFamily.Mpich, pmiRank ?? 0, pmiSize, slurmLocalRank ?? pmiRank ?? 0);
        }

        if (Number("PMIX_RANK") is int pmixRank)
        {
            return new(tasks is null ? "a PMIx launcher" : "srun --mpi=pmix", MpiFamily.OpenMpi, pmixRank, tasks, slurmLocalRank ?? pmixRank);
        }

        return tasks > 1 ? new("srun --mpi=none", null, Number("SLURM_PROCID") ?? 0, tasks, slurmLocalRank ?? 0) : None;
    }
}
