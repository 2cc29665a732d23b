using SpinningTop.Cluster.Scheduling;
using SpinningTop.Kernels;

namespace SpinningTop.Cluster.Messages;

/// <summary>A leaf in the middle of its trajectories.</summary>
internal sealed record PausedLeaf(Position Position, byte[] State)
{
    public double Steps => Engine.PausedSteps(State);

    public static PausedLeaf From(byte[] message)
    {
        BinaryReader reader = Message.Open(message);
        return new(Position.Read(reader), reader.ReadBlock());
    }

    public byte[] ToMessage() => Message.Of(MessageKind.Paused, writer =>
    {
        Position.Write(writer);
        writer.WriteBlock(State);
    });
}
