using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using SpinningTop.Physics;

namespace SpinningTop.Storage.Posix;

/// <summary>
/// The steps that make a file last. Each throws an <see cref="IOException"/> whose HResult is errno. .NET's own sync and close
/// ignore a failure, and that is just where NFS reports a full quota.
/// </summary>
/// <remarks>
/// Linux reports lost data once to each descriptor that was open at the time. So a file is synced through a descriptor that
/// is older than its first write, and a second sync that succeeds proves nothing.
/// </remarks>
internal static class Disk
{
    private const string TooLarge = "File too large";

    /// <summary>SYNC_FILE_RANGE_WRITE of sync_file_range(2).</summary>
    private const uint StartWriting = 2;

    /// <summary>Unlike .NET, this takes no lock on the file.</summary>
    public static SafeFileHandle Open(string path, int flags)
    {
        int descriptor = Libc.Open(path, flags | Libc.CloseOnExec, Libc.ReadAndWriteForAll);
        Check(Libc.ErrorOf(descriptor));
        return new SafeFileHandle(descriptor, ownsHandle: true);
    }

    public static int Descriptor(this SafeFileHandle file)
    {
        ObjectDisposedException.ThrowIf(file.IsClosed, file);
        return (int)file.DangerousGetHandle();
    }

    /// <summary>Only a hint, which does not wait: whatever fails here fails <see cref="Sync"/> too.</summary>
    public static void StartWriteBack(SafeFileHandle file) => _ = Libc.SyncRange(file.Descriptor(), 0, 0, StartWriting);

    /// <summary>A file system that has no such operation is no failure.</summary>
    /// <param name="dataOnly">Leaves out the file's times, which saves a local disk most of the work.</param>
    public static void Sync(SafeFileHandle file, bool dataOnly = false)
    {
        int error;
        do
        {
            error = Libc.ErrorOf(dataOnly ? Libc.SyncData(file.Descriptor()) : Libc.Sync(file.Descriptor()));
        } while (error == Libc.Interrupted);

        Check(error is Libc.InvalidArgument or Libc.NotImplemented or Libc.NotSupported ? 0 : error);
    }

    /// <summary>Makes the names in a folder outlast a power cut.</summary>
    public static void SyncFolder(string path)
    {
        try
        {
            using SafeFileHandle folder = Open(path, Libc.ReadOnly);
            Sync(folder);
        }
        catch (IOException failure) when (failure.HResult == Libc.AccessDenied)
        {
            // Some mounts let nobody open or sync a folder.
        }
    }

    public static void Close(SafeFileHandle file)
    {
        int descriptor = file.Descriptor();
        file.SetHandleAsInvalid();
        Check(Libc.ErrorOf(Libc.Close(descriptor)));
    }

    /// <summary>Unlike .NET, this never falls back on copying over the target.</summary>
    public static void Rename(string from, string to) => Check(Libc.ErrorOf(Libc.Rename(from, to)));

    /// <summary>Whether the system has refused an operation on a file, as opposed to a bug.</summary>
    public static bool IsFailure(Exception failure) =>
        failure is IOException or UnauthorizedAccessException || IsTooLarge(failure);

    /// <summary>The system's words, without the file name that .NET adds to them.</summary>
    public static string Reason(Exception failure) =>
        failure switch
        {
            UnauthorizedAccessException => "Permission denied",
            PathTooLongException => "File name too long",
            _ => IsTooLarge(failure) ? TooLarge : failure.Message.Split(" : '")[0].TrimEnd('.'),
        };

    public static RunFailedException WriteFailure(string path, string reason) =>
        new(
            $"{path} could not be written: {reason}. "
                + (reason == TooLarge ? "Raise the limit that 'ulimit -f' shows" : "Check the free space and your quota")
                + ", or choose another output."
        );

    /// <summary>This is what .NET makes of EFBIG.</summary>
    private static bool IsTooLarge(Exception failure) =>
        failure is ArgumentOutOfRangeException && failure.Message.Contains("too large for the file system");

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
        }
    }
}
