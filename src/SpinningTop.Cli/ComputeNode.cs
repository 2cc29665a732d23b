using SpinningTop.Storage;
using SpinningTop.Storage.Posix;

namespace SpinningTop.Cli;

/// <summary>Switches off habits of .NET that do harm on a cluster, and that runtimeconfig.json cannot reach.</summary>
internal static class ComputeNode
{
    /// <summary>Must run before the console is first used.</summary>
    public static void Prepare()
    {
        AddressSpace.Conserve();

        // A write beyond `ulimit -f` then fails like any other, where the signal would end the process without a word.
        _ = Libc.SetSignalHandler(Libc.FileSizeSignal, Libc.IgnoreSignal);

        // Open MPI gives each rank a pseudo-terminal, and the escapes with which .NET sets one up would end in the log.
        if (Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_SIZE") is not null)
        {
            Environment.SetEnvironmentVariable("TERM", "dumb");
        }

        if (Environment.GetEnvironmentVariable("DOTNET_EnableDiagnostics") is null)
        {
            RemoveDiagnosticsEndpoints();
        }
    }

    /// <summary>
    /// The runtime opens a socket and two pipes for debuggers, which a killed rank would leave in the node's /tmp.
    /// </summary>
    private static void RemoveDiagnosticsEndpoints()
    {
        try
        {
            // They are named by the process id and start time: field 22 of proc_pid_stat(5), the 20th after the name.
            string status = File.ReadAllText("/proc/self/stat");
            string process = Environment.ProcessId + "-" + status[(status.LastIndexOf(')') + 2)..].Split(' ')[19];
            string folder = Path.GetTempPath();
            File.Delete(Path.Combine(folder, "dotnet-diagnostic-" + process + "-socket"));
            File.Delete(Path.Combine(folder, "clr-debug-pipe-" + process + "-in"));
            File.Delete(Path.Combine(folder, "clr-debug-pipe-" + process + "-out"));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Without /proc or a writable temporary folder there is nothing to remove.
        }
    }
}
