using SpinningTop.Cluster.Hosts;
using SpinningTop.Jobs;

namespace SpinningTop.Cluster.Tests;

public sealed class MemoryLimitTests
{
    private const string Limits = "/proc/self/limits=Max stack size   8388608   unlimited   bytes\n";

    private static readonly Job ManySamples = Job.FromResolved(
        """
        {
          "particle": { "sphere": { "radius": 1.3 } },
          "fluid": { "temperature": 0.3 },
          "time": { "end": 700, "samples": 1e6 }
        }
        """
    );

    [Theory]
    [InlineData("Slurm's allocation allows 3.15 GB", "SLURM_MEM_PER_NODE=3000")]
    [InlineData("Slurm's allocation allows 2.1 GB", "SLURM_MEM_PER_CPU=500", "SLURM_CPUS_ON_NODE=4")]
    [InlineData("the machine allows 4.1 GB", "/proc/meminfo=MemTotal:        4000000 kB\nMemFree:  100 kB")]
    [InlineData("ulimit -v, of which .NET can use half, allows 4 GB", Limits + "Max address space   8000000000   unlimited")]
    [InlineData("ulimit -d allows 2 GB", Limits + "Max data size   2000000000   3000000000   bytes")]
    [InlineData(
        "the control group allows 1.5 GB",
        "/proc/self/cgroup=0::/job_7/step_0",
        "/sys/fs/cgroup/job_7/step_0/memory.max=max",
        "/sys/fs/cgroup/job_7/memory.max=1500000000"
    )]
    [InlineData(
        "the control group allows 2.5 GB",
        "/proc/self/cgroup=5:cpu:/other\n4:memory:/docker/abc",
        "/sys/fs/cgroup/memory/memory.limit_in_bytes=2500000000"
    )]
    public void A_limit_below_the_estimate_is_named(string named, params string[] system) =>
        Assert.Contains(named, Warning([("a", 2)], system));

    [Fact]
    public void No_limit_is_read_into_words_or_zeros() =>
        Assert.Null(
            Warning(
                [("a", 2)],
                "SLURM_MEM_PER_NODE=0",
                Limits + "Max address space   unlimited   unlimited   bytes",
                "/proc/self/cgroup=4:memory:/\n0::/",
                "/sys/fs/cgroup/memory.max=max",
                "/sys/fs/cgroup/memory/memory.limit_in_bytes=9223372036854771712"
            )
        );

    [Fact]
    public void The_ranks_of_a_node_share_its_memory_but_not_a_ulimit()
    {
        Assert.Null(Warning([("a", 1), ("b", 1)], "SLURM_MEM_PER_NODE=5000"));
        Assert.Contains("the 2 ranks on a may need", Warning([("a", 1), ("a", 1)], "SLURM_MEM_PER_NODE=5000"));
        Assert.Null(Warning([("a", 1), ("a", 1)], Limits + "Max data size   5000000000   unlimited   bytes"));
    }

    [Fact]
    public void A_million_samples_are_estimated_at_under_five_times_their_result() =>
        Assert.InRange(JobCost.Memory(ManySamples, threads: 2) / ManySamples.ResultBytes, 3, 5);

    /// <param name="ranks">The host and threads of each.</param>
    /// <param name="system">Variables and files, as NAME=CONTENT.</param>
    private static string? Warning((string Host, int Threads)[] ranks, params string[] system)
    {
        var texts = system.Select(entry => entry.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
        return MemoryLimit.Warning(
            ManySamples,
            [.. ranks.Select(rank => new RankInfo(rank.Host, rank.Threads, "", ""))],
            MemoryLimit.Find(texts.GetValueOrDefault, path => texts.GetValueOrDefault(path)?.Split('\n') ?? [])
        );
    }
}
