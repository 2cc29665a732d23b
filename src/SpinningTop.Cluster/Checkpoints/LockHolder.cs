using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SpinningTop.Cluster.Checkpoints;

/// <summary>The one line in a lock file.</summary>
/// <param name="Token">Drawn for each taking of the lock.</param>
/// <param name="Beat">Counts up while the holder lives.</param>
/// <param name="Fraction">How much of the run is done.</param>
internal sealed record LockHolder(string Host, int Process, long Token, long Beat = 0, double Fraction = 0)
{
    /// <summary>The line is padded to this and overwritten in place, which works on a full disk too.</summary>
    private const int Bytes = 160;

    public bool IsOnThisHost => Host == Environment.MachineName;

    public bool IsKnownDead => IsOnThisHost && Libc.Kill(Process, 0) != 0 && Marshal.GetLastPInvokeError() == Libc.NoSuchProcess;

    /// <summary>Null if there is no such line. The file is opened anew, which makes NFS fetch it, and not by .NET, which would lock it.</summary>
    public static LockHolder? Read(string path)
    {
        int descriptor = Libc.Open(path, Libc.ReadOnly | Libc.CloseOnExec, 0);
        if (descriptor < 0)
        {
            return null;
        }

        using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        var line = new byte[Bytes];
        string[] words = Encoding.UTF8.GetString(line, 0, RandomAccess.Read(handle, line, 0)).Split(' ');
        return words is ["spintop", string host, _, _, _, _, ..] && int.TryParse(words[2], out int process) && process > 0
            && long.TryParse(words[3], out long token) && long.TryParse(words[4], out long beat) && int.TryParse(words[5], out int millionths)
            ? new(host, process, token, beat, millionths / 1e6)
            : null;
    }

    public void Write(SafeFileHandle file)
    {
        string line = string.Join(' ', "spintop", Host, Process.ToString(), Token.ToString(), Beat.ToString(), ((int)(Fraction * 1e6)).ToString());
        RandomAccess.Write(file, Encoding.UTF8.GetBytes(line.PadRight(Bytes - 1) + "\n"), 0);
    }

    public override string ToString() => $"process {Process} on {Host}";
}
