using System.Runtime.InteropServices;

namespace SpinningTop.Cluster.Transports;

/// <summary>
/// Open MPI, whose handles are the addresses of exported objects. MPI.NET takes handles for integers and crashes on it.
/// </summary>
internal sealed unsafe class OpenMpiBinding(nint library) : IMpiBinding
{
    private const int AnySource = -1,
        Funneled = 1;

    private readonly nint world = NativeLibrary.GetExport(library, "ompi_mpi_comm_world");
    private readonly nint byteType = NativeLibrary.GetExport(library, "ompi_mpi_byte");
    private readonly nint send = NativeLibrary.GetExport(library, "MPI_Isend");
    private readonly nint receive = NativeLibrary.GetExport(library, "MPI_Irecv");
    private readonly nint probe = NativeLibrary.GetExport(library, "MPI_Iprobe");
    private readonly nint getCount = NativeLibrary.GetExport(library, "MPI_Get_count");
    private readonly nint test = NativeLibrary.GetExport(library, "MPI_Test");

    public (int Rank, int Size) Initialize()
    {
        int provided,
            rank,
            size;
        ((delegate* unmanaged<nint, nint, int, int*, int>)NativeLibrary.GetExport(library, "MPI_Init_thread"))(
            0,
            0,
            Funneled,
            &provided
        );
        ((delegate* unmanaged<nint, int*, int>)NativeLibrary.GetExport(library, "MPI_Comm_rank"))(world, &rank);
        ((delegate* unmanaged<nint, int*, int>)NativeLibrary.GetExport(library, "MPI_Comm_size"))(world, &size);
        return (rank, size);
    }

    public nint StartSend(nint buffer, int length, int rank) => Start(send, buffer, length, rank);

    public nint StartReceive(nint buffer, int length, int rank) => Start(receive, buffer, length, rank);

    public bool Probe(out int rank, out int length)
    {
        // A status is 24 bytes, aligned for a size_t, and starts with the source.
        long* status = stackalloc long[4];
        int found,
            count = 0;
        ((delegate* unmanaged<int, int, nint, int*, long*, int>)probe)(AnySource, 0, world, &found, status);
        if (found != 0)
        {
            ((delegate* unmanaged<long*, nint, int*, int>)getCount)(status, byteType, &count);
        }

        (rank, length) = (*(int*)status, count);
        return found != 0;
    }

    public bool HasCompleted(nint request)
    {
        // MPI_STATUS_IGNORE is the null pointer.
        int done;
        ((delegate* unmanaged<nint*, int*, nint, int>)test)(&request, &done, 0);
        return done != 0;
    }

    public void Abort(int status) =>
        ((delegate* unmanaged<nint, int, int>)NativeLibrary.GetExport(library, "MPI_Abort"))(world, status);

    public void Finish() => ((delegate* unmanaged<int>)NativeLibrary.GetExport(library, "MPI_Finalize"))();

    private nint Start(nint function, nint buffer, int length, int rank)
    {
        nint request;
        ((delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int>)function)(
            buffer,
            length,
            byteType,
            rank,
            0,
            world,
            &request
        );
        return request;
    }
}
