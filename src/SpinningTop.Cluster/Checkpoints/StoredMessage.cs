using System.Buffers;
using SpinningTop.Cluster.Messages;
using SpinningTop.Jobs;
using SpinningTop.Kernels;

namespace SpinningTop.Cluster.Checkpoints;

/// <summary>A message as a checkpoint, journal or part holds it, with the version of the numerics that computed it.</summary>
internal sealed record StoredMessage(byte[] Bytes, int Numerics = Engine.NumericsVersion)
{
    public bool IsResults => Message.KindOf(Bytes) == MessageKind.Results;

    /// <summary>The point of a fragment or a paused leaf, which both begin with it.</summary>
    public long Point => Message.Open(Bytes).ReadInt64();

    /// <summary>What has changed for a point since this was computed, or null.</summary>
    public string? ChangeFor(Job job, long point) =>
        Numerics == Engine.NumericsVersion ? null : NumericsHistory.ChangeSince(Numerics, job.Point(point));

    /// <summary>
    /// The message in the form that this version gives it. Results keep their bits, with NaN in the datasets added since.
    /// </summary>
    public byte[] Upgraded(Job job)
    {
        if (Numerics == Engine.NumericsVersion || !IsResults)
        {
            // A tally of the first version ends before the byte that says whether it has a control run.
            return Numerics == NumericsHistory.FirstVersion && Message.KindOf(Bytes) == MessageKind.Fragment
                ? [.. Bytes, 0]
                : Bytes;
        }

        var stored = new double[job.Layout.QuantitiesOf(Numerics).Sum(quantity => quantity.Size)];
        var batch = new ResultBatch(Bytes, stored.Length);
        var upgraded = new ArrayBufferWriter<byte>();
        for (int n = 0; n < batch.Count; n++)
        {
            batch.CopyResult(n, stored);
            ResultBatch.Append(upgraded, batch.Point(n), batch.Steps(n), job.Layout.Upgrade(stored, Numerics));
        }

        return upgraded.WrittenSpan.ToArray();
    }
}
