using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SpinningTop.EndToEnd.Tests.Support;

public enum Signal
{
    Interrupt = 2,
    Kill = 9,
    User1 = 10,
    Terminate = 15,
    Suspend = 19,
}

/// <summary>A run that a test has started and may disturb. Disposing of it ends whatever is left of it.</summary>
public sealed partial class RunningJob(Process process, int ranks) : IDisposable
{
    public bool HasExited => process.HasExited;

    /// <summary>Waits for a state; false if the run has ended first. The limit only turns a hang into a failure.</summary>
    public bool WaitFor(Func<bool> state)
    {
        for (var clock = Stopwatch.StartNew(); !state(); Thread.Sleep(3))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(3), "the run never reached the awaited state");
            if (process.HasExited)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Waits until a file appears, or is written again.</summary>
    public bool WaitForWrite(string path)
    {
        DateTime before = File.GetLastWriteTimeUtc(path);
        return WaitFor(() => File.Exists(path) && File.GetLastWriteTimeUtc(path) != before);
    }

    /// <summary>Signals one rank, as soon as it exists; false if the run has ended first.</summary>
    public bool Send(Signal signal, int rank = 0)
    {
        int target = 0;
        return WaitFor(() => (target = Family(process.Id).FirstOrDefault(member => RankOf(member) == rank % ranks)) != 0)
            && Kill(target, (int)signal) == 0;
    }

    /// <summary>Signals the process that was started, which is mpiexec if there is one.</summary>
    public void SendToLauncher(Signal signal) => Assert.Equal(0, Kill(process.Id, (int)signal));

    public Outcome Finish() => Workspace.Finish(process);

    public void Dispose()
    {
        if (!process.HasExited)
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
        }

        process.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Kill(int process, int signal);

    /// <summary>A process and its descendants. The launchers start theirs from their main threads.</summary>
    private static IEnumerable<int> Family(int id) =>
        Read($"/proc/{id}/task/{id}/children")
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(int.Parse)
            .SelectMany(Family)
            .Prepend(id);

    private static int? RankOf(int id) =>
        Read($"/proc/{id}/comm") != "spintop\n" || Read($"/proc/{id}/environ") is not { Length: > 0 } environment
            ? null
            : environment
                .Split('\0')
                .Select(variable => variable.Split('='))
                .Where(pair => pair[0] is "PMI_RANK" or "OMPI_COMM_WORLD_RANK")
                .Select(pair => int.Parse(pair[1]))
                .FirstOrDefault();

    private static string Read(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
