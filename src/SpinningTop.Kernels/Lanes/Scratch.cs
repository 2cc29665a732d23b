namespace SpinningTop.Kernels.Lanes;

/// <summary>One thread's working memory, aligned to cache lines. It is reused from point to point, so stepping allocates nothing.</summary>
internal sealed unsafe class Scratch
{
    private const int CacheLine = 64;
    private const int ChunkBytes = 1 << 17;

    private readonly List<byte[]> chunks = [];
    private int chunk;
    private int used;

    /// <summary>Zeroed memory that stays in place until <see cref="Reset"/>, and for as long as this object lives.</summary>
    public T* Take<T>(int count)
        where T : unmanaged => (T*)TakeBytes(count * sizeof(T));

    public void Reset() => (chunk, used) = (0, 0);

    private byte* TakeBytes(int bytes)
    {
        int reserved = bytes + CacheLine;
        while (chunk < chunks.Count && used + reserved > chunks[chunk].Length)
        {
            (chunk, used) = (chunk + 1, 0);
        }

        if (chunk == chunks.Count)
        {
            chunks.Add(GC.AllocateUninitializedArray<byte>(Math.Max(ChunkBytes, reserved), pinned: true));
        }

        Span<byte> taken = chunks[chunk].AsSpan(used, reserved);
        taken.Clear();
        used += reserved;
        fixed (byte* start = taken)
        {
            return (byte*)(((nint)start + CacheLine - 1) & -CacheLine);
        }
    }
}
