using System.ComponentModel;
using SpinningTop.Cluster.Hosts;
using SpinningTop.Cluster.Transports;
using SpinningTop.Physics;

namespace SpinningTop.Cluster;

/// <summary>
/// Moves bytes between ranks, in order between any two, and never blocks. Only the thread that opened it may use it.
/// Every rank must dispose of it, or else one must abort.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Transport : IDisposable
{
    private protected Transport() { }

    public abstract int Rank { get; }

    public abstract int Size { get; }

    /// <summary>The MPI library and its version, or "none".</summary>
    public abstract string Library { get; }

    /// <summary>The bytes given to <see cref="Send"/> that have not yet left.</summary>
    internal abstract long UnsentBytes { get; }

    /// <summary>
    /// Starts the MPI library that suits the launcher. Without a launcher this is a cluster of one rank, and needs no MPI.
    /// </summary>
    public static Transport Open() => Open(Launcher.Detect());

    public static Transport Open(Launcher launcher)
    {
        if (launcher.Family is not MpiFamily family)
        {
            return launcher.Size == 1
                ? new LocalTransport()
                : throw Once(
                    launcher.Rank,
                    new(
                        $"srun started {launcher.Size} tasks without MPI, so each would run the whole job. "
                            + "Use srun --mpi=pmix with Open MPI or srun --mpi=pmi2 with MPICH. "
                            + $"If the tasks are meant to be separate runs, set {MpiLibrary.Variable}=none."
                    )
                );
        }

        MpiLibrary library;
        try
        {
            library = MpiLibrary.Find(launcher)
                ?? throw new RunFailedException(
                    $"started by {launcher.Name}, but {Environment.MachineName} has no MPI library for it. "
                        + MpiLibrary.Remedy(family)
                );
        }
        catch (RunFailedException missing)
        {
            // Nodes differ in what they have installed, so each speaks for itself.
            throw Once(launcher.LocalRank, missing);
        }

        var transport = new MpiTransport(library);
        if (launcher.Size is int expected ? transport.Size == expected : transport.Rank == launcher.Rank)
        {
            return transport;
        }

        transport.Dispose();
        throw Once(
            launcher.Size is null ? 0 : launcher.Rank,
            new(
                "the launcher does not match the MPI library: "
                    + $"{launcher.Name} started {launcher.Size?.ToString() ?? "several"} ranks, "
                    + $"but {library.Version} ({library.Path}) sees {transport.Size}. "
                    + launcher.Remedy(library.Version, library.HasPmix)
            )
        );
    }

    /// <summary>Ends every rank at once, with this exit status.</summary>
    public abstract void Abort(int status);

    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    /// <summary>Starts sending a message, which must not be changed afterwards.</summary>
    internal abstract void Send(int rank, byte[] message);

    /// <summary>The next message that has arrived in full, or null.</summary>
    internal abstract byte[]? TryReceive(out int rank);

    /// <summary>Told what this rank expects, which sets the length of its rests.</summary>
    internal PollPace Pace { get; } = new();

    /// <summary>Sleeps until it is worth looking for messages again, or until the wake signal is raised.</summary>
    internal abstract void Rest(WakeSignal? wake = null);

    /// <summary>Waits for the next message, asleep.</summary>
    internal byte[] Receive(out int rank)
    {
        Pace.Hurry(Clock.Now);
        byte[]? message;
        while ((message = TryReceive(out rank)) is null)
        {
            Rest();
        }

        return message;
    }

    private protected abstract void Close();

    private static Exception Once(int rank, RunFailedException failure) =>
        rank == 0 ? failure : new ReportedElsewhereException(failure);
}
