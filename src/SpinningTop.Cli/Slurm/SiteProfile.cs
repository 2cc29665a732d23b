using SpinningTop.Cluster;
using SpinningTop.Jobs;
using SpinningTop.Jobs.Layers;
using SpinningTop.Jobs.Reading;

namespace SpinningTop.Cli.Slurm;

/// <summary>
/// The <c>slurm</c> section: what to ask for, and how to start ranks. An empty text leaves the choice to Slurm.
/// </summary>
internal sealed record SiteProfile
{
    /// <summary>The sbatch options from which the rest of the script is derived, with the keys that set them.</summary>
    private static readonly Dictionary<string, string> OwnOptions = new()
    {
        ["--array"] = "parts and slurm.partsAtOnce",
        ["--cpus-per-task"] = "threads",
        ["--nodes"] = "nodes",
        ["--ntasks"] = "ranksPerNode",
        ["--ntasks-per-node"] = "ranksPerNode",
        ["--signal"] = "margin",
        ["--time"] = "time",
    };

    public required string Name { get; init; }

    public required string Partition { get; init; }

    public required string Account { get; init; }

    public required string Qos { get; init; }

    /// <summary>For each node, as Slurm writes it: "4G".</summary>
    public required string Memory { get; init; }

    public required int Nodes { get; init; }

    public required int RanksPerNode { get; init; }

    public required int Threads { get; init; }

    /// <summary>The tasks of a job array; 1 for no array.</summary>
    public required int Parts { get; init; }

    /// <summary>The most tasks of the array that may run at one time; 0 for no limit.</summary>
    public required int PartsAtOnce { get; init; }

    /// <summary>Null to ask for what the job is measured to need.</summary>
    public required TimeSpan? Time { get; init; }

    public required TimeSpan LongestTime { get; init; }

    /// <summary>How long before the limit a run stops to save its checkpoint; null to choose from the limit.</summary>
    public required TimeSpan? Margin { get; init; }

    public required int Requeues { get; init; }

    /// <summary>auto, mpich, openmpi, site or mpiexec.</summary>
    public required string Mpi { get; init; }

    public required IReadOnlyList<string> Modules { get; init; }

    /// <summary>Each is NAME=VALUE.</summary>
    public required IReadOnlyList<string> Variables { get; init; }

    /// <summary>Further options of sbatch, each --NAME or --NAME=VALUE.</summary>
    public required IReadOnlyList<string> Options { get; init; }

    /// <summary>Of one part.</summary>
    public int Ranks => Nodes * RanksPerNode;

    public double Cores => (double)Parts * Ranks * Threads;

    public static SiteProfile Load(JobSource source) => SiteSection.Read(source, "slurm", Read);

    private static SiteProfile Read(JobSection slurm)
    {
        var site = new SiteProfile
        {
            Name = slurm.Text("name", ""),
            Partition = Line(slurm, "partition"),
            Account = Line(slurm, "account"),
            Qos = Line(slurm, "qos"),
            Memory = Line(slurm, "memory"),
            Nodes = (int)slurm.Integer("nodes", 1, 1, 100_000),
            RanksPerNode = (int)slurm.Integer("ranksPerNode", 1, 1, 4096),
            Threads = (int)slurm.Integer("threads", 1, 1, 4096),
            Parts = (int)slurm.Integer("parts", 1, 1, 10_000),
            PartsAtOnce = (int)slurm.Integer("partsAtOnce", 0, 0, 10_000),
            Time = Duration(slurm, "time"),
            LongestTime = Duration(slurm, "longestTime") ?? TimeSpan.FromDays(1),
            Margin = Duration(slurm, "margin"),
            Requeues = (int)slurm.Integer("requeues", 100, 0, 100_000),
            Mpi = slurm.Choice("mpi", "auto", "auto", "mpich", "openmpi", "site", "mpiexec"),
            Modules = Lines(slurm, "modules", module => module is [not '-', ..], "the name of a module, such as \"hdf5/1.14\""),
            Variables = Lines(slurm, "variables", IsAssignment, "NAME=VALUE"),
            Options = Lines(
                slurm,
                "options",
                IsLongOption,
                "one long option of sbatch, such as \"--exclusive\" or \"--mail-type=END\""
            ),
        };

        foreach (string option in site.Options.Select(option => option.Split('=')[0]).Where(OwnOptions.ContainsKey))
        {
            slurm.Fault("options", $"{option} is written by spintop; set slurm.{OwnOptions[option]} instead.");
        }

        if (site.Memory.Length > 0 && !IsMemory(site.Memory))
        {
            slurm.Fault("memory", "must be a whole number with K, M, G or T, such as \"4G\".");
        }

        if (slurm.Has("longestTime") && site.Time > site.LongestTime)
        {
            slurm.Fault(
                "time",
                $"is above slurm.longestTime, {WallTime.Format(site.LongestTime.TotalSeconds)}. "
                    + "Ask for less: a job that needs longer is requeued and continues."
            );
        }

        if (site.Margin >= (site.Time ?? site.LongestTime))
        {
            slurm.Fault("margin", "leaves no time to compute; it must be shorter than the time limit.");
        }

        return site;
    }

    private static string Line(JobSection slurm, string key)
    {
        string text = slurm.Text(key, "");
        if (text.Any(Quoting.IsControl))
        {
            slurm.Fault(key, "must be one line, without control characters.");
        }

        return text;
    }

    private static string[] Lines(JobSection slurm, string key, Func<string, bool> isValid, string expected)
    {
        string[] texts = slurm.Texts(key);
        foreach (string text in texts.Where(text => text.Any(Quoting.IsControl) || !isValid(text)))
        {
            slurm.Fault(key, $"each entry must be {expected}, on one line, but one is \"{Spelling.Excerpt(text)}\".");
        }

        return texts;
    }

    private static TimeSpan? Duration(JobSection slurm, string key)
    {
        string text = slurm.Text(key, "");
        TimeSpan? time = WallTime.TryParse(text.Trim());
        if (text.Length == 0 || time > TimeSpan.Zero)
        {
            return time;
        }

        slurm.Fault(
            key,
            $"must be a time above zero as [D-]HH:MM:SS, such as \"04:00:00\", but is \"{Spelling.Excerpt(text)}\"."
        );
        return null;
    }

    private static bool IsAssignment(string text) =>
        text.Split('=', 2) is [[char first, ..] name, _]
        && !char.IsAsciiDigit(first)
        && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_');

    private static bool IsLongOption(string text) =>
        text.Split('=')[0] is ['-', '-', _, ..] name && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '-');

    private static bool IsMemory(string text) =>
        text.ToUpperInvariant().TrimEnd('B').TrimEnd('K', 'M', 'G', 'T') is { Length: > 0 } digits
        && digits.All(char.IsAsciiDigit);
}
