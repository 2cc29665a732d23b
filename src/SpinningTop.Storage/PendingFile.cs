using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using SpinningTop.Physics;

namespace SpinningTop.Storage;

/// <summary>A file that is written under a temporary name and gets its final one only once it is whole and on the disk.</summary>
public sealed partial class PendingFile : IDisposable
{
    private const string Suffix = ".writing";
    private const int TagLength = 8;

    /// <summary>SYNC_FILE_RANGE_WRITE of sync_file_range(2).</summary>
    private const uint StartWriting = 2;

    private readonly string givenPath;
    private readonly string target;

    /// <summary>Creates the temporary file, and removes those that killed runs left for the same path.</summary>
    /// <exception cref="BadInputException">Nothing can be written there.</exception>
    public PendingFile(string path)
    {
        givenPath = path;
        try
        {
            target = Target(path);
            RemoveLeftovers();
            TemporaryPath = $"{target}.{Random.Shared.Next():x8}{Suffix}";
            File.OpenHandle(TemporaryPath, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string reason = failure is DirectoryNotFoundException ? "its folder does not exist" : Reason(failure);
            throw new BadInputException($"{path} cannot be written: {reason}. Choose another output.");
        }
    }

    public string TemporaryPath { get; }

    /// <summary>The full path with links followed, since renaming onto a link would replace it and not what it points to.</summary>
    public static string Target(string path)
    {
        if (path.Length == 0 || Path.EndsInDirectorySeparator(path) || Directory.Exists(path))
        {
            throw new BadInputException($"'{path}' is not the name of a file. Give one, such as {Path.Join(path, "NAME")}.");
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
    public static string Reason(Exception failure) => failure switch
    {
        UnauthorizedAccessException => "Permission denied",
        PathTooLongException => "File name too long",
        _ => failure.Message.Split(" : '")[0].TrimEnd('.'),
    };

    /// <summary>Refuses to replace a file unless the user asked for that, and ever to replace the input.</summary>
    public static void CheckReplaceable(string path, bool overwrite, string input)
    {
        if (File.Exists(path) && Target(path) == Target(input))
        {
            throw new BadInputException($"{path} is the file being read. Choose another output.");
        }

        if (File.Exists(path) && !overwrite)
        {
            throw new BadInputException($"{path} exists. Choose another output, or replace it with --overwrite.");
        }
    }

    /// <summary>Writes a whole file through a stream.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        using var file = new PendingFile(path);
        try
        {
            using var stream = new FileStream(file.TemporaryPath, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 1 << 16);
            write(stream);
        }
        catch (IOException failure)
        {
            throw file.Failure(Reason(failure));
        }

        file.Commit();
    }

    /// <summary>Has the system start writing what it holds, without waiting for it, so that <see cref="Commit"/> finds little left.</summary>
    internal void StartWriteBack()
    {
        // Only a hint: whatever fails here fails again in the final sync, which reports it.
        if (OperatingSystem.IsLinux() && OpenDescriptor(TemporaryPath, flags: 0) is >= 0 and int descriptor)
        {
            using var file = new SafeFileHandle(descriptor, ownsHandle: true);
            _ = SyncRange(descriptor, offset: 0, length: 0, StartWriting);
        }
    }

    public void Commit()
    {
        try
        {
            using (SafeFileHandle handle = File.OpenHandle(TemporaryPath, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            {
                RandomAccess.FlushToDisk(handle);
            }

            File.Move(TemporaryPath, target, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Failure(failure is FileNotFoundException ? "another process removed its temporary file" : Reason(failure));
        }

        SyncFolder();
    }

    public void Dispose() => Discard(TemporaryPath);

    internal RunFailedException Failure(string reason) =>
        new($"{givenPath} could not be written: {reason}. Check the free space and your quota, or choose another output.");

    /// <summary>Emptied first, because the space comes back only then if the file is still open somewhere.</summary>
    private static void Discard(string path)
    {
        try
        {
            if (File.Exists(path))
            {
                using SafeFileHandle handle = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                File.Delete(path);
                RandomAccess.SetLength(handle, 0);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // This runs while another failure is reported, and must not hide it.
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int OpenDescriptor(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync")]
    private static partial int SyncDescriptor(int descriptor);

    [LibraryImport("libc", EntryPoint = "sync_file_range")]
    private static partial int SyncRange(int descriptor, long offset, long length, uint flags);

    private void RemoveLeftovers()
    {
        foreach (string path in Directory.EnumerateFiles(Path.GetDirectoryName(target)!, $"*{Suffix}"))
        {
            if (path.Length == target.Length + 1 + TagLength + Suffix.Length && path.StartsWith($"{target}.", StringComparison.Ordinal))
            {
                File.Delete(path);
            }
        }
    }

    /// <summary>Makes the new name outlast a power cut. Some file systems cannot sync a folder, which is no failure.</summary>
    private void SyncFolder()
    {
        if (!OperatingSystem.IsWindows() && OpenDescriptor(Path.GetDirectoryName(target)!, flags: 0) is >= 0 and int descriptor)
        {
            using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
            _ = SyncDescriptor(descriptor);
        }
    }
}
