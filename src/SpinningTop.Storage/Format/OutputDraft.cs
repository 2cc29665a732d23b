using System.Text;
using SpinningTop.Jobs;
using SpinningTop.Storage.Hdf5;

namespace SpinningTop.Storage.Format;

/// <summary>
/// A result or a part while it is written: the temporary file, and the job and provenance that both kinds hold.
/// </summary>
internal sealed class OutputDraft : IDisposable
{
    private const int WriteBackBytes = 8 << 20;

    private readonly PendingFile pending;
    private long heldBytes;

    public OutputDraft(string path, Job job)
    {
        Hdf5Library.Load();
        pending = new PendingFile(path);
        try
        {
            File = Hdf5File.Create(pending.TemporaryPath, pending.Failure);
            File.Root.SetAttribute("format_version", OutputFile.FormatVersion);
            File.Root.SetAttribute("job", job.ResolvedJson);
            Records = new SealedRecords(File, File.Root.CreateGroup(SealedRecords.GroupName));
            Records.Write("job", Encoding.UTF8.GetBytes(job.ResolvedJson));
            Records.Write("particles", job.Particles.Export());
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Hdf5File File { get; }

    public SealedRecords Records { get; }

    /// <summary>Fails now, before the computing, if the disk has no room for so many bytes.</summary>
    public void RequireSpace(double bytes)
    {
        var disk = new DriveInfo(pending.TemporaryPath);
        if (disk.TotalSize > 0 && disk.AvailableFreeSpace < bytes)
        {
            throw pending.Failure(
                $"No space left on device (it needs {bytes / 1e6:F1} MB, and {disk.AvailableFreeSpace / 1e6:F1} MB are free)"
            );
        }
    }

    /// <summary>Counts bytes written to <see cref="File"/>, and sends them to the disk while the run still computes.</summary>
    public void Wrote(long bytes)
    {
        heldBytes += bytes;
        if (heldBytes >= WriteBackBytes)
        {
            pending.StartWriteBack();
            heldBytes = 0;
        }
    }

    public void Complete(IReadOnlyList<Leg> legs, IReadOnlyList<string> warnings)
    {
        Provenance provenance = Provenance.Current(legs);
        provenance.WriteAttributes(File.Root);
        File.Root.SetAttribute("warnings", string.Join('\n', warnings));
        var record = new MemoryStream();
        using var writer = new BinaryWriter(record);
        provenance.Write(writer);
        writer.WriteStrings(warnings);
        Records.Write("provenance", record.ToArray());
        File.Close();
        pending.Commit();
    }

    public void Dispose()
    {
        File?.Dispose();
        pending.Dispose();
    }
}
