using System.Runtime.InteropServices;
using SpinningTop.Cluster.Hosts;
using SpinningTop.Storage;
using SpinningTop.Storage.Posix;

namespace SpinningTop.Cluster.Transports;

/// <summary>
/// MPI without its blocking calls, which spin and would take a core from the computation. A long message moves only while
/// both ends poll, so several are received at once, and one slow sender holds up nobody else.
/// </summary>
internal sealed class MpiTransport : Transport
{
    private const int MostReceives = 64,
        MostReceiveBytes = 16 << 20;

    private readonly IMpiBinding mpi;
    private readonly List<Transfer> sends = [],
        receives = [];
    private long unsentBytes,
        arrivingBytes;

    public unsafe MpiTransport(MpiLibrary library)
    {
        mpi = library.Family == MpiFamily.Mpich ? new MpichBinding(library.Handle) : new OpenMpiBinding(library.Handle);
        Library = library.Version;

        // MPICH takes SIGUSR1 as it starts, and with it Slurm's warning of the time limit. A struct sigaction has 152 bytes.
        byte* handler = stackalloc byte[256];
        _ = Libc.SignalAction(Libc.UserSignal1, null, handler);
        (Rank, Size) = mpi.Initialize();
        _ = Libc.SignalAction(Libc.UserSignal1, handler, null);
    }

    public override int Rank { get; }

    public override int Size { get; }

    public override string Library { get; }

    internal override long UnsentBytes => unsentBytes;

    public override void Abort(int status)
    {
        // The launcher needs a moment to pass on what this rank has printed.
        Thread.Sleep(200);
        mpi.Abort(status);
        Environment.Exit(status);
    }

    internal override void Send(int rank, byte[] message)
    {
        var transfer = new Transfer(rank, message);
        transfer.Request = mpi.StartSend(transfer.Address, message.Length, rank);
        Pace.NoteTransfer(Clock.Now);
        if (!transfer.Poll(mpi))
        {
            sends.Add(transfer);
            unsentBytes += message.Length;
        }
    }

    internal override byte[]? TryReceive(out int rank)
    {
        if (TakeArrived(out rank) is { } waiting)
        {
            return waiting;
        }

        PollSends();

        // A probe that finds nothing makes the library look at the network, so only a second one sees what came during a sleep.
        while (
            receives.Count < MostReceives
            && arrivingBytes < MostReceiveBytes
            && (mpi.Probe(out int source, out int length) || mpi.Probe(out source, out length))
        )
        {
            var transfer = new Transfer(source, GC.AllocateUninitializedArray<byte>(length));
            transfer.Request = mpi.StartReceive(transfer.Address, length, source);
            receives.Add(transfer);
            arrivingBytes += length;
            Pace.NoteTransfer(Clock.Now);
        }

        foreach (Transfer transfer in receives)
        {
            transfer.Poll(mpi);
        }

        return TakeArrived(out rank);
    }

    internal override void Rest(WakeSignal? wake = null)
    {
        double seconds = Pace.Rest(Clock.Now, unsentBytes, arrivingBytes);

        // A wake signal cannot wait for less than a millisecond.
        if (wake is null || seconds < 0.001)
        {
            _ = Libc.Sleep((uint)(1e6 * seconds));
        }
        else
        {
            wake.Wait((int)Math.Round(1e3 * seconds));
        }
    }

    private protected override void Close()
    {
        for (PollSends(); sends.Count > 0; PollSends())
        {
            Rest();
        }

        mpi.Finish();
    }

    private void PollSends()
    {
        int kept = 0;
        for (int i = 0; i < sends.Count; i++)
        {
            if (sends[i].Poll(mpi))
            {
                unsentBytes -= sends[i].Message.Length;
                Pace.NoteTransfer(Clock.Now);
            }
            else
            {
                sends[kept++] = sends[i];
            }
        }

        sends.RemoveRange(kept, sends.Count - kept);
    }

    /// <summary>The first complete message that has no earlier one from the same rank still under way.</summary>
    private byte[]? TakeArrived(out int rank)
    {
        for (int i = 0; i < receives.Count; i++)
        {
            Transfer transfer = receives[i];
            if (transfer.IsComplete && receives.FindIndex(other => other.Rank == transfer.Rank) == i)
            {
                receives.RemoveAt(i);
                arrivingBytes -= transfer.Message.Length;
                rank = transfer.Rank;
                return transfer.Message;
            }
        }

        rank = 0;
        return null;
    }

    /// <summary>A message under way, pinned until the library has done with it.</summary>
    private sealed class Transfer(int rank, byte[] message)
    {
        private GCHandle pin = GCHandle.Alloc(message, GCHandleType.Pinned);

        public int Rank => rank;

        public byte[] Message { get; } = message;

        public nint Address => pin.AddrOfPinnedObject();

        public nint Request { get; set; }

        public bool IsComplete => !pin.IsAllocated;

        public bool Poll(IMpiBinding mpi)
        {
            if (!IsComplete && mpi.HasCompleted(Request))
            {
                pin.Free();
            }

            return IsComplete;
        }
    }
}
