using Microsoft.Win32.SafeHandles;
using SpinningTop.Cluster.Hosts;
using SpinningTop.Physics;
using SpinningTop.Storage;
using SpinningTop.Storage.Posix;

namespace SpinningTop.Cluster.Checkpoints;

/// <summary>
/// Keeps two runs from one output. The kernel's flock does that and ends with its process, but many Lustre and NFS mounts
/// lack it or keep it to one node. So the holder also beats in the file, and a lock whose beat has stopped is free.
/// </summary>
internal sealed class OutputLock : IDisposable
{
    private readonly OutputPaths paths;
    private readonly SafeFileHandle file;
    private readonly bool hasKernelLock;
    private readonly WakeSignal wake = new();
    private LockHolder holder = new(Environment.MachineName, Environment.ProcessId, Random.Shared.NextInt64());

    private OutputLock(OutputPaths paths, SafeFileHandle file, bool hasKernelLock) =>
        (this.paths, this.file, this.hasKernelLock) = (paths, file, hasKernelLock);

    /// <summary>How much of the run is done; the next beat tells <c>show</c>.</summary>
    public double Fraction { get; set; }

    public bool IsHeld =>
        LockHolder.Read(paths.Lock) is { } found && (found == LockHolder.Hidden ? hasKernelLock : found.Token == holder.Token);

    /// <param name="beatMilliseconds">A holder that may live is watched for six beats.</param>
    /// <param name="flock">The system call, which gives 0 or an error number.</param>
    /// <exception cref="BadInputException">The folder cannot be written, or another run has the output.</exception>
    public static OutputLock Take(OutputPaths paths, int beatMilliseconds = 2000, Func<int, int>? flock = null)
    {
        // The ranks of a job that has just been killed may need a moment to die.
        for (int attempt = 0; attempt < 20; attempt++, Thread.Sleep(beatMilliseconds / 20))
        {
            SafeFileHandle file = Open(paths);
            int error = (flock ?? Flock)(file.Descriptor());
            var candidate = new OutputLock(paths, file, hasKernelLock: error == 0);
            try
            {
                if (error != Libc.WouldBlock && candidate.Claim(beatMilliseconds))
                {
                    new Thread(() => candidate.Beat(beatMilliseconds)) { IsBackground = true, Name = "lock" }.Start();
                    return candidate;
                }
            }
            catch
            {
                file.Dispose();
                throw;
            }

            file.Dispose();
        }

        throw Taken(paths);
    }

    /// <summary>
    /// For before a step that must not be taken by a run that was thought dead, such as one suspended for long.
    /// </summary>
    public void Confirm()
    {
        if (!IsHeld)
        {
            throw new RunFailedException(
                $"{paths.Lock} has been removed or taken by another run, so this one leaves {paths.Output} alone."
            );
        }
    }

    public void Dispose()
    {
        lock (file)
        {
            if (!file.IsClosed && IsHeld)
            {
                File.Delete(paths.Lock);
            }

            file.Dispose();
        }

        wake.Raise();
    }

    private static int Flock(int descriptor) => Libc.ErrorOf(Libc.Lock(descriptor, Libc.LockExclusive | Libc.LockWithoutWaiting));

    private static SafeFileHandle Open(OutputPaths paths)
    {
        try
        {
            return Disk.Open(paths.Lock, Libc.ReadWrite | Libc.Create);
        }
        catch (IOException failure)
        {
            bool hasFolder = Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(paths.Lock)));
            string reason = hasFolder ? Disk.Reason(failure) : "its folder does not exist";
            throw new BadInputException($"{paths.Output} cannot be written: {reason}. Choose another output.");
        }
    }

    private static BadInputException Taken(OutputPaths paths) =>
        new(
            $"another run ({LockHolder.Read(paths.Lock)?.ToString() ?? "just starting"}) holds the lock on {paths.Output}. "
                + "Wait for it to end, or choose another output."
        );

    private bool Claim(int beatMilliseconds)
    {
        LockHolder? earlier = LockHolder.ReadLiving(paths.Lock);
        if (earlier == LockHolder.Hidden)
        {
            // The server enforces such a lock on every node, so the kernel's answer is final.
            if (!hasKernelLock)
            {
                return false;
            }
        }
        else if (earlier is not null && !(hasKernelLock && earlier.IsOnThisHost))
        {
            AwaitSilence(earlier, beatMilliseconds);
        }

        try
        {
            holder.Write(file);
            if (!hasKernelLock)
            {
                // Of two runs that start together, the one that wrote last goes on.
                Disk.Sync(file, dataOnly: true);
                Thread.Sleep(beatMilliseconds / 20);
            }
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            File.Delete(paths.Lock);
            throw Disk.WriteFailure(paths.Output, Disk.Reason(failure));
        }

        // This also fails if the last holder removed the file after it was opened here.
        return IsHeld;
    }

    private void AwaitSilence(LockHolder earlier, int beatMilliseconds)
    {
        for (int look = 0; look < 6 * 20 && LockHolder.Read(paths.Lock) is { } now; look++, Thread.Sleep(beatMilliseconds / 20))
        {
            if (now != earlier)
            {
                throw Taken(paths);
            }
        }
    }

    private void Beat(int milliseconds)
    {
        while (true)
        {
            wake.Wait(milliseconds);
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

                        // NFS would hold the beat back for up to 30 s, which is longer than a rival watches.
                        Disk.Sync(file, dataOnly: true);
                    }
                }
                catch (Exception failure) when (Disk.IsFailure(failure))
                {
                    // A file system that fails here fails the run's own writes too, and those say so.
                }
            }
        }
    }
}
