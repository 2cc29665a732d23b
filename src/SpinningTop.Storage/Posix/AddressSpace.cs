using SpinningTop.Jobs;

namespace SpinningTop.Storage.Posix;

/// <summary>The limit of <c>ulimit -v</c>. The runtime reserves most of it, and what then fails does not say why.</summary>
internal static unsafe class AddressSpace
{
    /// <summary>RLIMIT_AS of getrlimit(2), and M_ARENA_MAX of mallopt(3).</summary>
    private const int Resource = 9,
        MostArenas = -8;

    /// <summary>A space and a sentence, to add where memory or a library could not be had. Empty without a limit.</summary>
    public static string Advice =>
        Limit is ulong bytes
            ? $" 'ulimit -v' limits this process to {ByteSize.Format(bytes)} of address space, "
                + "most of which the runtime reserves: raise that limit first."
            : "";

    private static ulong? Limit
    {
        get
        {
            ulong* limits = stackalloc ulong[2];
            return Libc.GetLimit(Resource, limits) == 0 && limits[0] != ulong.MaxValue ? limits[0] : null;
        }
    }

    /// <summary>Under a limit, keeps the C library from reserving another 64 MB for each new thread.</summary>
    public static void Conserve()
    {
        if (Limit is not null)
        {
            _ = Libc.SetAllocatorOption(MostArenas, 1);
        }
    }
}
