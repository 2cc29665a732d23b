namespace SpinningTop.Cluster.Tests;

public sealed class LauncherTests
{
    [Theory]
    [InlineData("", null, 0, 1)]
    [InlineData("SLURM_NTASKS=8 SLURM_PROCID=0", null, 0, 1)]
    [InlineData("SLURM_STEP_NUM_TASKS=1 PMIX_RANK=0", null, 0, 1)]
    [InlineData("SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=3", null, 3, 4)]
    [InlineData("SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=3 PMIX_RANK=3 SPINTOP_MPI=none", null, 0, 1)]
    [InlineData("SLURM_STEP_NUM_TASKS=4 PMIX_RANK=3", MpiFamily.OpenMpi, 3, 4)]
    [InlineData("SLURM_STEP_NUM_TASKS=4 PMI_SIZE=4 PMI_RANK=2", MpiFamily.Mpich, 2, 4)]
    [InlineData("SLURM_STEP_NUM_TASKS=1 OMPI_COMM_WORLD_SIZE=6 OMPI_COMM_WORLD_RANK=5 PMIX_RANK=5", MpiFamily.OpenMpi, 5, 6)]
    [InlineData("SLURM_STEP_NUM_TASKS=1 PMI_SIZE=6 PMI_RANK=5 MPI_LOCALRANKID=1", MpiFamily.Mpich, 5, 6)]
    [InlineData("PMI_ID=5 MPI_LOCALRANKID=1", MpiFamily.Mpich, 5, null)]
    [InlineData("PALS_RANKID=5 PALS_LOCAL_RANKID=1", MpiFamily.Mpich, 5, null)]
    [InlineData("PALS_RANKID=5 PMI_RANK=5 PMI_SIZE=6", MpiFamily.Mpich, 5, 6)]
    [InlineData("SLURM_STEP_NUM_TASKS=4 PALS_RANKID=3 PALS_APID=7.0 SLURM_JOB_ID=7 SLURM_STEP_ID=0", MpiFamily.Mpich, 3, 4)]
    [InlineData("SLURM_STEP_NUM_TASKS=4 PMIX_RANK=3 PMI_SIZE=1 PMI_RANK=0", MpiFamily.OpenMpi, 3, 4)]
    [InlineData("SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=3 PMI_SIZE=4 PMI_JOBID=7.0 SLURM_JOB_ID=7 SLURM_STEP_ID=1", null, 3, 4)]
    [InlineData("SLURM_STEP_NUM_TASKS=1 PMI_SIZE=4 PMI_JOBID=6.0 SLURM_JOB_ID=7 SLURM_STEP_ID=0", null, 0, 1)]
    [InlineData("PMIX_RANK=0 PMIX_NAMESPACE=slurm.pmix.6.0 PALS_RANKID=0 PALS_APID=6.0 SLURM_JOB_ID=7", null, 0, 1)]
    [InlineData("SLURM_PTY_PORT=40405 SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0 PMI_SIZE=4", null, 0, 1)]
    [InlineData("SLURM_PTY_PORT=40405 SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=3 PMIX_RANK=3", MpiFamily.OpenMpi, 3, 4)]
    public void The_innermost_launcher_decides(string variables, MpiFamily? family, int rank, int? size)
    {
        Launcher launcher = Detect(variables);

        Assert.Equal((family, rank, size), (launcher.Family, launcher.Rank, launcher.Size));
    }

    [Theory]
    [InlineData("SLURM_STEP_NUM_TASKS=4 PMI_SIZE=4", "Intel(R) MPI Library 2021.9 for Linux* OS", false, "I_MPI_PMI_LIBRARY")]
    [InlineData("SLURM_STEP_NUM_TASKS=4 PMIX_RANK=0", "Intel(R) MPI Library 2021.9 for Linux* OS", false, "libpmix.so")]
    [InlineData("PMI_SIZE=4 PMI_RANK=0 MPI_LOCALRANKID=0", "MPICH 4.2.0", true, "Ubuntu 24.04")]
    [InlineData("PMI_SIZE=4 PMI_RANK=0 MPI_LOCALRANKID=0", "Open MPI v4.1.4", true, "Use the mpiexec that belongs")]
    public void A_mismatched_library_gets_its_own_remedy(string variables, string library, bool hasPmix, string remedy) =>
        Assert.Contains(remedy, Detect(variables).Remedy(library, hasPmix));

    [Fact]
    public void Ranks_divide_the_cores_that_they_share()
    {
        static RollCall.Answer Rank(string host, string mask, int cores, int limit = int.MaxValue, int requested = 0) =>
            RollCall.Answer.From(new RollCall.Answer(new(host, requested, "512", ""), mask, cores, limit).ToBytes());

        RankInfo[] ranks = RollCall.DivideCores([
            Rank("unbound", "FF", 8),
            Rank("unbound", "FF", 8),
            Rank("unbound", "FF", 8),
            Rank("bound", "0F", 4),
            Rank("bound", "F0", 4),
            Rank("oversubscribed", "01", 1),
            Rank("oversubscribed", "01", 1),
            Rank("granted less", "FF", 8, limit: 2),
            Rank("asked for more", "03", 2, limit: 2, requested: 5),
        ]);

        Assert.Equal([3, 3, 2, 4, 4, 1, 1, 2, 5], ranks.Select(rank => rank.Threads));
    }

    private static Launcher Detect(string variables) =>
        Launcher.Detect(
            variables
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(variable => variable.Split('='))
                .ToDictionary(pair => pair[0], pair => pair[1])
                .GetValueOrDefault
        );
}
