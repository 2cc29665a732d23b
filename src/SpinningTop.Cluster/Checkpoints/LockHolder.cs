using System.Text;
using Microsoft.Win32.SafeHandles;
using SpinningTop.Storage;
using SpinningTop.Storage.Posix;

namespace SpinningTop.Cluster.Checkpoints;

/// <summary>The one line in a lock file.</summary>
/// <param name="Token">Drawn for each taking of the lock.</param>
/// <param name="Beat">Counts up while the holder lives.</param>
/// <param name="Fraction">How much of the run is done.</param>
internal sealed record LockHolder(string Host, int Process, long Token, long Beat = 0, double Fraction = 0)
{
    /// <summary>The line is padded to this and overwritten in place, which works on a full disk too.</summary>
    private const int Bytes = 160;

    /// <summary>A lock that has not been written for this long is dead, even if the clocks of two nodes disagree.</summary>
    private static readonly TimeSpan LongDead = TimeSpan.FromMinutes(5);

    /// <summary>Whoever has the kernel's lock on SMB, where no other descriptor can then read the file: flock(2).</summary>
    public static LockHolder Hidden { get; } = new("", 0, 0);

    public bool IsOnThisHost => Host == Environment.MachineName;

    public bool IsKnownDead => IsOnThisHost && Libc.ErrorOf(Libc.Kill(Process, 0)) == Libc.NoSuchProcess;

    /// <summary>
    /// Null if there is no such line. The file is opened anew, which makes NFS fetch it, and not by .NET, which would lock it.
    /// </summary>
    public static LockHolder? Read(string path)
    {
        int descriptor = Libc.Open(path, Libc.ReadOnly | Libc.CloseOnExec, 0);
        if (descriptor < 0)
        {
            return null;
        }

        using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        var line = new byte[Bytes];
        string[] words;
        try
        {
            words = Encoding.UTF8.GetString(line, 0, RandomAccess.Read(handle, line, 0)).Split(' ');
        }
        catch (UnauthorizedAccessException)
        {
            return Hidden;
        }

        return
            words is ["spintop", string host, _, _, _, _, ..]
            && int.TryParse(words[2], out int process)
            && process > 0
            && long.TryParse(words[3], out long token)
            && long.TryParse(words[4], out long beat)
            && int.TryParse(words[5], out int millionths)
            ? new(host, process, token, beat, millionths / 1e6)
            : null;
    }

    /// <summary>The holder, unless it is known to have died or has long been silent.</summary>
    public static LockHolder? ReadLiving(string path)
    {
        LockHolder? holder = Read(path);
        bool isRecent = DateTime.UtcNow - File.GetLastWriteTimeUtc(path) < LongDead;
        return holder == Hidden || (holder is { IsKnownDead: false } && isRecent) ? holder : null;
    }

    public void Write(SafeFileHandle file)
    {
        string line = string.Join(
            ' ',
            "spintop",
            Host,
            Process.ToString(),
            Token.ToString(),
            Beat.ToString(),
            ((int)(Fraction * 1e6)).ToString()
        );
        RandomAccess.Write(file, Encoding.UTF8.GetBytes(line.PadRight(Bytes - 1) + "\n"), 0);
    }

    public override string ToString() =>
        this == Hidden ? "a process that this file system does not name" : $"process {Process} on {Host}";
}
