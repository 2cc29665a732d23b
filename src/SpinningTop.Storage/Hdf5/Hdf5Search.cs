using System.Runtime.InteropServices;
using System.Text;

namespace SpinningTop.Storage.Hdf5;

/// <summary>A core library and the high-level library that was linked against it, both loaded.</summary>
internal sealed record Hdf5Installation(nint Core, nint HighLevel, string Name, Version Version);

/// <summary>
/// Looks for libhdf5 under the names that its versions and builds have, and notes why candidates were passed over.
/// </summary>
internal sealed class Hdf5Search
{
    /// <summary>Serial builds come first: the others bring an MPI library with them.</summary>
    private static readonly string[] Stems = ["libhdf5_serial", "libhdf5", "libhdf5_openmpi", "libhdf5_mpich"];

    /// <summary>The sonames of 2.x, 1.14, 1.12 and 1.10, and then the link that development packages add.</summary>
    private static readonly string[] Endings =
    [
        ".so.320",
        ".so.310",
        ".so.200",
        ".so.103",
        ".so.102",
        ".so.101",
        ".so.100",
        ".so",
        ".dylib",
    ];

    public List<string> Rejections { get; } = [];

    /// <summary>Looks only at the given library file or folder, or in the lib folder of the given prefix.</summary>
    public Hdf5Installation? At(string place) =>
        File.Exists(place)
            ? FromFile(Path.GetFullPath(place))
            : InFolders([place, Path.Join(place, "lib"), Path.Join(place, "lib64")]);

    /// <summary>Looks where modules put libraries, and then where the system does.</summary>
    public Hdf5Installation? Anywhere(Func<string, string?> variable)
    {
        Hdf5Installation? found = InFolders(
            (variable("LD_LIBRARY_PATH") ?? "").Split(':', StringSplitOptions.RemoveEmptyEntries)
        );

        // Sites that link with RPATH leave LD_LIBRARY_PATH alone, and their modules only name the prefix.
        foreach (string name in (string[])["HDF5_ROOT", "HDF5_DIR", "HDF5_HOME", "EBROOTHDF5"])
        {
            found ??= variable(name) is { Length: > 0 } prefix ? At(prefix) : null;
        }

        foreach (string stem in Stems)
        {
            foreach (string ending in Endings)
            {
                if (found is null && NativeLibrary.TryLoad(Isolated(stem + ending), out nint core))
                {
                    found = Pair(core, stem + ending, Endings.Select(own => $"{stem}_hl{own}"));
                }
            }
        }

        return found;
    }

    /// <summary>The shared libraries of one stem in a folder, newest first. Python wheels put a hash after the stem.</summary>
    private static string[] Libraries(string folder, string stem)
    {
        if (!Directory.Exists(folder))
        {
            return [];
        }

        string[] files = Array.FindAll(Directory.GetFiles(folder, $"{stem}*", new EnumerationOptions()), file =>
            Stem(file) == stem && (Path.GetFileName(file).Contains(".so") || file.EndsWith(".dylib", StringComparison.Ordinal))
        );
        Array.Sort(files, (a, b) => string.CompareOrdinal(b, a));
        return files;
    }

    /// <summary>
    /// Open MPI's symbols are global, so an HDF5 that was built for MPICH would call them with the wrong handles and abort.
    /// Loading it first with RTLD_DEEPBIND makes it prefer the MPI that it was linked against. Returns the name.
    /// </summary>
    private static unsafe string Isolated(string name)
    {
        const int Lazy = 1,
            DeepBind = 8;
        nint program = NativeLibrary.GetMainProgramHandle();
        if (OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(program, "MPI_Initialized", out _))
        {
            fixed (byte* path = Encoding.UTF8.GetBytes(name + '\0'))
            {
                ((delegate* unmanaged<byte*, int, nint>)NativeLibrary.GetExport(program, "dlopen"))(path, Lazy | DeepBind);
            }
        }

        return name;
    }

    private static string Stem(string file) => Path.GetFileName(file).Split('.', '-')[0];

    private Hdf5Installation? InFolders(string[] folders) =>
        folders
            .SelectMany(folder => Stems.SelectMany(stem => Libraries(folder, stem)))
            .Select(file => FromFile(Path.GetFullPath(file)))
            .FirstOrDefault(found => found is not null);

    private Hdf5Installation? FromFile(string file)
    {
        try
        {
            return Pair(NativeLibrary.Load(Isolated(file)), file, Libraries(Path.GetDirectoryName(file)!, $"{Stem(file)}_hl"));
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            // The last line is the loader's own, and names the dependency that is missing.
            Rejections.Add($"{file} does not load ({failure.Message.TrimEnd().Split('\n')[^1]})");
            return null;
        }
    }

    private unsafe Hdf5Installation? Pair(nint core, string name, IEnumerable<string> highLevelNames)
    {
        if (!NativeLibrary.TryGetExport(core, "H5get_libversion", out nint getVersion))
        {
            Rejections.Add($"{name} is not an HDF5 library");
            return null;
        }

        // After a failed write, the library's exit handler would close the broken file again and crash. It is
        // installed by the first call that needs the library's state.
        ((delegate* unmanaged<int>)NativeLibrary.GetExport(core, "H5dont_atexit"))();
        int major,
            minor,
            release;
        ((delegate* unmanaged<int*, int*, int*, int>)getVersion)(&major, &minor, &release);
        var version = new Version(major, minor, release);
        if (version < new Version(1, 10, 2))
        {
            Rejections.Add($"{name} is version {version}, which is too old");
            return null;
        }

        foreach (string highLevelName in highLevelNames)
        {
            // A symbol is also looked up in a library's dependencies, which tells which core it was linked against.
            if (
                NativeLibrary.TryLoad(highLevelName, out nint highLevel)
                && NativeLibrary.TryGetExport(highLevel, "H5get_libversion", out nint linked)
                && linked == getVersion
            )
            {
                return new Hdf5Installation(core, highLevel, name, version);
            }
        }

        Rejections.Add($"{name} has no matching high-level library ({Stem(name)}_hl) beside it");
        return null;
    }
}
