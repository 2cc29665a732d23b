namespace SpinningTop.Kernels.Tallies;

/// <summary>
/// Keeps the memory of a job with very many samples near what is in use. Its tallies and messages take hundreds of megabytes
/// each, and left to itself the runtime would keep the dead ones until they outweighed the live.
/// </summary>
internal static class LargeArrays
{
    /// <summary>A collection takes about a millisecond, which is little beside filling this much.</summary>
    public const int LeastBytes = 16 << 20;

    /// <summary>Called before so many bytes are filled. If they are many, it returns all dead memory to the system.</summary>
    public static void MakeRoom(long bytes)
    {
        if (bytes >= LeastBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    /// <summary>What an action writes. It runs twice, first to be measured: a growing buffer takes thrice the room.</summary>
    public static byte[] Written(Action<BinaryWriter> write)
    {
        using var counter = new ByteCounter();
        write(new BinaryWriter(counter));
        MakeRoom(counter.Count);
        byte[] bytes = GC.AllocateUninitializedArray<byte>(counter.Count);
        write(new BinaryWriter(new MemoryStream(bytes)));
        return bytes;
    }

    private sealed class ByteCounter : MemoryStream
    {
        public int Count { get; private set; }

        public override void Write(ReadOnlySpan<byte> buffer) => Count = checked(Count + buffer.Length);

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void WriteByte(byte value) => Write([value]);
    }
}
