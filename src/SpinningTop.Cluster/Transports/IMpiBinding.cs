namespace SpinningTop.Cluster.Transports;

/// <summary>
/// The calls of MPI that spintop makes: bytes, on the world communicator, with one tag. They return no status,
/// because MPI's default on an error is to end the job with a message of its own.
/// </summary>
internal interface IMpiBinding
{
    /// <summary>MPI_Init_thread with MPI_THREAD_FUNNELED.</summary>
    (int Rank, int Size) Initialize();

    /// <summary>MPI_Isend; gives the request.</summary>
    nint StartSend(nint buffer, int length, int rank);

    /// <summary>MPI_Irecv; gives the request.</summary>
    nint StartReceive(nint buffer, int length, int rank);

    /// <summary>MPI_Iprobe for any source.</summary>
    bool Probe(out int rank, out int length);

    /// <summary>MPI_Test. A request that has completed must not be tested again.</summary>
    bool HasCompleted(nint request);

    void Abort(int status);

    /// <summary>MPI_Finalize.</summary>
    void Finish();
}
