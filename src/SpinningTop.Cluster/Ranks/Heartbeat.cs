using SpinningTop.Cluster.Hosts;

namespace SpinningTop.Cluster.Ranks;

/// <summary>
/// The time by which ranks judge each other's silence; srun lets the others run on when one is killed. It counts only the
/// time spent listening, so that nobody is blamed for a job that Slurm suspended, or for a listener held up by its disk.
/// </summary>
internal sealed class Heartbeat(RunOptions options, int ranks)
{
    private const double LongestTick = 0.25;
    private double lastTick = Clock.Now,
        lastBeat = Clock.Now;

    public double Now { get; private set; }

    /// <summary>Whether it is time for a heartbeat. Rank 0 hears at most 500 a second, unless the timeout demands more.</summary>
    public bool Tick(bool isListening = true)
    {
        double now = Clock.Now;
        Now += isListening ? Math.Min(LongestTick, now - lastTick) : 0;
        lastTick = now;
        bool isDue = now - lastBeat > Math.Min(Math.Max(0.2, ranks / 500.0), options.RankTimeoutSeconds / 5);
        lastBeat = isDue ? now : lastBeat;
        return isDue;
    }

    public bool HasGivenUp(double lastHeard) => Now - lastHeard > options.RankTimeoutSeconds;
}
