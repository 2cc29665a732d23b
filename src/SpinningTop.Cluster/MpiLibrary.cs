using System.ComponentModel;
using System.Runtime.InteropServices;
using SpinningTop.Physics;
using SpinningTop.Storage;
using SpinningTop.Storage.Posix;

namespace SpinningTop.Cluster;

/// <summary>An MPI library that has been found and loaded, but not started.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class MpiLibrary
{
    /// <summary>Names the library to use, or is "none" to run as one rank whatever started the process.</summary>
    public const string Variable = "SPINTOP_MPI";

    private static readonly string[] MpichNames =
    [
        "libmpi.so.12",
        "libmpich.so.12",
        "libmpi_cray.so.12",
        "libmpich.so",
        "libmpi.so",
    ];
    private static readonly string[] OpenMpiNames = ["libmpi.so.40", "libmpi.so.20", "libmpi.so"];

    private MpiLibrary(string path, nint handle)
    {
        (Path, Handle) = (path, handle);
        Family = NativeLibrary.TryGetExport(handle, "ompi_mpi_comm_world", out _) ? MpiFamily.OpenMpi : MpiFamily.Mpich;
        Version = ReadVersion(handle);
    }

    public MpiFamily Family { get; }

    /// <summary>The path, or the bare name if the system's loader found it.</summary>
    public string Path { get; }

    /// <summary>Such as "MPICH 4.0.2" or "Open MPI v4.1.4".</summary>
    public string Version { get; }

    internal nint Handle { get; }

    /// <summary>Whether it is linked with PMIx, since a symbol is looked up in a library's dependencies too.</summary>
    internal bool HasPmix => NativeLibrary.TryGetExport(Handle, "PMIx_Init", out _);

    /// <summary>
    /// The library that SPINTOP_MPI names, of either family, or else the first of this family; null if there is none.
    /// </summary>
    public static MpiLibrary? Find(MpiFamily family) =>
        Find(family == MpiFamily.Mpich ? MpichNames : OpenMpiNames, library => library.Family == family);

    /// <summary>What to do when <see cref="Find(MpiFamily)"/> finds nothing.</summary>
    public static string Remedy(MpiFamily family)
    {
        (string module, string package) =
            family == MpiFamily.Mpich ? ("MPICH, Intel MPI or MVAPICH", "mpich") : ("Open MPI", "openmpi-bin");
        return $"Load your site's module for {module}, install the package {package}, or set {Variable} to the library's path."
            + AddressSpace.Advice;
    }

    /// <summary>For a launcher that needs one. Under PMIx that is the first, of either family, that speaks it.</summary>
    internal static MpiLibrary? Find(Launcher launcher)
    {
        if (!launcher.OffersPmix)
        {
            return Find(launcher.Family!.Value);
        }

        // Intel MPI loads PMIx only as it starts. Others may hide it inside themselves, so any is tried as a last resort.
        bool isToldToUsePmix = Environment.GetEnvironmentVariable("I_MPI_PMI_LIBRARY")?.Contains("libpmix") == true;
        bool SpeaksPmix(MpiLibrary library) =>
            library.Family == MpiFamily.OpenMpi || library.HasPmix || (isToldToUsePmix && library.Version.Contains("Intel"));
        return Find([.. OpenMpiNames, .. MpichNames], SpeaksPmix) ?? Find(MpiFamily.Mpich);
    }

    private static MpiLibrary? Find(string[] names, Func<MpiLibrary, bool> suits)
    {
        // UCX would take SIGSEGV from the runtime as soon as it is loaded. It reads the C environment, which .NET's setter leaves
        // alone.
        _ = Libc.SetEnvironment("UCX_ERROR_SIGNALS", "", 0);

        // It would also rewrite libc's mmap and madvise while the runtime's threads may be in them, for a cache that we hardly
        // need.
        _ = Libc.SetEnvironment("UCX_MEM_EVENTS", "no", 0);
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen and not "none")
        {
            return TryLoad(chosen)
                ?? throw new RunFailedException(
                    $"{Variable} is '{chosen}', which cannot be loaded as an MPI library. "
                        + "Give the path of libmpi.so, or unset it."
                );
        }

        // Every name is tried in a module's folder before any in the system's, since the two may name one library differently.
        string[] folders = (Environment.GetEnvironmentVariable("LD_LIBRARY_PATH") ?? "").Split(
            ':',
            StringSplitOptions.RemoveEmptyEntries
        );
        foreach (string folder in folders.Append(""))
        {
            foreach (string name in names)
            {
                if (TryLoad(System.IO.Path.Combine(folder, name)) is { } library && suits(library))
                {
                    return library;
                }
            }
        }

        return null;
    }

    private static MpiLibrary? TryLoad(string path) =>
        NativeLibrary.TryLoad(path, out nint handle) && NativeLibrary.TryGetExport(handle, "MPI_Get_library_version", out _)
            ? new MpiLibrary(path, handle)
            : null;

    private static unsafe string ReadVersion(nint handle)
    {
        // MPI_MAX_LIBRARY_VERSION_STRING is 8192 in MPICH and 256 in Open MPI.
        byte* text = stackalloc byte[8192];
        int length;
        ((delegate* unmanaged<byte*, int*, int>)NativeLibrary.GetExport(handle, "MPI_Get_library_version"))(text, &length);
        string headline = Marshal.PtrToStringUTF8((nint)text)!.Split('\n', ',')[0].Replace("Version:", "");
        return string.Join(' ', headline.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
    }
}
