using System.Buffers;
using System.Runtime.InteropServices;
using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Cluster.Messages;

/// <summary>A message of finished points, read in place: for each its index, its trajectory-steps and its result.</summary>
/// <param name="pointSize">The number of values in a result.</param>
internal sealed class ResultBatch(byte[] message, long pointSize)
{
    private const int Label = sizeof(long) + sizeof(double);
    private readonly int entryBytes = checked((int)(Label + (pointSize * sizeof(double))));

    public int Count => (message.Length - 1) / entryBytes;

    /// <summary>Whether a job's results are so large that they must be copied as little as possible.</summary>
    public static bool AreLarge(Job job) => job.Layout.Size * sizeof(double) >= LargeArrays.LeastBytes;

    /// <summary>Adds a point to a message that is being built, and starts the message if the buffer is empty.</summary>
    public static void Append(ArrayBufferWriter<byte> batch, long point, double steps, double[] result)
    {
        if (batch.WrittenCount == 0)
        {
            batch.Write([(byte)MessageKind.Results]);
        }

        batch.Write(BitConverter.GetBytes(point));
        batch.Write(BitConverter.GetBytes(steps));
        batch.Write(MemoryMarshal.AsBytes(result.AsSpan()));
    }

    /// <summary>The message with the result of one point, from its whole tally.</summary>
    public static byte[] Of(Job job, Fragment root, int numerics = Engine.NumericsVersion)
    {
        double[] result = PointResult.From(job.Point(root.Point) with { Numerics = numerics }, job.Layout, root.Tally);
        return Message.Of(MessageKind.Results, writer =>
        {
            writer.Write(root.Point);
            writer.Write(root.Steps);
            writer.WriteNumbers(result);
        });
    }

    /// <summary>Yields each point of a message, once its result has been copied into the array.</summary>
    public static IEnumerable<long> Unpack(byte[] message, double[] result)
    {
        var batch = new ResultBatch(message, result.Length);
        for (int n = 0; n < batch.Count; n++)
        {
            batch.CopyResult(n, result);
            yield return batch.Point(n);
        }
    }

    public long Point(int n) => BitConverter.ToInt64(message, Start(n));

    public double Steps(int n) => BitConverter.ToDouble(message, Start(n) + sizeof(long));

    public void CopyResult(int n, double[] result)
    {
        LargeArrays.MakeRoom(entryBytes);
        Buffer.BlockCopy(message, Start(n) + Label, result, 0, entryBytes - Label);
    }

    private int Start(int n) => 1 + (n * entryBytes);
}
