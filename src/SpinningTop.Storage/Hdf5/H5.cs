using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

// Lets the ahead-of-time compiler emit the calls, which would otherwise each be compiled at start-up.
[assembly: DisableRuntimeMarshalling]

namespace SpinningTop.Storage.Hdf5;

/// <summary>
/// The functions of libhdf5 that spintop calls, under their C names. Each has had one signature since 1.10, where hid_t
/// became 64 bits wide. A negative result is a failure. Call them only inside <see cref="Hdf5Library.Enter"/>.
/// </summary>
internal static unsafe partial class H5
{
    public const string Core = "hdf5";
    public const string HighLevel = "hdf5_hl";

    /// <summary>H5P_DEFAULT, H5E_DEFAULT and H5S_ALL.</summary>
    public const long Default = 0;

    [LibraryImport(Core)]
    public static partial int H5open();

    [LibraryImport(Core)]
    public static partial int H5Eset_auto2(long stack, nint print, nint data);

    [LibraryImport(Core)]
    public static partial int H5Ewalk2(
        long stack,
        int direction,
        delegate* unmanaged<uint, ErrorRecord*, nint*, int> visit,
        nint* data
    );

    [LibraryImport(Core)]
    public static partial int H5Idec_ref(long id);

    [LibraryImport(Core)]
    public static partial long H5Pcreate(long propertyClass);

    [LibraryImport(Core)]
    public static partial int H5Pset_libver_bounds(long access, int low, int high);

    [LibraryImport(Core)]
    public static partial int H5Pset_sieve_buf_size(long access, nuint bytes);

    [LibraryImport(Core)]
    public static partial int H5Pset_file_locking(long access, int use, int ignoreWhenDisabled);

    [LibraryImport(Core)]
    public static partial int H5Pset_link_creation_order(long creation, uint flags);

    [LibraryImport(Core, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Fcreate(string name, uint flags, long creation, long access);

    [LibraryImport(Core, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Fopen(string name, uint flags, long access);

    [LibraryImport(Core)]
    public static partial int H5Fflush(long file, int scope);

    [LibraryImport(Core)]
    public static partial int H5Fclose(long file);

    [LibraryImport(Core, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int H5Lexists(long location, string name, long access);

    [LibraryImport(Core, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Gcreate2(long location, string name, long link, long creation, long access);

    [LibraryImport(Core, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Gopen2(long location, string name, long access);

    [LibraryImport(Core)]
    public static partial long H5Screate_simple(int rank, long* shape, long* maximum);

    [LibraryImport(Core)]
    public static partial int H5Sget_simple_extent_dims(long space, long* shape, long* maximum);

    [LibraryImport(Core)]
    public static partial long H5Sget_simple_extent_npoints(long space);

    [LibraryImport(Core)]
    public static partial int H5Sselect_hyperslab(long space, int operation, long* start, long* stride, long* count, long* block);

    [LibraryImport(Core)]
    public static partial long H5Tcopy(long type);

    [LibraryImport(Core)]
    public static partial int H5Tset_size(long type, nuint bytes);

    [LibraryImport(Core)]
    public static partial int H5Tset_cset(long type, int characterSet);

    [LibraryImport(Core, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Dcreate2(
        long location,
        string name,
        long type,
        long space,
        long link,
        long creation,
        long access
    );

    [LibraryImport(Core, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Dopen2(long location, string name, long access);

    [LibraryImport(Core)]
    public static partial long H5Dget_space(long dataset);

    [LibraryImport(Core)]
    public static partial int H5Dwrite(long dataset, long type, long memory, long file, long transfer, void* data);

    [LibraryImport(Core)]
    public static partial int H5Dread(long dataset, long type, long memory, long file, long transfer, void* data);

    [LibraryImport(Core, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Acreate2(long location, string name, long type, long space, long creation, long access);

    [LibraryImport(Core, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int H5Aexists(long location, string name);

    [LibraryImport(Core, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Aopen(long location, string name, long access);

    [LibraryImport(Core)]
    public static partial long H5Aget_space(long attribute);

    [LibraryImport(Core)]
    public static partial int H5Awrite(long attribute, long type, void* data);

    [LibraryImport(Core)]
    public static partial int H5Aread(long attribute, long type, void* data);

    [LibraryImport(HighLevel, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int H5DSset_scale(long dataset, string name);

    [LibraryImport(HighLevel)]
    public static partial int H5DSattach_scale(long dataset, long scale, uint dimension);

    /// <summary>H5E_error2_t.</summary>
    public readonly record struct ErrorRecord(
        long Class,
        long Major,
        long Minor,
        uint Line,
        nint Function,
        nint File,
        nint Description
    );
}
