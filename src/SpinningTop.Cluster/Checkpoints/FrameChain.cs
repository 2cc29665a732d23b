using System.Buffers.Binary;
using System.IO.Hashing;

namespace SpinningTop.Cluster.Checkpoints;

/// <summary>
/// Records in a file, each as its length, its bytes and a 64-bit XXH3 checksum. Each checksum is seeded with the one before,
/// so the last vouches for the whole sequence, and a file can be checked while it is read with little memory.
/// </summary>
internal sealed class FrameChain(Stream stream, ulong seal = 0)
{
    /// <summary>The checksum of the last frame.</summary>
    public ulong Seal { get; private set; } = seal;

    public void Write(byte[] frame)
    {
        Seal = XxHash3.HashToUInt64(frame, (long)Seal);
        stream.Write(BitConverter.GetBytes(frame.Length));
        stream.Write(frame);
        stream.Write(BitConverter.GetBytes(Seal));
    }

    /// <exception cref="InvalidDataException">The frame is cut short or damaged.</exception>
    public byte[] Read()
    {
        Span<byte> word = stackalloc byte[sizeof(ulong)];
        Fill(word[..sizeof(int)]);
        int length = BinaryPrimitives.ReadInt32LittleEndian(word);
        if (length < 0 || (stream.CanSeek && length > stream.Length - stream.Position))
        {
            throw new InvalidDataException("is truncated or damaged");
        }

        byte[] frame = GC.AllocateUninitializedArray<byte>(length);
        Fill(frame);
        Fill(word);
        Seal = XxHash3.HashToUInt64(frame, (long)Seal);
        return Seal == BinaryPrimitives.ReadUInt64LittleEndian(word)
            ? frame
            : throw new InvalidDataException("is damaged: it fails its checksum");
    }

    /// <summary>Marks the end of a sequence, with an empty frame.</summary>
    public void WriteEnd() => Write([]);

    public IEnumerable<byte[]> ReadToEnd()
    {
        while (Read() is { Length: > 0 } frame)
        {
            yield return frame;
        }
    }

    private void Fill(Span<byte> bytes)
    {
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw new InvalidDataException("is truncated");
        }
    }
}
