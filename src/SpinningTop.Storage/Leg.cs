using SpinningTop.Storage.Format;

namespace SpinningTop.Storage;

/// <summary>One start of the program that contributed to a result. A resumed or merged run has several.</summary>
/// <param name="Threads">Threads on each rank.</param>
/// <param name="MpiLibrary">"none" without a launcher.</param>
/// <param name="Seconds">Wall time.</param>
/// <param name="Steps">Trajectory-steps taken in this leg, on all ranks together.</param>
public sealed record Leg(
    string CommandLine,
    DateTime StartedUtc,
    DateTime FinishedUtc,
    IReadOnlyList<string> Hosts,
    int Ranks,
    int Threads,
    string Simd,
    string MpiLibrary,
    string? SlurmJobId,
    double Seconds,
    double Steps
)
{
    /// <summary>What coordinating and checkpointing cost, by name.</summary>
    public IReadOnlyDictionary<string, double> Costs { get; init; } = new Dictionary<string, double>();

    /// <summary>ISO 8601, to the second.</summary>
    public static string Timestamp(DateTime utc) => $"{utc:s}Z";

    public static Leg Read(BinaryReader reader) =>
        new(
            CommandLine: reader.ReadString(),
            StartedUtc: new DateTime(reader.ReadInt64(), DateTimeKind.Utc),
            FinishedUtc: new DateTime(reader.ReadInt64(), DateTimeKind.Utc),
            Hosts: reader.ReadStrings(),
            Ranks: reader.ReadInt32(),
            Threads: reader.ReadInt32(),
            Simd: reader.ReadString(),
            MpiLibrary: reader.ReadString(),
            SlurmJobId: reader.ReadString() is { Length: > 0 } id ? id : null,
            Seconds: reader.ReadDouble(),
            Steps: reader.ReadDouble()
        )
        {
            Costs = ReadCosts(reader),
        };

    public void Write(BinaryWriter writer)
    {
        writer.Write(CommandLine);
        writer.Write(StartedUtc.Ticks);
        writer.Write(FinishedUtc.Ticks);
        writer.WriteStrings(Hosts);
        writer.Write(Ranks);
        writer.Write(Threads);
        writer.Write(Simd);
        writer.Write(MpiLibrary);
        writer.Write(SlurmJobId ?? "");
        writer.Write(Seconds);
        writer.Write(Steps);
        writer.Write(Costs.Count);
        foreach ((string name, double cost) in Costs)
        {
            writer.Write(name);
            writer.Write(cost);
        }
    }

    private static Dictionary<string, double> ReadCosts(BinaryReader reader)
    {
        Dictionary<string, double> costs = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            costs[reader.ReadString()] = reader.ReadDouble();
        }

        return costs;
    }
}
