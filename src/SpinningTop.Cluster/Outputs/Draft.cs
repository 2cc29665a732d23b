using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Jobs;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Outputs;

/// <summary>An output while its points arrive. Disposing of it before it is complete leaves no file.</summary>
internal abstract class Draft(Job job) : IDisposable
{
    private const int MostWarnings = 10;

    private readonly double[] result = new double[job.Layout.Size];
    private readonly bool hasObservables = job.Point(0).Observables.Count > 0;

    /// <summary>Those of the first points in the sweep, so that the order of arrival does not matter.</summary>
    private readonly List<PointWarning> warnings = [];

    private readonly OutdatedPoints outdated = new(job);
    private readonly AccuracyWarnings accuracy = new(job);
    private long warnedPoints;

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
        List<string> texts = job.MissedAccuracy(point, values) is { } miss ? [Located(point, miss)] : [];
        foreach (Observable observable in hasObservables ? job.Point(point).Observables : [])
        {
            if (observable.Warning(job.Layout, values) is { } text)
            {
                texts.Add(Located(point, text));
            }
        }

        if (texts.Count > 0)
        {
            warnedPoints++;
            warnings.Insert(warnings.FindLastIndex(other => other.Point < point) + 1, new(point, texts));
            warnings.RemoveRange(Math.Min(warnings.Count, MostWarnings), Math.Max(0, warnings.Count - MostWarnings));
        }
    }

    public List<string> PointWarnings()
    {
        List<string> texts = [.. outdated.Warnings(), .. accuracy.Warnings(), .. warnings.SelectMany(warning => warning.Texts)];
        return warnedPoints > MostWarnings ? [.. texts, $"{warnedPoints - MostWarnings} more points have such warnings."] : texts;
    }

    /// <summary>Gives the file its final name.</summary>
    public void Complete(Ledger ledger, IReadOnlyList<Leg> legs)
    {
        string[] allWarnings = [.. job.Warnings, .. PointWarnings()];
        using var progress = Progress.Begin("Bringing the output to the disk");
        Complete(ledger, legs, allWarnings);
    }

    public abstract void Dispose();

    protected abstract void Complete(Ledger ledger, IReadOnlyList<Leg> legs, IReadOnlyList<string> allWarnings);

    private string Located(long point, string text) => job.Axes.Count == 0 ? text : $"at {job.Describe(point)}: {text}";

    private sealed record PointWarning(long Point, List<string> Texts);
}
