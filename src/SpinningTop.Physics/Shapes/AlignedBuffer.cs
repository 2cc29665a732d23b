using System.Runtime.InteropServices;

namespace SpinningTop.Physics.Shapes;

/// <summary>Zeroed native memory that begins on a cache line, and is given back at once.</summary>
internal sealed unsafe partial class AlignedBuffer : IDisposable
{
    private const int CacheLine = 64,
        HugePage = 2 << 20,
        AdviseHugePages = 14;

    private readonly nuint bytes;
    private void* allocation;

    public AlignedBuffer(long doubles)
    {
        bytes = (nuint)doubles * sizeof(double);
        nuint alignment = (nuint)(bytes < HugePage ? CacheLine : HugePage);
        allocation = NativeMemory.AllocZeroed(bytes + alignment);
        Start = (double*)(((nuint)allocation + alignment - 1) & ~(alignment - 1));

        // Touching small pages for the first time can take as long as factoring them. Linux is free to refuse.
        if (alignment == HugePage && OperatingSystem.IsLinux())
        {
            _ = Advise(Start, bytes, AdviseHugePages);
        }
    }

    public double* Start { get; }

    public static AlignedBuffer For<T>(int count)
        where T : unmanaged => new((long)count * sizeof(T) / sizeof(double));

    public Span<T> As<T>()
        where T : unmanaged => new(Start, checked((int)(bytes / (nuint)sizeof(T))));

    public void Dispose()
    {
        NativeMemory.Free(allocation);
        allocation = null;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* start, nuint bytes, int advice);
}
