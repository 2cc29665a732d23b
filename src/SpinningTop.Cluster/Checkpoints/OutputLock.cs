using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Checkpoints;

/// <summary>
/// Keeps two runs from one output. The kernel's flock does that and ends with its process, but many Lustre and NFS mounts
/// lack it or keep it to one node. So the holder also beats in the file, and a lock whose beat has stopped is free.
/// </summary>
internal sealed class OutputLock : IDisposable
{
    /// <summary>A lock that has not been written for this long is dead, even if the clocks of two nodes disagree.</summary>
    public static readonly TimeSpan LongDead = TimeSpan.FromMinutes(5);

    private const int ReadAndWriteForAll = 0b110_110_110;

    private readonly RunFiles files;
    private readonly SafeFileHandle file;
    private readonly Doorbell bell = new();
    private LockHolder holder = new(Environment.MachineName, Environment.ProcessId, Random.Shared.NextInt64());

    private OutputLock(RunFiles files, SafeFileHandle file) => (this.files, this.file) = (files, file);

    /// <summary>How much of the run is done; the next beat tells <c>show</c>.</summary>
    public double Fraction { get; set; }

    public bool IsHeld => LockHolder.Read(files.Lock)?.Token == holder.Token;

    /// <param name="beatMilliseconds">A holder that may live is watched for six beats.</param>
    /// <param name="flock">The system call, which gives 0 or an error number.</param>
    /// <exception cref="BadInputException">The folder cannot be written, or another run has the output.</exception>
    public static OutputLock Take(RunFiles files, int beatMilliseconds = 2000, Func<int, int>? flock = null)
    {
        // The ranks of a job that has just been killed may need a moment to die.
        for (int attempt = 0; attempt < 20; attempt++, Thread.Sleep(beatMilliseconds / 20))
        {
            int descriptor = Open(files);
            var candidate = new OutputLock(files, new SafeFileHandle(descriptor, ownsHandle: true));
            try
            {
                int error = (flock ?? Flock)(descriptor);
                if (error != Libc.WouldBlock && candidate.Claim(hasKernelLock: error == 0, beatMilliseconds))
                {
                    new Thread(() => candidate.Beat(beatMilliseconds)) { IsBackground = true, Name = "lock" }.Start();
                    return candidate;
                }
            }
            catch
            {
                candidate.file.Dispose();
                throw;
            }

            candidate.file.Dispose();
        }

        throw Taken(files);
    }

    /// <summary>For before a step that must not be taken by a run that was thought dead, such as one suspended for long.</summary>
    public void Confirm()
    {
        if (!IsHeld)
        {
            throw new RunFailedException($"{files.Lock} has been removed or taken by another run, so this one leaves {files.Output} alone.");
        }
    }

    public void Dispose()
    {
        lock (file)
        {
            if (!file.IsClosed && IsHeld)
            {
                File.Delete(files.Lock);
            }

            file.Dispose();
        }

        bell.Ring();
    }

    private static int Flock(int descriptor) =>
        Libc.Lock(descriptor, Libc.LockExclusive | Libc.LockWithoutWaiting) == 0 ? 0 : Marshal.GetLastPInvokeError();

    private static int Open(RunFiles files)
    {
        int descriptor = Libc.Open(files.Lock, Libc.ReadWrite | Libc.Create | Libc.CloseOnExec, ReadAndWriteForAll);
        if (descriptor < 0)
        {
            string reason = Marshal.GetLastPInvokeErrorMessage();
            reason = Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(files.Lock))) ? reason : "its folder does not exist";
            throw new BadInputException($"{files.Output} cannot be written: {reason}. Choose another output.");
        }

        return descriptor;
    }

    private static BadInputException Taken(RunFiles files) => new(
        $"another run ({LockHolder.Read(files.Lock)?.ToString() ?? "just starting"}) holds the lock on {files.Output}. "
        + "Wait for it to end, or choose another output.");

    private bool Claim(bool hasKernelLock, int beatMilliseconds)
    {
        if (LockHolder.Read(files.Lock) is { } earlier && !(hasKernelLock && earlier.IsOnThisHost) && !earlier.IsKnownDead
            && DateTime.UtcNow - File.GetLastWriteTimeUtc(files.Lock) < LongDead)
        {
            AwaitSilence(earlier, beatMilliseconds);
        }

        try
        {
            holder.Write(file);
            if (!hasKernelLock)
            {
                // Of two runs that start together, the one that wrote last goes on.
                RandomAccess.FlushToDisk(file);
                Thread.Sleep(beatMilliseconds / 20);
            }
        }
        catch (IOException failure)
        {
            File.Delete(files.Lock);
            throw new RunFailedException($"{files.Output} cannot be written: {PendingFile.Reason(failure)}. Check the free space and your quota.");
        }

        // This also fails if the last holder removed the file after it was opened here.
        return IsHeld;
    }

    private void AwaitSilence(LockHolder earlier, int beatMilliseconds)
    {
        for (int look = 0; look < 6 * 20 && LockHolder.Read(files.Lock) is { } now; look++, Thread.Sleep(beatMilliseconds / 20))
        {
            if (now != earlier)
            {
                throw Taken(files);
            }
        }
    }

    private void Beat(int milliseconds)
    {
        while (true)
        {
            bell.Wait(milliseconds);
            lock (file)
            {
                try
                {
                    if (file.IsClosed)
                    {
                        return;
                    }

                    if (IsHeld)
                    {
                        holder = holder with { Beat = holder.Beat + 1, Fraction = Fraction };
                        holder.Write(file);
                    }
                }
                catch (IOException)
                {
                    // A file system that fails here fails the run's own writes too, and those say so.
                }
            }
        }
    }
}
