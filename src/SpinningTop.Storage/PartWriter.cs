using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using SpinningTop.Jobs;
using SpinningTop.Storage.Format;
using SpinningTop.Storage.Hdf5;

namespace SpinningTop.Storage;

/// <summary>
/// Writes a <see cref="PartFile"/>: this stream is its content. Disposing it before <see cref="Complete"/> leaves no file.
/// </summary>
[SuppressMessage("Naming", "CA1710", Justification = "Named as the counterpart of ResultWriter.")]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PartWriter : Stream
{
    private const int BlockBytes = 1 << 22;
    private readonly PendingFile pending;
    private readonly Hdf5Group root;
    private readonly SealedRecords records;
    private readonly int part,
        parts;
    private readonly byte[] block = GC.AllocateUninitializedArray<byte>(BlockBytes);
    private int filled,
        blocks;

    private PartWriter(PendingFile pending, Hdf5File file, Job job, int part, int parts) =>
        (this.pending, root, records, this.part, this.parts) = (pending, file.Root, SealedRecords.Create(file, job), part, parts);

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => ((long)blocks * BlockBytes) + filled;

    public override long Position
    {
        get => Length;
        set => throw new NotSupportedException();
    }

    /// <inheritdoc cref="ResultWriter.Sources"/>
    internal IReadOnlyList<Source> Sources { get; set; } = [];

    public static PartWriter Create(string path, Job job, int part, int parts) =>
        PendingFile.StartWriter(path, (pending, file) => new PartWriter(pending, file, job, part, parts));

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void WriteByte(byte value) => Write([value]);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            int taken = Math.Min(buffer.Length, BlockBytes - filled);
            buffer[..taken].CopyTo(block.AsSpan(filled));
            buffer = buffer[taken..];
            filled += taken;
            if (filled == BlockBytes)
            {
                WriteBlock();
            }
        }
    }

    /// <summary>Adds the provenance and gives the file its final name.</summary>
    public void Complete(IReadOnlyList<Leg> legs, IReadOnlyList<string> warnings)
    {
        WriteBlock();
        records.Group.SetAttribute("blocks", blocks);
        root.SetAttribute("part", part);
        root.SetAttribute("parts", parts);
        records.WriteProvenance(legs, warnings);
        records.WriteSources(Sources);
        pending.Commit();
    }

    /// <summary>
    /// Does nothing: an unfinished part is of no use, so nothing needs to reach the disk before it is complete.
    /// </summary>
    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        pending.Dispose();
        base.Dispose(disposing);
    }

    private void WriteBlock()
    {
        records.Write(PartFile.BlockName(blocks++), block.AsSpan(0, filled));
        pending.Wrote(filled);
        filled = 0;
    }
}
