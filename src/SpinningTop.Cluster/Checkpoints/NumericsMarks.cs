using SpinningTop.Cluster.Messages;
using SpinningTop.Kernels;

namespace SpinningTop.Cluster.Checkpoints;

/// <summary>
/// A journal or a part can hold the work of several versions. A mark among its messages names the numerics of those that
/// follow; before any mark they are the first. One object reads a sequence and then continues it.
/// </summary>
internal sealed class NumericsMarks
{
    private int numerics = NumericsHistory.FirstVersion;

    public IEnumerable<StoredMessage> Read(IEnumerable<byte[]> frames)
    {
        foreach (byte[] frame in frames)
        {
            if (Message.KindOf(frame) == MessageKind.Numerics)
            {
                numerics = Message.Open(frame).ReadInt32();
            }
            else if (Message.KindOf(frame) < MessageKind.Numerics)
            {
                yield return new(frame, numerics);
            }
        }
    }

    public void Write(StoredMessage message, Action<byte[]> write)
    {
        if (message.Numerics != numerics)
        {
            numerics = message.Numerics;
            write(Message.Of(MessageKind.Numerics, writer => writer.Write(numerics)));
        }

        write(message.Bytes);
    }
}
