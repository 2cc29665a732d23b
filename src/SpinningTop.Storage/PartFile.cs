using System.ComponentModel;
using SpinningTop.Physics;
using SpinningTop.Storage.Format;
using SpinningTop.Storage.Hdf5;

namespace SpinningTop.Storage;

/// <summary>
/// The output of <c>run --part I/N</c>: the job, its provenance, and a stream of bytes that <c>merge</c> understands.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PartFile : OutputFile
{
    private readonly SealedRecords records;
    private readonly int blocks;

    internal PartFile(string path, Hdf5File file, SealedRecords records)
        : base(path, records.ReadHead(), file)
    {
        this.records = records;
        int Number(Hdf5Group group, string name) =>
            (int)(group.IntegerAttribute(name) ?? throw file.Failure($"the attribute {name} is missing"));
        (Part, Parts, blocks) = (Number(file.Root, "part"), Number(file.Root, "parts"), Number(records.Group, "blocks"));
    }

    /// <summary>From 0.</summary>
    public int Part { get; }

    public int Parts { get; }

    /// <inheritdoc cref="OutputFile.OpenAny"/>
    public static PartFile Open(string path)
    {
        OutputFile file = OpenAny(path);
        if (file is PartFile part)
        {
            return part;
        }

        file.Dispose();
        throw new BadInputException($"{path} is a whole result, not a part. Parts come from 'spintop run --part I/N'.");
    }

    /// <summary>
    /// The bytes that the <see cref="PartWriter"/> took. Reading throws <see cref="BadInputException"/> where they are damaged.
    /// </summary>
    public Stream OpenRead() => new Content(this);

    public override void Verify()
    {
        for (int block = 0; block < blocks; block++)
        {
            records.Read(BlockName(block));
        }
    }

    internal static string BlockName(int index) => $"block-{index}";

    private sealed class Content(PartFile file) : Stream
    {
        private byte[] block = [];
        private int next,
            used;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int ReadByte()
        {
            Span<byte> one = stackalloc byte[1];
            return Read(one) == 1 ? one[0] : -1;
        }

        public override int Read(Span<byte> buffer)
        {
            if (used == block.Length)
            {
                (block, used) = (next < file.blocks ? file.records.Read(BlockName(next++)) : [], 0);
            }

            int taken = Math.Min(buffer.Length, block.Length - used);
            block.AsSpan(used, taken).CopyTo(buffer);
            used += taken;
            return taken;
        }

        public override void Flush() { }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
