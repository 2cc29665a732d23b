using SpinningTop.Cluster.Hosts;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Ranks;

/// <summary>The facts of this start of the program, for the provenance. Each counter is written by one thread only.</summary>
internal sealed class LegLog(RunOptions options)
{
    private readonly DateTime startedUtc = DateTime.UtcNow;

    public double Start { get; } = Clock.Now;

    public IReadOnlyList<RankInfo> Ranks { get; set; } = [];

    public string Library { get; set; } = "";

    public double Steps { get; set; }

    public long Units { get; set; }

    /// <summary>What rank 0 spent on receiving messages, and on cutting and sending units.</summary>
    public double DispatchSeconds { get; set; }

    /// <summary>Of results, tallies and paused leaves.</summary>
    public long Bytes { get; set; }

    /// <summary>What rank 0 spent on merging and writing those bytes.</summary>
    public double RecordSeconds { get; set; }

    public long Checkpoints { get; set; }

    public double CheckpointSeconds { get; set; }

    public Leg ToLeg() =>
        new(
            options.CommandLine,
            startedUtc,
            DateTime.UtcNow,
            [.. Ranks.Select(rank => rank.Host).Distinct()],
            Ranks.Count,
            Ranks[0].Threads,
            string.Join(',', Ranks.Select(rank => rank.Simd).Distinct()),
            Library,
            Environment.GetEnvironmentVariable("SLURM_JOB_ID"),
            Clock.Now - Start,
            Steps
        )
        {
            Costs = new Dictionary<string, double>
            {
                ["units"] = Units,
                ["dispatch_seconds"] = DispatchSeconds,
                ["bytes"] = Bytes,
                ["record_seconds"] = RecordSeconds,
                ["checkpoints"] = Checkpoints,
                ["checkpoint_seconds"] = CheckpointSeconds,
            },
        };
}
