namespace SpinningTop.Storage.Hdf5;

/// <summary>An open HDF5 file. It owns every group and dataset that is opened through it.</summary>
internal sealed class Hdf5File : IDisposable
{
    private const uint ReadOnly = 0,
        Truncate = 2,
        TrackedAndIndexed = 3;
    private const int Format18 = 1,
        Format110 = 2;
    private readonly List<Hdf5Object> objects = [];
    private readonly Func<string, Exception> failure;
    private readonly Hdf5Handle handle;
    private readonly bool isWritable;

    private Hdf5File(string path, bool isWritable, Func<string, Exception> failure)
    {
        (this.failure, this.isWritable) = (failure, isWritable);
        using Lock.Scope scope = Hdf5Library.Enter();
        using Hdf5Handle access = Own(H5.H5Pcreate(Hdf5Library.Global("H5P_CLS_FILE_ACCESS_ID_g")));
        Hdf5Library.DisableLocking(access.Id);

        // With no buffer of the library's own, a full disk fails the write and not the closing of a dataset, which it cannot
        // survive.
        Check(H5.H5Pset_sieve_buf_size(access.Id, 0));
        if (isWritable)
        {
            // From the format of 1.8 on, the file's structure carries checksums.
            Check(H5.H5Pset_libver_bounds(access.Id, Format18, Format110));
            using Hdf5Handle creation = Own(H5.H5Pcreate(Hdf5Library.Global("H5P_CLS_FILE_CREATE_ID_g")));
            Check(H5.H5Pset_link_creation_order(creation.Id, TrackedAndIndexed));
            handle = Own(H5.H5Fcreate(path, Truncate, creation.Id, access.Id));
        }
        else
        {
            handle = Own(H5.H5Fopen(path, ReadOnly, access.Id));
        }

        Root = new Hdf5Group(this, H5.H5Gopen2(handle.Id, "/", H5.Default));
    }

    public Hdf5Group Root { get; }

    /// <param name="failure">Makes the exception for a failed call from the library's reason.</param>
    public static Hdf5File Create(string path, Func<string, Exception> failure) => new(path, isWritable: true, failure);

    /// <inheritdoc cref="Create"/>
    public static Hdf5File Open(string path, Func<string, Exception> failure) => new(path, isWritable: false, failure);

    public long Check(long status) => status >= 0 ? status : throw Failure(Hdf5Library.LastError());

    public Exception Failure(string reason) => failure(reason);

    public Hdf5Handle Own(long id) => new(Check(id));

    public void Adopt(Hdf5Object member) => objects.Add(member);

    public void Flush()
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        Check(H5.H5Fflush(handle.Id, scope: 0));
    }

    /// <summary>Closes a written file, and throws unless all of it reached the operating system.</summary>
    public void Close()
    {
        if (Release() is string reason)
        {
            throw Failure(reason);
        }
    }

    public void Dispose() => Release();

    private string? Release()
    {
        if (handle.IsClosed)
        {
            return null;
        }

        using Lock.Scope scope = Hdf5Library.Enter();
        objects.ForEach(member => member.Dispose());
        long id = handle.Id;
        handle.SetHandleAsInvalid();

        // A close that fails leaves the library with a dangling pointer, so a file that cannot be flushed stays open.
        return (isWritable && H5.H5Fflush(id, scope: 0) < 0) || H5.H5Fclose(id) < 0 ? Hdf5Library.LastError() : null;
    }
}
