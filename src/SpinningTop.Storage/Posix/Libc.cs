using System.Runtime.InteropServices;

namespace SpinningTop.Storage.Posix;

/// <summary>The C calls that .NET lacks, or whose failures it hides. The constants are Linux's, on x86-64 and Arm.</summary>
internal static unsafe partial class Libc
{
    public const int ReadOnly = 0,
        ReadWrite = 2,
        Create = 0x40,
        MustBeNew = 0x80,
        CloseOnExec = 0x80000;
    public const int ReadAndWriteForAll = 0b110_110_110;
    public const int LockExclusive = 2,
        LockWithoutWaiting = 4;
    public const int UserSignal1 = 10,
        FileSizeSignal = 25,
        IgnoreSignal = 1;

    // The values of errno.
    public const int NoSuchFile = 2,
        NoSuchProcess = 3,
        Interrupted = 4,
        DeviceFailed = 5,
        WouldBlock = 11,
        AccessDenied = 13;
    public const int InvalidArgument = 22,
        NoSpace = 28,
        NotImplemented = 38,
        NotSupported = 95,
        QuotaExceeded = 122;

    /// <summary>0 if a call has given this status for success, and else errno.</summary>
    public static int ErrorOf(int status) => status >= 0 ? 0 : Marshal.GetLastPInvokeError();

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetEnvironment(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "sigaction")]
    public static partial int SignalAction(int signal, byte* action, byte* previous);

    [LibraryImport("libc", EntryPoint = "signal")]
    public static partial nint SetSignalHandler(int signal, nint handler);

    [LibraryImport("libc", EntryPoint = "kill", SetLastError = true)]
    public static partial int Kill(int process, int signal);

    [LibraryImport("libc", EntryPoint = "getpgid")]
    public static partial int GetProcessGroup(int process);

    [LibraryImport("libc", EntryPoint = "usleep")]
    public static partial int Sleep(uint microseconds);

    [LibraryImport("libc", EntryPoint = "sched_getaffinity")]
    public static partial int GetAffinity(int process, nuint size, byte* mask);

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    public static partial int GetLimit(int resource, ulong* softAndHard);

    [LibraryImport("libc", EntryPoint = "mallopt")]
    public static partial int SetAllocatorOption(int option, int value);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    public static partial int Open(string path, int flags, int mode);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    public static partial int Lock(int descriptor, int operation);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    public static partial int Sync(int descriptor);

    [LibraryImport("libc", EntryPoint = "fdatasync", SetLastError = true)]
    public static partial int SyncData(int descriptor);

    [LibraryImport("libc", EntryPoint = "sync_file_range")]
    public static partial int SyncRange(int descriptor, long offset, long length, uint flags);

    [LibraryImport("libc", EntryPoint = "close", SetLastError = true)]
    public static partial int Close(int descriptor);

    [LibraryImport("libc", EntryPoint = "rename", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    public static partial int Rename(string from, string to);
}
