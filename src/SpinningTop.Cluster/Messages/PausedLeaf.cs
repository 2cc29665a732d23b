using SpinningTop.Cluster.Scheduling;
using SpinningTop.Kernels;

namespace SpinningTop.Cluster.Messages;

/// <summary>A leaf in the middle of its trajectories. It stays in its message, since rank 0 mostly just stores that.</summary>
internal sealed class PausedLeaf
{
    private readonly byte[] message;
    private readonly int stateLength;

    public PausedLeaf(Position position, byte[] state)
        : this(Encode(position, state)) { }

    private PausedLeaf(byte[] message)
    {
        BinaryReader reader = Message.Open(message);
        (this.message, Position) = (message, Position.Read(reader));
        stateLength = reader.ReadInt32();
        Steps = Engine.PausedSteps(reader.ReadBytes(sizeof(double)));
    }

    public Position Position { get; }

    public double Steps { get; }

    public static PausedLeaf From(byte[] message) => new(message);

    public byte[] CopyState() => message[^stateLength..];

    public byte[] ToMessage() => message;

    private static byte[] Encode(Position position, byte[] state) => Message.Of(MessageKind.Paused, writer =>
        {
            position.Write(writer);
            writer.WriteBlock(state);
        });
}
