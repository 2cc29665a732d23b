using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Cluster.Messages;

/// <summary>
/// The first byte of every message. Those with a number are also stored in checkpoints and parts, and must keep it.
/// </summary>
internal enum MessageKind : byte
{
    /// <summary>To rank 0: a <see cref="ResultBatch"/>.</summary>
    Results = 1,

    /// <summary>To rank 0: a <see cref="Messages.Fragment"/>.</summary>
    Fragment = 2,

    /// <summary>To rank 0: a <see cref="PausedLeaf"/>.</summary>
    Paused = 3,

    /// <summary>To rank 0: a <see cref="WorkRequest"/>.</summary>
    Request,

    /// <summary>Either way, as a sign of life. To rank 0 it carries the steps that the rank has taken.</summary>
    Heartbeat,

    /// <summary>To rank 0: the name of a signal that the rank has received.</summary>
    Signalled,

    /// <summary>To rank 0: a <see cref="Failure"/>.</summary>
    Failed,

    /// <summary>To rank 0, in answer to <see cref="Stop"/>: the steps taken. It is the last message of that rank.</summary>
    Idle,

    /// <summary>From rank 0: the job and its particles.</summary>
    Start,

    /// <summary>From rank 0: a <see cref="WorkUnit"/>.</summary>
    Unit,

    /// <summary>From rank 0: hand in everything.</summary>
    Stop,

    /// <summary>From rank 0, once every rank is idle: leave. It is the last message to that rank.</summary>
    Dismiss,

    /// <summary>Only ever stored: see <see cref="Checkpoints.NumericsMarks"/>.</summary>
    Numerics = 100,

    /// <summary>Only in a journal: see <see cref="Checkpoints.JournalLabel"/>.</summary>
    Label = 101,

    /// <summary>Only in a journal: the <see cref="Storage.Source"/> of the points before it.</summary>
    Source = 102,
}

internal static class Message
{
    public static MessageKind KindOf(byte[] message) => (MessageKind)message[0];

    /// <param name="write">It is called twice, and must write as much each time.</param>
    public static byte[] Of(MessageKind kind, Action<BinaryWriter>? write = null) =>
        LargeArrays.Written(writer =>
        {
            writer.Write((byte)kind);
            write?.Invoke(writer);
        });

    /// <summary>Reads what follows the kind. The reader holds nothing that needs disposing.</summary>
    public static BinaryReader Open(byte[] message) => new(new MemoryStream(message, 1, message.Length - 1));

    public static void WriteBlock(this BinaryWriter writer, byte[] bytes)
    {
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }

    public static byte[] ReadBlock(this BinaryReader reader) => reader.ReadBytes(reader.ReadInt32());
}
