using System.ComponentModel;
using System.Runtime.InteropServices;
using SpinningTop.Physics;
using SpinningTop.Storage.Hdf5;
using SpinningTop.Storage.Posix;

namespace SpinningTop.Storage;

/// <summary>The libhdf5 that this process uses.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static unsafe class Hdf5Library
{
    private const string Override = "SPINTOP_HDF5";
    private static readonly Lock Gate = new();
    private static Hdf5Installation? installation;

    /// <summary>Such as "1.10.8".</summary>
    public static string Version => Installation.Version.ToString();

    /// <summary>The file that was loaded.</summary>
    public static string Path
    {
        get
        {
            // Dl_info is four pointers, of which the first is the file's name.
            nint* info = stackalloc nint[4];
            bool known =
                NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "dladdr", out nint describe)
                && ((delegate* unmanaged<nint, nint*, int>)describe)(NativeLibrary.GetExport(Installation.Core, "H5open"), info)
                    != 0;
            return known ? Marshal.PtrToStringUTF8(info[0])! : Installation.Name;
        }
    }

    private static Hdf5Installation Installation
    {
        get
        {
            Load();
            return installation!;
        }
    }

    /// <summary>Finds and loads the library, once.</summary>
    /// <exception cref="RunFailedException">There is none; the message says what to install or load.</exception>
    public static void Load()
    {
        lock (Gate)
        {
            if (installation is null)
            {
                Hdf5Installation found = Find();
                NativeLibrary.SetDllImportResolver(typeof(H5).Assembly, (name, _, _) => name == H5.Core ? found.Core
                    : name == H5.HighLevel ? found.HighLevel
                    : 0);
                installation = found;
            }
        }
    }

    /// <summary>
    /// Gives this thread the library, which is not thread-safe as most sites build it, and keeps it from printing errors.
    /// </summary>
    internal static Lock.Scope Enter()
    {
        Load();
        Lock.Scope scope = Gate.EnterScope();

        // Both are repeated because the setting is per thread, and because MPI builds reset themselves in MPI_Finalize.
        _ = H5.H5open();
        _ = H5.H5Eset_auto2(H5.Default, 0, 0);
        return scope;
    }

    /// <summary>The identifier in one of the library's global variables, which its C headers hide behind macros.</summary>
    internal static long Global(string name) => *(long*)NativeLibrary.GetExport(Installation.Core, name);

    /// <summary>
    /// Locks fail on some Lustre and NFS mounts, and spintop needs none: a file is never changed under its final name.
    /// </summary>
    internal static void DisableLocking(long access)
    {
        _ = NativeLibrary.TryGetExport(Installation.Core, "H5Pset_file_locking", out _)
            ? H5.H5Pset_file_locking(access, use: 0, ignoreWhenDisabled: 1)
            : Libc.SetEnvironment("HDF5_USE_FILE_LOCKING", "FALSE", overwrite: 0);
    }

    /// <summary>
    /// Why the last call failed: the operating system's reason where there is one, else the innermost of the library's.
    /// </summary>
    internal static string LastError()
    {
        nint description = 0;
        _ = H5.H5Ewalk2(H5.Default, direction: 0, &KeepInnermost, &description);
        string text = Marshal.PtrToStringUTF8(description) ?? "HDF5 gave no reason";
        return text.Split("error message = '") is [_, string rest, ..] ? rest.Split('\'')[0] : text.Split(':', '\n')[0];
    }

    private static Hdf5Installation Find()
    {
        var search = new Hdf5Search();
        string? chosen = Environment.GetEnvironmentVariable(Override);
        Hdf5Installation? found = string.IsNullOrEmpty(chosen)
            ? search.Anywhere(Environment.GetEnvironmentVariable)
            : search.At(chosen);
        if (found is not null)
        {
            return found;
        }

        string advice = string.IsNullOrEmpty(chosen)
            ? $"No HDF5 library (1.10.2 or later, with its high-level library) could be loaded.{AddressSpace.Advice} "
                + "On a cluster, load its module: see 'module avail hdf5'. "
                + "On Debian or Ubuntu, 'apt install libhdf5-dev'; on Fedora or RHEL, 'dnf install hdf5'. "
                + $"Or set {Override} to libhdf5.so or its folder."
            : $"{Override} is '{chosen}', where there is no usable HDF5 library.{AddressSpace.Advice} "
                + "Set it to libhdf5.so or its folder, or unset it.";
        throw new RunFailedException(string.Join("\n  ", search.Rejections.Take(6).Prepend(advice)));
    }

    [UnmanagedCallersOnly]
    private static int KeepInnermost(uint depth, H5.ErrorRecord* error, nint* description)
    {
        if (depth == 0)
        {
            *description = error->Description;
        }

        return 0;
    }
}
