using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using SpinningTop.Jobs;
using SpinningTop.Storage.Format;

namespace SpinningTop.Storage;

/// <summary>
/// Writes a <see cref="PartFile"/>: this stream is its content. Disposing it before <see cref="Complete"/> leaves no file.
/// </summary>
[SuppressMessage("Naming", "CA1710", Justification = "Named as the counterpart of ResultWriter.")]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PartWriter : Stream
{
    private const int BlockBytes = 1 << 22;
    private readonly OutputDraft draft;
    private readonly int part,
        parts;
    private readonly byte[] block = GC.AllocateUninitializedArray<byte>(BlockBytes);
    private int filled,
        blocks;

    private PartWriter(OutputDraft draft, int part, int parts) => (this.draft, this.part, this.parts) = (draft, part, parts);

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => ((long)blocks * BlockBytes) + filled;

    public override long Position
    {
        get => Length;
        set => throw new NotSupportedException();
    }

    public static PartWriter Create(string path, Job job, int part, int parts) => new(new OutputDraft(path, job), part, parts);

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
        draft.Records.Group.SetAttribute("blocks", blocks);
        draft.File.Root.SetAttribute("part", part);
        draft.File.Root.SetAttribute("parts", parts);
        draft.Complete(legs, warnings);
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
        draft.Dispose();
        base.Dispose(disposing);
    }

    private void WriteBlock()
    {
        draft.Records.Write(PartFile.BlockName(blocks++), block.AsSpan(0, filled));
        draft.Wrote(filled);
        filled = 0;
    }
}
