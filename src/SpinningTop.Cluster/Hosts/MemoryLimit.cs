using SpinningTop.Jobs;
using SpinningTop.Jobs.Costs;

namespace SpinningTop.Cluster.Hosts;

/// <summary>A bound on the memory that a run may use on this node.</summary>
/// <param name="Source">What sets it, for the user.</param>
/// <param name="Remedy">How to raise it.</param>
/// <param name="IsShared">Whether it holds for all ranks of the node together, rather than for each.</param>
internal sealed record MemoryLimit(double Bytes, string Source, string Remedy, bool IsShared)
{
    private const string AskForMore = "Ask for more memory";

    /// <summary>Every limit on this process.</summary>
    public static List<MemoryLimit> Find() =>
        [
            .. Find(Environment.GetEnvironmentVariable, ReadLines),
            // This is the machine's memory, unless a control group or DOTNET_GCHeapHardLimit has made the runtime take less.
            new(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, ".NET's limit on its heap", AskForMore, IsShared: false),
        ];

    /// <summary>The limits that Slurm and Linux set.</summary>
    /// <param name="environment">Gives a variable.</param>
    /// <param name="lines">Gives those of a file, or none if there is no such file.</param>
    public static List<MemoryLimit> Find(Func<string, string?> environment, Func<string, string[]> lines)
    {
        List<MemoryLimit> limits = [];
        void Add(double? bytes, string source, string remedy, bool isShared)
        {
            if (bytes > 0)
            {
                limits.Add(new(bytes.Value, source, remedy, isShared));
            }
        }

        // Slurm counts in MiB, and 0 stands for all that the node has.
        double? slurm = Number(environment("SLURM_MEM_PER_NODE"))
            ?? (Number(environment("SLURM_MEM_PER_CPU")) * Number(environment("SLURM_CPUS_ON_NODE")));
        Add(slurm * (1 << 20), "Slurm's allocation", "Ask for more with --mem", isShared: true);
        foreach (string file in ControlGroupFiles(lines("/proc/self/cgroup")))
        {
            Add(NumberAfter("", lines(file)), "the control group", AskForMore, isShared: true);
        }

        Add(NumberAfter("MemTotal:", lines("/proc/meminfo")) * 1024, "the machine", "Use one with more memory", isShared: true);

        // The runtime reserves only half of a limited address space for its heap.
        string[] own = lines("/proc/self/limits");
        Add(NumberAfter("Max address space", own) / 2, "ulimit -v, of which .NET can use half,", "Raise it", isShared: false);
        Add(NumberAfter("Max data size", own), "ulimit -d", "Raise it", isShared: false);
        return limits;
    }

    /// <summary>What to tell the user if a job may exceed one of the limits of rank 0's node, or else null.</summary>
    public static string? Warning(Job job, IReadOnlyList<RankInfo> ranks, List<MemoryLimit> limits)
    {
        var estimate = new MemoryEstimate(job, ranks.Sum(rank => rank.Threads));
        double first = estimate.OfRank(ranks[0].Threads, isFirst: true),
            node = first;
        int neighbours = 0;
        foreach (RankInfo rank in ranks.Skip(1).Where(rank => rank.Host == ranks[0].Host))
        {
            (node, neighbours) = (node + estimate.OfRank(rank.Threads, isFirst: false), neighbours + 1);
        }

        if (limits.Find(limit => (limit.IsShared ? node : first) > limit.Bytes) is not { } exceeded)
        {
            return null;
        }

        string need =
            exceeded.IsShared && neighbours > 0
                ? $"the {neighbours + 1} ranks on {ranks[0].Host} may need {ByteSize.Format(node)}"
                : $"this run may need {ByteSize.Format(first)}";
        return $"{need} of memory, but {exceeded.Source} allows {ByteSize.Format(exceeded.Bytes)}. {exceeded.Remedy}, "
            + "use fewer ranks or --threads, or lower time.samples or ensemble.keep.";
    }

    /// <summary>The files that may limit the memory of this process's control group or of one above it: see cgroups(7).</summary>
    private static IEnumerable<string> ControlGroupFiles(string[] memberships)
    {
        foreach (string membership in memberships)
        {
            // Version 2 names no controllers, and version 1 has a tree for each.
            if (membership.Split(':', 3) is [_, var controllers and ("" or "memory"), var own])
            {
                string file = controllers == "" ? "memory.max" : "memory.limit_in_bytes";
                for (string? group = own; group is not null; group = Path.GetDirectoryName(group))
                {
                    yield return Path.Join("/sys/fs/cgroup", controllers, group, file);
                }
            }
        }
    }

    /// <summary>Null for a word such as "max" or "unlimited".</summary>
    private static double? Number(string? text) => long.TryParse(text, out long value) ? value : null;

    private static double? NumberAfter(string label, string[] lines) =>
        Array.Find(lines, line => line.StartsWith(label, StringComparison.Ordinal)) is { } found
            ? Number(found[label.Length..].TrimStart().Split(' ')[0])
            : null;

    private static string[] ReadLines(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllLines(path) : [];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
