using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Outputs;

/// <summary>An output while its points arrive. Disposing of it before it is complete leaves no file.</summary>
internal abstract class Draft(Job job) : IDisposable
{
    private readonly double[] result = new double[job.Layout.Size];
    private readonly OutdatedPoints outdated = new(job);
    private readonly AccuracyWarnings accuracy = new(job);
    private readonly StatisticWarnings statistics = new(job);

    /// <summary>Takes a message of results.</summary>
    public virtual void Write(StoredMessage message)
    {
        var batch = new ResultBatch(message.Upgraded(job), result.Length);
        for (int n = 0; n < batch.Count; n++)
        {
            batch.CopyResult(n, result);
            Write(batch.Point(n), result);
            NoteNumerics(batch.Point(n), message.Numerics);
        }
    }

    public void NoteNumerics(long point, int numerics) => outdated.Note(point, numerics);

    public virtual void Write(long point, double[] values)
    {
        accuracy.Note(point, values);
        statistics.Note(point, values);
    }

    public List<string> PointWarnings() => [.. outdated.Warnings(), .. accuracy.Warnings(), .. statistics.Warnings()];

    /// <summary>Gives the file its final name.</summary>
    public void Complete(Ledger ledger, IReadOnlyList<Leg> legs)
    {
        string[] allWarnings = [.. job.Warnings, .. PointWarnings()];
        using var progress = Progress.Begin("Bringing the output to the disk");
        Complete(ledger, legs, allWarnings);
    }

    public abstract void Dispose();

    protected abstract void Complete(Ledger ledger, IReadOnlyList<Leg> legs, IReadOnlyList<string> allWarnings);
}
