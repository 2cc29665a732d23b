using SpinningTop.Cluster.Messages;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Storage;
using SpinningTop.Storage.Format;

namespace SpinningTop.Cluster.Checkpoints;

/// <summary>The head of a checkpoint file. The messages of the unfinished points follow it: tallies and paused leaves.</summary>
/// <param name="Particles">The exported particle cache, so that no shape is solved again.</param>
/// <param name="Fraction">Of the run's trajectory-steps, those that are done.</param>
internal sealed record Checkpoint(
    string JobJson,
    Part? Part,
    byte[] Particles,
    IReadOnlyList<Leg> Legs,
    JournalMark Journal,
    long FinishedPoints,
    long Points,
    double Fraction
)
{
    private const int Format = 1;

    public int NumericsVersion { get; init; } = Engine.NumericsVersion;

    /// <summary>As much of it as a checkpoint knows.</summary>
    public OutputHead Head =>
        new(JobJson, Particles, new("unknown", "unknown", "unknown", Engine.RandomGenerator, NumericsVersion, Legs));

    private static ReadOnlySpan<byte> Signature => "spintop checkpoint\n"u8;

    /// <summary>Reads the file, checking all of it, and gives each message to the receiver.</summary>
    /// <exception cref="InvalidDataException">
    /// It cannot be used. The message continues a sentence that starts with the file's name.
    /// </exception>
    public static Checkpoint Read(string path, Action<byte[]>? receive = null)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            Span<byte> signature = stackalloc byte[Signature.Length];
            signature = signature[..stream.ReadAtLeast(signature, signature.Length, throwOnEndOfStream: false)];
            if (!Signature.StartsWith(signature))
            {
                throw new InvalidDataException("is damaged, or is no checkpoint of spintop");
            }

            var frames = new FrameChain(stream);
            Checkpoint checkpoint = Parse(new BinaryReader(new MemoryStream(frames.Read())));
            using var progress = Progress.Begin("Reading the checkpoint", stream.Length - stream.Position);
            foreach (byte[] message in frames.ReadToEnd())
            {
                receive?.Invoke(message);
                progress.Advance(message.Length);
            }

            return stream.Position == stream.Length
                ? checkpoint
                : throw new InvalidDataException("is damaged: it goes on after its end");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InvalidDataException($"cannot be read: {PendingFile.Reason(failure)}");
        }
    }

    /// <summary>Replaces the file in one step, once the new one is whole and on the disk.</summary>
    public void Write(string path, IEnumerable<byte[]> messages) => PendingFile.Write(path, stream =>
        {
            var head = new MemoryStream();
            using var writer = new BinaryWriter(head);
            WriteHead(writer);
            stream.Write(Signature);
            var frames = new FrameChain(stream);
            frames.Write(head.ToArray());
            foreach (byte[] message in messages)
            {
                frames.Write(message);
            }

            frames.WriteEnd();
        });

    private static Checkpoint Parse(BinaryReader reader)
    {
        (int format, int numerics) = (reader.ReadInt32(), reader.ReadInt32());
        if (format != Format || numerics is < NumericsHistory.FirstVersion or > Engine.NumericsVersion)
        {
            throw new InvalidDataException(
                $"is from a newer spintop with other numerics (format {format}, numerics {numerics}; this one has {Format} and "
                    + $"{Engine.NumericsVersion}), which alone can continue it"
            );
        }

        List<Leg> legs = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            legs.Add(Leg.Read(reader));
        }

        return new(
            JobJson: reader.ReadString(),
            Part: Part.TryParse(reader.ReadString()),
            Particles: reader.ReadBlock(),
            Legs: legs,
            Journal: new(reader.ReadInt64(), reader.ReadUInt64()),
            FinishedPoints: reader.ReadInt64(),
            Points: reader.ReadInt64(),
            Fraction: reader.ReadDouble()
        )
        {
            NumericsVersion = numerics,
        };
    }

    private void WriteHead(BinaryWriter writer)
    {
        writer.Write(Format);
        writer.Write(NumericsVersion);
        writer.Write(Legs.Count);
        foreach (Leg leg in Legs)
        {
            leg.Write(writer);
        }

        writer.Write(JobJson);
        writer.Write(Part?.ToString() ?? "");
        writer.WriteBlock(Particles);
        writer.Write(Journal.Length);
        writer.Write(Journal.Seal);
        writer.Write(FinishedPoints);
        writer.Write(Points);
        writer.Write(Fraction);
    }
}
