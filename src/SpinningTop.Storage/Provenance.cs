using System.Reflection;
using System.Text;
using System.Text.Json;
using SpinningTop.Kernels;
using SpinningTop.Storage.Hdf5;

namespace SpinningTop.Storage;

/// <summary>What made a file, where and when.</summary>
public sealed record Provenance(
    string SpintopVersion,
    string GitCommit,
    string Hdf5Library,
    string RandomGenerator,
    int NumericsVersion,
    IReadOnlyList<Leg> Legs
)
{
    /// <summary>Headings and texts, for people.</summary>
    public IEnumerable<KeyValuePair<string, string>> Lines()
    {
        yield return new("spintop", $"{SpintopVersion}, commit {GitCommit}, HDF5 {Hdf5Library}");
        yield return new("random", RandomGenerator);
        foreach ((int n, Leg leg) in Legs.Index())
        {
            string hosts = string.Join(", ", leg.Hosts.Take(4)) + (leg.Hosts.Count > 4 ? $" and {leg.Hosts.Count - 4} more" : "");
            yield return new(
                Legs.Count == 1 ? "run" : $"leg {n + 1}",
                string.Join(
                    '\n',
                    leg.CommandLine,
                    $"{Leg.Timestamp(leg.StartedUtc)} to {Leg.Timestamp(leg.FinishedUtc)}, "
                        + $"{leg.Steps:0.##e0} steps in {leg.Seconds:0.0#} s",
                    $"on {hosts}{(leg.SlurmJobId is null ? "" : $", Slurm job {leg.SlurmJobId}")}; "
                        + $"ranks {leg.Ranks}, threads {leg.Threads}, SIMD {leg.Simd}, MPI {leg.MpiLibrary}"
                )
            );
        }
    }

    /// <summary>That of this program.</summary>
    internal static Provenance Current(IReadOnlyList<Leg> legs)
    {
        ArgumentOutOfRangeException.ThrowIfZero(legs.Count);

        // The build stamps "VERSION+COMMIT" on the program alone, so that a new commit recompiles no library.
        string stamp = Assembly
            .GetEntryAssembly()
            ?.GetCustomAttribute<AssemblyInformationalVersionAttribute>()
            ?.InformationalVersion
            ?? "";
        (string version, string commit) = stamp.Split('+', 2) is [string before, string after]
            ? (before, after)
            : (stamp, "unknown");
        return new(version, commit, Storage.Hdf5Library.Version, Engine.RandomGenerator, Engine.NumericsVersion, legs);
    }

    internal static Provenance Read(BinaryReader reader)
    {
        List<Leg> legs = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            legs.Add(Leg.Read(reader));
        }

        return new(reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadInt32(), legs);
    }

    internal void Write(BinaryWriter writer)
    {
        writer.Write(Legs.Count);
        foreach (Leg leg in Legs)
        {
            leg.Write(writer);
        }

        writer.Write(SpintopVersion);
        writer.Write(GitCommit);
        writer.Write(Hdf5Library);
        writer.Write(RandomGenerator);
        writer.Write(NumericsVersion);
    }

    /// <summary>Times and hosts cover all legs, the layout is that of the last, and <c>legs</c> lists each in full.</summary>
    internal void WriteAttributes(Hdf5Group root)
    {
        Leg last = Legs[^1];
        (DateTime started, DateTime finished, double seconds, double steps) = (last.StartedUtc, last.FinishedUtc, 0, 0);
        string? slurmJob = null;
        foreach (Leg leg in Legs)
        {
            started = leg.StartedUtc < started ? leg.StartedUtc : started;
            finished = leg.FinishedUtc > finished ? leg.FinishedUtc : finished;
            (seconds, steps, slurmJob) = (seconds + leg.Seconds, steps + leg.Steps, leg.SlurmJobId ?? slurmJob);
        }

        root.SetAttribute("spintop_version", SpintopVersion);
        root.SetAttribute("git_commit", GitCommit);
        root.SetAttribute("command_line", last.CommandLine);
        root.SetAttribute("started_utc", Leg.Timestamp(started));
        root.SetAttribute("finished_utc", Leg.Timestamp(finished));
        root.SetAttribute("hosts", string.Join(',', Legs.SelectMany(leg => leg.Hosts).Distinct()));
        root.SetAttribute("ranks", last.Ranks);
        root.SetAttribute("threads", last.Threads);
        root.SetAttribute("simd", last.Simd);
        root.SetAttribute("mpi_library", last.MpiLibrary);
        root.SetAttribute("hdf5_library", Hdf5Library);
        root.SetAttribute("random_generator", RandomGenerator);
        root.SetRealAttribute("wall_seconds", seconds);
        root.SetRealAttribute("trajectory_steps", steps);
        root.SetAttribute("legs", LegsAsJson());
        if (slurmJob is not null)
        {
            root.SetAttribute("slurm_job_id", slurmJob);
        }
    }

    internal string LegsAsJson()
    {
        var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartArray();
            foreach (Leg leg in Legs)
            {
                json.WriteStartObject();
                json.WriteString("command_line", leg.CommandLine);
                json.WriteString("started_utc", Leg.Timestamp(leg.StartedUtc));
                json.WriteString("finished_utc", Leg.Timestamp(leg.FinishedUtc));
                json.WriteString("hosts", string.Join(',', leg.Hosts));
                json.WriteNumber("ranks", leg.Ranks);
                json.WriteNumber("threads", leg.Threads);
                json.WriteString("simd", leg.Simd);
                json.WriteString("mpi_library", leg.MpiLibrary);
                json.WriteString("slurm_job_id", leg.SlurmJobId);
                json.WriteNumber("wall_seconds", leg.Seconds);
                json.WriteNumber("trajectory_steps", leg.Steps);
                json.WriteStartObject("costs");
                foreach ((string name, double cost) in leg.Costs)
                {
                    json.WriteNumber(name, cost);
                }

                json.WriteEndObject();
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }
}
