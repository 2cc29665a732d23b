using System.ComponentModel;
using Microsoft.Win32.SafeHandles;
using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Storage.Hdf5;
using SpinningTop.Storage.Posix;

namespace SpinningTop.Storage;

/// <summary>A file that is written under a temporary name and gets its final one only once it is whole and on the disk.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PendingFile : IDisposable
{
    private const string Suffix = ".writing";
    private const int TagLength = 8;
    private const int WriteBackBytes = 8 << 20;

    private readonly string givenPath;
    private readonly string target;

    /// <summary>Open from the start, so that it hears of every write that is lost, through whichever descriptor.</summary>
    private readonly SafeFileHandle handle;

    private Hdf5File? hdf5;
    private long heldBytes;

    /// <summary>Creates the temporary file, and removes those that killed runs left for the same path.</summary>
    /// <exception cref="BadInputException">Nothing can be written there.</exception>
    /// <exception cref="RunFailedException">The disk is full or failing.</exception>
    public PendingFile(string path)
    {
        givenPath = path;
        try
        {
            target = Target(path);
            RemoveLeftovers(target);
            TemporaryPath = $"{target}.{Random.Shared.Next():x8}{Suffix}";
            handle = Disk.Open(TemporaryPath, Libc.ReadWrite | Libc.Create | Libc.MustBeNew);
        }
        catch (IOException failure) when (failure.HResult is Libc.NoSpace or Libc.QuotaExceeded or Libc.DeviceFailed)
        {
            throw Failure(Reason(failure));
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            string reason = failure is DirectoryNotFoundException ? "its folder does not exist" : Reason(failure);
            throw new BadInputException($"{path} cannot be written: {reason}. Choose another output.");
        }
    }

    public string TemporaryPath { get; }

    /// <summary>
    /// The full path with links followed, since renaming onto a link would replace it and not what it points to.
    /// </summary>
    public static string Target(string path)
    {
        if (path.Length == 0 || Path.EndsInDirectorySeparator(path) || Directory.Exists(path))
        {
            throw new BadInputException($"'{path}' is not the name of a file. Give one, such as {Path.Join(path, "NAME")}.");
        }

        if (path == TextFile.StandardStream)
        {
            throw new BadInputException(
                "an HDF5 file cannot be written to the standard output, for which - stands. Name a file."
            );
        }

        var file = new FileInfo(path);
        string full = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        if (Path.GetDirectoryName(full) == "/dev" || full.StartsWith("/proc/", StringComparison.Ordinal))
        {
            throw new BadInputException($"{path} is a device. The output must be an ordinary file.");
        }

        return full;
    }

    /// <summary>The system's words, without the temporary name that .NET adds to them.</summary>
    public static string Reason(Exception failure) => Disk.Reason(failure);

    /// <summary>Refuses to replace a file unless the user asked for that, and ever to replace the input.</summary>
    public static void CheckReplaceable(string path, bool overwrite, string input)
    {
        if (path == TextFile.StandardStream)
        {
            return;
        }

        if (File.Exists(path) && input != TextFile.StandardStream && Target(path) == Target(input))
        {
            throw new BadInputException($"{path} is the file being read. Choose another output.");
        }

        if (File.Exists(path) && !overwrite)
        {
            throw new BadInputException($"{path} exists. Choose another output, or replace it with --overwrite.");
        }
    }

    /// <summary>Writes a whole file through a stream, or for "-" to the standard output.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        if (path == TextFile.StandardStream)
        {
            using var output = new BufferedStream(Console.OpenStandardOutput(), 1 << 16);
            write(output);
            return;
        }

        using var file = new PendingFile(path);
        try
        {
            // The stream only borrows the descriptor, since it would close it without a check.
            using var borrowed = new SafeFileHandle(file.handle.Descriptor(), ownsHandle: false);
            using var stream = new FileStream(borrowed, FileAccess.Write, 1 << 16);
            write(stream);
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            throw file.Failure(Reason(failure));
        }

        file.Commit();
    }

    /// <exception cref="RunFailedException">It is not safely on the disk. Any file of that name is still whole.</exception>
    public void Commit()
    {
        hdf5?.Close();
        string folder = Path.GetDirectoryName(target)!;
        try
        {
            Disk.Sync(handle);
            Disk.Close(handle);

            // The files that this one refers to, as a checkpoint does to its journal, must keep their names if it does.
            Disk.SyncFolder(folder);
            Disk.Rename(TemporaryPath, target);
        }
        catch (IOException failure)
        {
            throw Failure(failure.HResult == Libc.NoSuchFile ? "another process removed its temporary file" : Reason(failure));
        }

        try
        {
            Disk.SyncFolder(folder);
        }
        catch (IOException failure)
        {
            throw new RunFailedException(
                $"{givenPath} is whole, but may not outlast a power cut, because its folder could not be synced: "
                    + $"{Reason(failure)}. Check the disk, or copy the file to another."
            );
        }
    }

    public void Dispose()
    {
        hdf5?.Dispose();
        try
        {
            using (handle)
            {
                File.Delete(TemporaryPath);

                // If the file is still open elsewhere, only this gives its space back.
                if (!handle.IsClosed)
                {
                    RandomAccess.SetLength(handle, 0);
                }
            }
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            // This runs while another failure is reported, and must not hide it.
        }
    }

    /// <summary>Removes the temporary files that killed runs left for a <see cref="Target"/>.</summary>
    internal static void RemoveLeftovers(string target)
    {
        foreach (string path in Directory.EnumerateFiles(Path.GetDirectoryName(target)!, $"*{Suffix}"))
        {
            if (
                path.Length == target.Length + 1 + TagLength + Suffix.Length
                && path.StartsWith($"{target}.", StringComparison.Ordinal)
            )
            {
                File.Delete(path);
            }
        }
    }

    /// <summary>Gives a new HDF5 file to the writer that will own it, and removes it if that writer cannot start.</summary>
    internal static T StartWriter<T>(string path, Func<PendingFile, Hdf5File, T> start)
    {
        Hdf5Library.Load();
        var file = new PendingFile(path);
        try
        {
            return start(file, file.CreateHdf5());
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Makes this an HDF5 file, which <see cref="Commit"/> and <see cref="Dispose"/> close.</summary>
    internal Hdf5File CreateHdf5() => hdf5 = Hdf5File.Create(TemporaryPath, Failure);

    /// <summary>Fails now, before the computing, if the disk has no room for so many bytes.</summary>
    internal void RequireSpace(double bytes)
    {
        var disk = new DriveInfo(TemporaryPath);
        if (disk.TotalSize > 0 && disk.AvailableFreeSpace < bytes)
        {
            throw Failure(
                $"No space left on device (it needs {bytes / 1e6:F1} MB, and {disk.AvailableFreeSpace / 1e6:F1} MB are free)"
            );
        }
    }

    /// <summary>Counts written bytes and sends them on to the disk, so that <see cref="Commit"/> finds little left.</summary>
    internal void Wrote(long bytes)
    {
        heldBytes += bytes;
        if (heldBytes >= WriteBackBytes)
        {
            Disk.StartWriteBack(handle);
            heldBytes = 0;
        }
    }

    private RunFailedException Failure(string reason) => Disk.WriteFailure(givenPath, reason);
}
