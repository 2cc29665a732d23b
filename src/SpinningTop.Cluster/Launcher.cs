using System.ComponentModel;
using SpinningTop.Cluster.Hosts;

namespace SpinningTop.Cluster;

/// <summary>The two binary interfaces of MPI. A program built for one crashes on the other.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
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
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Launcher(string Name, MpiFamily? Family, int Rank, int? Size, int LocalRank)
{
    private const string Hydra = "MPICH's mpiexec";

    public static Launcher None { get; } = new("none", null, 0, 1, 0);

    /// <summary>
    /// Once MPICH's mpiexec has passed a signal on, it exits 0 whatever the ranks do, unless one of them aborts.
    /// </summary>
    public bool WillForgetStatus => Name == Hydra && StopSignal.Received is not null;

    /// <summary>Whether the launcher speaks PMIx, for which the MPICH family can be built too.</summary>
    internal bool OffersPmix { get; private init; }

    public static Launcher Detect() => Detect(Environment.GetEnvironmentVariable);

    internal static Launcher Detect(Func<string, string?> environment)
    {
        int? Number(string name) => Parse(environment(name));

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

        int? pmiRank = Number("PMI_RANK") ?? Number("PMI_ID");
        if (Number("MPI_LOCALRANKID") is int localRank && pmiRank is not null)
        {
            return new(Hydra, MpiFamily.Mpich, pmiRank.Value, Number("PMI_SIZE"), localRank);
        }

        var step = new SlurmStep(environment);
        return step.IsTypedCommand ? None : DetectByProtocol(step, Number);
    }

    /// <summary>What to try when a library does not see the ranks that this launcher started.</summary>
    internal string Remedy(string libraryVersion, bool libraryHasPmix)
    {
        if (Name.StartsWith("srun", StringComparison.Ordinal) && libraryVersion.Contains("Intel"))
        {
            string client = OffersPmix ? "libpmix.so" : "Slurm's libpmi2.so";
            return $"Under srun, Intel MPI needs I_MPI_PMI_LIBRARY: set it to the path of {client}.";
        }

        // Ubuntu 24.04's MPICH does this (github.com/pmodels/mpich, report 7064).
        return Family == MpiFamily.Mpich && libraryVersion.StartsWith("MPICH", StringComparison.Ordinal) && libraryHasPmix
            ? "This MPICH is built for PMIx, as that of Ubuntu 24.04 is, and even its own mpiexec cannot start it. "
                + "Use srun --mpi=pmix, or Open MPI."
            : "Use the mpiexec that belongs to this library, "
                + $"or set {MpiLibrary.Variable} to the library that belongs to this launcher.";
    }

    private static int? Parse(string? text) => int.TryParse(text, out int value) && value >= 0 ? value : null;

    private static Launcher DetectByProtocol(SlurmStep step, Func<string, int?> number)
    {
        int? tasks = step.IsBatchCommand ? null : number("SLURM_STEP_NUM_TASKS"),
            pmiSize = number("PMI_SIZE");
        if (step.IsAnother("PMI_JOBID") || (pmiSize == 1 && tasks > 1))
        {
            pmiSize = null;
        }

        // One task needs no MPI, even where the site has every srun offer it.
        if (tasks == 1 && pmiSize is null or 1)
        {
            return None;
        }

        Launcher Speaking(string protocol, string plugin, MpiFamily? family, int rank, int? size) =>
            new(
                tasks is null ? $"a {protocol} launcher" : $"srun --mpi={plugin}",
                family,
                rank,
                size,
                number("PALS_LOCAL_RANKID") ?? number("SLURM_LOCALID") ?? rank
            );

        int? palsRank = step.IsAnother("PALS_APID") ? null : number("PALS_RANKID");
        int? pmixRank = step.IsAnother("PMIX_NAMESPACE", "slurm.pmix.") ? null : number("PMIX_RANK");
        return (pmiSize, pmixRank, palsRank) switch
        {
            (not null, _, null) => Speaking("PMI", "pmi2", MpiFamily.Mpich, number("PMI_RANK") ?? number("PMI_ID") ?? 0, pmiSize),
            (null, int rank, _) => Speaking("PMIx", "pmix", MpiFamily.OpenMpi, rank, tasks) with { OffersPmix = true },
            (_, _, int rank) => Speaking("Cray PALS", "cray_shasta", MpiFamily.Mpich, rank, pmiSize ?? tasks),
            _ => tasks > 1 ? Speaking("", "none", null, number("SLURM_PROCID") ?? 0, tasks) : None,
        };
    }
}
