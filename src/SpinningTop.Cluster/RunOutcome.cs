using System.ComponentModel;

namespace SpinningTop.Cluster;

/// <summary>How a run or a merge has ended, unless it has failed.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract record RunOutcome
{
    private RunOutcome() { }

    /// <summary>The output has been written.</summary>
    /// <param name="Steps">The trajectory-steps of this leg.</param>
    public sealed record Finished(double Steps, double Seconds) : RunOutcome;

    /// <summary>The output already held this job.</summary>
    public sealed record AlreadyFinished : RunOutcome;

    /// <summary>The same command continues.</summary>
    /// <param name="Reason">The signal or option.</param>
    /// <param name="Checkpoint">The file, or null if the run was stopped before it had begun.</param>
    /// <param name="Fraction">How much is done.</param>
    public sealed record Stopped(string Reason, string? Checkpoint = null, double Fraction = 0) : RunOutcome;
}
