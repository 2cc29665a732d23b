using SpinningTop.Cluster.Hosts;

namespace SpinningTop.Cluster.Messages;

/// <summary>
/// Messages on their way from some threads to one other, whose wake signal it raises. It is full at a few megabytes.
/// </summary>
internal sealed class MessageQueue(WakeSignal wake)
{
    public const int FullBytes = 2 << 20;
    private readonly Queue<byte[]> messages = new();
    private long bytes;

    public bool HasRoom => Volatile.Read(ref bytes) < FullBytes;

    public bool IsEmpty => Volatile.Read(ref bytes) == 0;

    /// <summary>Waits while the queue is full, which slows the computation to the pace of the network and the disk.</summary>
    public void Add(byte[] message)
    {
        lock (messages)
        {
            while (!HasRoom)
            {
                Monitor.Wait(messages);
            }

            messages.Enqueue(message);
            bytes += message.Length;
        }

        wake.Raise();
    }

    public byte[]? TryTake()
    {
        lock (messages)
        {
            if (messages.TryDequeue(out byte[]? message))
            {
                bytes -= message.Length;
                Monitor.PulseAll(messages);
            }

            return message;
        }
    }
}
