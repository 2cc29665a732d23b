using System.Text.Json.Nodes;
using SpinningTop.Jobs.Relations;

namespace SpinningTop.Storage;

/// <summary>Stored by number.</summary>
internal enum SourceUse
{
    /// <summary>Some of its points were copied.</summary>
    Reused,

    /// <summary>Its trajectories were joined with others.</summary>
    Pooled,
}

/// <summary>An earlier result whose numbers went into another.</summary>
/// <param name="Path">As it was given then.</param>
/// <param name="Points">How many of its points were used.</param>
internal sealed record Source(SourceUse Use, string Path, long Points, string JobJson, Provenance Provenance)
{
    public string UseName => Use == SourceUse.Reused ? "reused" : "pooled";

    /// <summary>For people.</summary>
    public string Line =>
        $"{Points:N0} {(Points == 1 ? "point" : "points")} of {Path}, finished {Finished} "
        + $"by spintop {Provenance.SpintopVersion}, commit {Provenance.GitCommit}";

    private string Finished => Leg.Timestamp(Provenance.Legs.Max(leg => leg.FinishedUtc));

    /// <summary>The commands that make a pool of these runs again.</summary>
    public static string Recipe(IReadOnlyList<Source> runs)
    {
        List<(ulong Seed, long Trajectories)> ensembles = [.. runs.Select(run => PooledJob.EnsembleOf(run.JobJson))];
        return string.Join(
            '\n',
            [
                "spintop show FILE --job > job.json",
                .. ensembles.Select(own =>
                    $"spintop run job.json --set ensemble.seed={own.Seed} --set ensemble.trajectories={own.Trajectories} "
                    + $"-o seed-{own.Seed}.h5"
                ),
                $"spintop merge {string.Join(' ', ensembles.Select(own => $"seed-{own.Seed}.h5"))} -o remade.h5",
            ]
        );
    }

    public static Source Read(BinaryReader reader) =>
        new((SourceUse)reader.ReadInt32(), reader.ReadString(), reader.ReadInt64(), reader.ReadString(), Provenance.Read(reader));

    public void Write(BinaryWriter writer)
    {
        writer.Write((int)Use);
        writer.Write(Path);
        writer.Write(Points);
        writer.Write(JobJson);
        Provenance.Write(writer);
    }

    public JsonObject ToJson() =>
        new()
        {
            ["use"] = UseName,
            ["path"] = Path,
            ["points"] = Points,
            ["spintop_version"] = Provenance.SpintopVersion,
            ["git_commit"] = Provenance.GitCommit,
            ["command_line"] = Provenance.Legs[^1].CommandLine,
            ["finished_utc"] = Finished,
            ["job"] = JsonNode.Parse(JobJson),
        };
}
