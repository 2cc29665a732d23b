using System.ComponentModel;
using System.Runtime.InteropServices;
using SpinningTop.Storage;
using SpinningTop.Storage.Posix;

namespace SpinningTop.Cluster;

/// <summary>
/// Turns SIGUSR1, SIGTERM and Ctrl-C into a request to stop. Further signals change nothing: Slurm sends some twice.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class StopSignal
{
    /// <summary>Never disposed of, so that a late signal cannot end the process while it finishes its files.</summary>
    private static readonly List<PosixSignalRegistration> Registrations = [];

    private static volatile string? received;

    /// <summary>The name of the first signal, or null.</summary>
    internal static string? Received => received;

    /// <summary>Call this before MPI starts, which can take seconds.</summary>
    public static void Listen()
    {
        Register((PosixSignal)Libc.UserSignal1, "SIGUSR1");
        Register(PosixSignal.SIGTERM, "SIGTERM");
        Register(PosixSignal.SIGINT, "SIGINT");
    }

    private static void Register(PosixSignal signal, string name) =>
        Registrations.Add(PosixSignalRegistration.Create(signal, context =>
            {
                context.Cancel = true;
                received ??= name;
            }));
}
