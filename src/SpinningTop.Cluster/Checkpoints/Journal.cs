using Microsoft.Win32.SafeHandles;
using SpinningTop.Physics;
using SpinningTop.Storage;
using SpinningTop.Storage.Posix;

namespace SpinningTop.Cluster.Checkpoints;

/// <summary>How much of the journal a checkpoint vouches for. Whatever lies beyond was written later, and is ignored.</summary>
internal sealed record JournalMark(long Length = 0, ulong Seal = 0);

/// <summary>
/// The finished points of a run, appended as they come, so that a checkpoint need not write them again. A killed HDF5
/// writer leaves a file that cannot be trusted, so a resumed run makes its output afresh from this.
/// </summary>
internal sealed class Journal(string path, JournalMark written) : IDisposable
{
    /// <summary>A run that ends with less than this, and before it is flushed or synced, never makes the file.</summary>
    private const int HeldBytes = 2 << 20;

    private readonly List<byte[]> held = [];
    private FileStream? file;
    private long heldBytes;

    /// <summary>For syncing alone: NFS may report lost data at a later write, and then not again to that descriptor.</summary>
    private SafeFileHandle? syncHandle;

    private RunFailedException? syncFailure;

    /// <summary>Goes before the next messages. It can be large, so it is made only when they are written.</summary>
    public Func<byte[]>? Label { private get; set; }

    /// <summary>The messages up to the mark that the journal was opened with.</summary>
    /// <exception cref="InvalidDataException">The file does not hold them.</exception>
    public IEnumerable<byte[]> Replay()
    {
        if (written.Length == 0)
        {
            yield break;
        }

        using FileStream stream = File.Exists(path) ? File.OpenRead(path) : throw new InvalidDataException("is missing");
        using var progress = Progress.Begin("Rebuilding the output from the journal", written.Length);
        var frames = new FrameChain(stream);
        for (long start = 0; start < written.Length; start = stream.Position)
        {
            yield return frames.Read();
            progress.Advance(stream.Position - start);
        }

        if (frames.Seal != written.Seal)
        {
            throw new InvalidDataException("belongs to another checkpoint");
        }
    }

    /// <summary>If this fails the message is still held, and the file is as good as before.</summary>
    public void Append(byte[] message)
    {
        held.Add(message);
        heldBytes += message.Length;
        if (heldBytes >= HeldBytes)
        {
            Write();
        }
    }

    /// <summary>Lets other processes read what is held, without waiting for the disk.</summary>
    public void Flush()
    {
        if (held.Count > 0)
        {
            Write();
        }
    }

    /// <summary>Brings everything to the disk. A failure is final, since the system has then dropped what it held.</summary>
    public JournalMark Sync()
    {
        if (syncFailure is null && (held.Count > 0 || file is not null))
        {
            Write();
            try
            {
                Disk.Sync(syncHandle!);
            }
            catch (IOException failure)
            {
                syncFailure = Disk.WriteFailure(path, Disk.Reason(failure));
            }
        }

        return syncFailure is null ? written : throw syncFailure;
    }

    /// <summary>A failure to close loses nothing, because a checkpoint vouches only for what was synced.</summary>
    public void Dispose()
    {
        file?.Dispose();
        syncHandle?.Dispose();
    }

    private void Write()
    {
        if (Label is not null)
        {
            held.Insert(0, Label());
            Label = null;
        }

        try
        {
            syncHandle ??= Disk.Open(path, Libc.ReadWrite | Libc.Create);
            file ??= new FileStream(Disk.Open(path, Libc.ReadWrite), FileAccess.Write, bufferSize: 0);
            file.SetLength(written.Length);
            file.Position = written.Length;
            var frames = new FrameChain(file, written.Seal);
            held.ForEach(frames.Write);
            (written, heldBytes) = (new(file.Position, frames.Seal), 0);
            held.Clear();
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            throw Disk.WriteFailure(path, Disk.Reason(failure));
        }
    }
}
