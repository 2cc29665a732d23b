using System.Runtime.InteropServices;

namespace SpinningTop.Kernels.Lanes;

/// <summary>
/// One thread's working memory, aligned to cache lines and reused from point to point, so stepping allocates nothing.
/// Kernels hold bare pointers into it, which the garbage collector cannot see. So it is native, and has no finalizer.
/// </summary>
internal sealed unsafe class Scratch : IDisposable
{
    private const int CacheLine = 64;
    private const int ChunkBytes = 1 << 16;

    private readonly List<Chunk> chunks = [];
    private int chunk;
    private int used;

    /// <summary>Zeroed memory that lasts until <see cref="Reset"/> or <see cref="Dispose"/>.</summary>
    public T* Take<T>(int count)
        where T : unmanaged => (T*)TakeBytes(((count * sizeof(T)) + CacheLine - 1) & -CacheLine);

    public void Reset() => (chunk, used) = (0, 0);

    public void Dispose()
    {
        chunks.ForEach(each => NativeMemory.AlignedFree(each.Start));
        chunks.Clear();
        Reset();
    }

    private byte* TakeBytes(int bytes)
    {
        while (chunk < chunks.Count && used + bytes > chunks[chunk].Length)
        {
            (chunk, used) = (chunk + 1, 0);
        }

        if (chunk == chunks.Count)
        {
            chunks.Add(new Chunk(Math.Max(ChunkBytes, bytes)));
        }

        byte* taken = chunks[chunk].Start + used;
        NativeMemory.Clear(taken, (nuint)bytes);
        used += bytes;
        return taken;
    }

    private sealed class Chunk(int length)
    {
        public int Length { get; } = length;

        public byte* Start { get; } = (byte*)NativeMemory.AlignedAlloc((nuint)length, CacheLine);
    }
}
