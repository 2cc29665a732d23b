using System.Runtime.InteropServices;
using Mpi = MPI.Unsafe;

namespace SpinningTop.Cluster.Transports;

/// <summary>
/// The MPICH family, through MPI.NET's direct layer. Its communicator classes are left aside: they serialise with
/// BinaryFormatter, which .NET has removed, wherever a message's length is not known beforehand.
/// </summary>
internal sealed unsafe class MpichBinding : IMpiBinding
{
    private const int World = Mpi.MPI_COMM_WORLD;

    /// <summary>MPI.NET asks for Microsoft's msmpi.dll, which has the same binary interface.</summary>
    public MpichBinding(nint library) =>
        NativeLibrary.SetDllImportResolver(typeof(Mpi).Assembly, (name, _, _) => name.Contains("mpi") ? library : 0);

    public (int Rank, int Size) Initialize()
    {
        int count = 0;
        byte** arguments = null;
        _ = Mpi.MPI_Init_thread(ref count, ref arguments, Mpi.MPI_THREAD_FUNNELED, out _);
        _ = Mpi.MPI_Comm_rank(World, out int rank);
        _ = Mpi.MPI_Comm_size(World, out int size);
        return (rank, size);
    }

    public nint StartSend(nint buffer, int length, int rank)
    {
        _ = Mpi.MPI_Isend(buffer, length, Mpi.MPI_BYTE, rank, 0, World, out int request);
        return request;
    }

    public nint StartReceive(nint buffer, int length, int rank)
    {
        _ = Mpi.MPI_Irecv(buffer, length, Mpi.MPI_BYTE, rank, 0, World, out int request);
        return request;
    }

    public bool Probe(out int rank, out int length)
    {
        _ = Mpi.MPI_Iprobe(Mpi.MPI_ANY_SOURCE, 0, World, out int found, out Mpi.MPI_Status status);
        (rank, length) = (status.MPI_SOURCE, 0);
        if (found != 0)
        {
            _ = Mpi.MPI_Get_count(ref status, Mpi.MPI_BYTE, out length);
        }

        return found != 0;
    }

    public bool HasCompleted(nint request)
    {
        int handle = (int)request;
        _ = Mpi.MPI_Test(ref handle, out int done, out _);
        return done != 0;
    }

    public void Abort(int status) => _ = Mpi.MPI_Abort(World, status);

    public void Finish() => _ = Mpi.MPI_Finalize();
}
