using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Jobs;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Outputs;

/// <summary>
/// A part of a job array: the messages of its finished points, then the tallies of the points that it shares with others.
/// </summary>
internal sealed class PartDraft : Draft
{
    private readonly PartWriter writer;
    private readonly FrameChain frames;
    private readonly NumericsMarks marks = new();

    public PartDraft(string path, Job job, Part part)
        : base(job)
    {
        writer = PartWriter.Create(path, job, part.Index, part.Count);
        frames = new FrameChain(writer);
    }

    public override void Write(StoredMessage message)
    {
        base.Write(message);
        marks.Write(message, frames.Write);
    }

    public override void Dispose() => writer.Dispose();

    protected override void Complete(Ledger ledger, IReadOnlyList<Leg> legs, IReadOnlyList<string> allWarnings)
    {
        ledger.Fragments().ForEach(fragment => marks.Write(new(fragment.ToMessage()), frames.Write));
        frames.WriteEnd();
        writer.Complete(legs, allWarnings);
    }
}
