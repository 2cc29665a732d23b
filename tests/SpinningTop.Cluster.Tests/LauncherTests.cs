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
    public void The_innermost_launcher_decides(string variables, MpiFamily? family, int rank, int? size)
    {
        Dictionary<string, string> environment = variables.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(variable => variable.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);

        Launcher launcher = Launcher.Detect(environment.GetValueOrDefault);

        Assert.Equal((family, rank, size), (launcher.Family, launcher.Rank, launcher.Size));
    }

    [Fact]
    public void Ranks_divide_the_cores_that_they_share()
    {
        static RollCall.Answer Rank(string host, string mask, int cores, int limit = int.MaxValue, int requested = 0) =>
            RollCall.Answer.From(new RollCall.Answer(new(host, requested, "512", ""), mask, cores, limit).ToBytes());

        RankInfo[] ranks = RollCall.DivideCores(
        [
            Rank("unbound", "FF", 8), Rank("unbound", "FF", 8), Rank("unbound", "FF", 8),
            Rank("bound", "0F", 4), Rank("bound", "F0", 4),
            Rank("oversubscribed", "01", 1), Rank("oversubscribed", "01", 1),
            Rank("granted less", "FF", 8, limit: 2),
            Rank("asked for more", "03", 2, limit: 2, requested: 5),
        ]);

        Assert.Equal([3, 3, 2, 4, 4, 1, 1, 2, 5], ranks.Select(rank => rank.Threads));
    }
}
