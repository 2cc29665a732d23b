using System.Runtime.InteropServices;

namespace SpinningTop.Storage.Hdf5;

/// <summary>Owns one identifier of the library, of any kind.</summary>
internal class Hdf5Handle : SafeHandle
{
    public Hdf5Handle(long id)
        : base(invalidHandleValue: -1, ownsHandle: true) => SetHandle((nint)id);

    public long Id
    {
        get
        {
            ObjectDisposedException.ThrowIf(IsClosed, this);
            return handle;
        }
    }

    public override bool IsInvalid => handle < 0;

    protected override bool ReleaseHandle()
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        return H5.H5Idec_ref(handle) >= 0;
    }
}
