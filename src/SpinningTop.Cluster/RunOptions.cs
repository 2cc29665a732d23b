using System.ComponentModel;
using SpinningTop.Jobs;
using SpinningTop.Kernels;

namespace SpinningTop.Cluster;

/// <summary>What to run, and how. Only the job and the part bear on the results.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record RunOptions(JobSource Job, string Output)
{
    public const double DefaultCheckpointSeconds = 300,
        DefaultRankTimeoutSeconds = 300;

    public Part? Part { get; init; }

    /// <summary>Earlier results whose points are copied rather than computed.</summary>
    internal IReadOnlyList<string> Reuse { get; init; } = [];

    public bool Overwrite { get; init; }

    /// <summary>On each rank; null to share out the cores.</summary>
    public int? Threads { get; init; }

    public SimdWidth Width { get; init; } = SimdWidth.Best;

    public TimeSpan? MaxTime { get; init; }

    /// <summary>The most work that a killed run may lose.</summary>
    public double CheckpointSeconds { get; init; } = DefaultCheckpointSeconds;

    /// <summary>A rank that is silent for this long is taken for dead.</summary>
    public double RankTimeoutSeconds { get; init; } = DefaultRankTimeoutSeconds;

    /// <summary>For the provenance.</summary>
    public string CommandLine { get; init; } = "";

    /// <summary>
    /// Threads hand in their work at least this often, and checkpoints follow at the rest of the interval. A checkpoint
    /// is then at most a slice behind, and the two together stay within the interval without any thread having to wait.
    /// </summary>
    internal double SliceSeconds => CheckpointSeconds / 4;
}
