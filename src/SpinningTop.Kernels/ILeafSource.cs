using System.ComponentModel;

namespace SpinningTop.Kernels;

/// <summary>One leaf of one sweep point, from its start or from the state in which it was paused.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record LeafTask(long Point, Simulation Simulation, long Leaf, byte[]? State = null);

/// <summary>Feeds an <see cref="Engine"/> and takes what it yields. Every task taken is either finished or paused.</summary>
/// <remarks>A resumed task may come back without its old <see cref="LeafTask.State"/>, which can be large.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILeafSource
{
    /// <summary>
    /// Polled every few milliseconds at most. Once it is true, the engine pauses all that it holds and returns.
    /// </summary>
    bool ShouldPause { get; }

    /// <summary>
    /// The next task, or null when there is none. Deterministic points are taken several at a time, one for each lane.
    /// </summary>
    LeafTask? Next();

    /// <summary>Reports the trajectory-steps done since the last call.</summary>
    void Advanced(long steps);

    void Finished(LeafTask task, Tally tally);

    /// <summary>The state resumes to the same bits at any vector width.</summary>
    void Paused(LeafTask task, byte[] state);
}
