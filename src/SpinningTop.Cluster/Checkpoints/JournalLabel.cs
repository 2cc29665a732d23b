using SpinningTop.Cluster.Messages;
using SpinningTop.Jobs;
using SpinningTop.Storage;
using SpinningTop.Storage.Format;

namespace SpinningTop.Cluster.Checkpoints;

/// <summary>What each leg writes before its first points, so that the journal can be read without a checkpoint.</summary>
internal static class JournalLabel
{
    /// <param name="isFirst">The job is resolved at a journal's first points, so later labels leave out the particles.</param>
    public static byte[] Of(Job job, IReadOnlyList<Leg> legs, bool isFirst)
    {
        (byte[] particles, Provenance provenance) = (isFirst ? job.Particles.Export() : [], Provenance.Current(legs));
        return Message.Of(MessageKind.Label, writer =>
        {
            writer.Write(job.ResolvedJson);
            writer.WriteBlock(particles);
            provenance.Write(writer);
            writer.Write(job.Description);
        });
    }

    public static OutputHead Read(byte[] message)
    {
        BinaryReader reader = Message.Open(message);
        return new(reader.ReadString(), reader.ReadBlock(), Provenance.Read(reader)) { Description = reader.ReadString() };
    }
}
