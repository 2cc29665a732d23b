using SpinningTop.Jobs.Formulas;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Physics;
using SpinningTop.Physics.Formulas;

namespace SpinningTop.Jobs.Reading;

/// <summary>
/// One run of the readers over a job. The first pass also records the resolved job and which keys exist. Each later pass
/// reads the same values with one point's numbers in the swept places, so a point cannot differ from that job run alone.
/// </summary>
internal sealed class JobPass
{
    private List<Diagnostic>? diagnostics;

    /// <summary>The numbers of the point, by <see cref="JobNode.Slot"/>.</summary>
    public double[] Swept { get; set; } = [];

    /// <summary>Null on every pass but the first.</summary>
    public JobRecord? Record { get; init; }

    public UnitSystem Units { get; set; } = UnitSystem.Reduced;

    public int Dimensions { get; set; } = 3;

    /// <summary>It defines no names until the sweep has been read.</summary>
    public FormulaScope Scope
    {
        get => field ??= new([], Dimensions);
        set;
    }

    /// <summary>The values at this point of the definitions that formulas have needed so far.</summary>
    public Dictionary<Definition, double> Constants => field ??= [];

    /// <summary>Those read so far that depend on the state.</summary>
    public List<Formula> Formulas => field ??= [];

    public IReadOnlyList<Diagnostic> Diagnostics => (IReadOnlyList<Diagnostic>?)diagnostics ?? [];

    public int FaultCount { get; private set; }

    /// <summary>A further pass over the same job, with no diagnostics yet.</summary>
    public JobPass Another(double[] swept, JobRecord? record = null) =>
        new()
        {
            Swept = swept,
            Record = record,
            Units = Units,
            Dimensions = Dimensions,
            Scope = Scope,
        };

    public void Add(Diagnostic diagnostic)
    {
        (diagnostics ??= []).Add(diagnostic);
        FaultCount += diagnostic.IsFault ? 1 : 0;
    }
}

/// <summary>What the first pass learns about a job.</summary>
/// <param name="folder">What the job's paths are relative to; null for a resolved job, which needs no files.</param>
internal sealed class JobRecord(string? folder)
{
    private readonly List<SweptUse> sweptUses = [];

    public string? Folder => folder;

    /// <summary>Every value that was used, defaults too, under its proper key and in the order of reading.</summary>
    public JobNode Resolved { get; } = new(NodeKind.Section);

    /// <summary>The file that the job names for its particle, once it is read.</summary>
    public ParticleFile? ParticleFile { get; set; }

    /// <summary>For the path of each section that was opened, the keys that its reader knows.</summary>
    public Dictionary<string, List<string>> KnownKeys { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>For each swept number that was read, its path as the reader spells it and what it measures.</summary>
    public Dictionary<JobNode, SweptNumber> SweptNumbers { get; } = [];

    /// <summary>Those that the formulas read so far need.</summary>
    public HashSet<Definition> UsedDefinitions { get; } = [];

    /// <summary>By their keys, in the order of reading.</summary>
    public Dictionary<string, FormulaReading> Formulas => field ??= [];

    /// <summary>The slots that the keys at or under these paths depend on, directly or through formulas.</summary>
    /// <remarks>Every job asks, and LINQ over integers would be compiled at each start.</remarks>
    public int[] SlotsUnder(params string[] paths)
    {
        List<int> slots = [];
        foreach ((string key, JobNode value) in sweptUses)
        {
            if (
                Array.Exists(paths, path => $"{key}.".StartsWith($"{path}.", StringComparison.Ordinal))
                && !slots.Contains(value.Slot)
            )
            {
                slots.Add(value.Slot);
            }
        }

        return [.. slots];
    }

    public void NoteSwept(string path, JobNode value, NumberUnit unit)
    {
        SweptNumbers[value] = new SweptNumber(path, unit);
        sweptUses.Add(new(path, value));
    }

    /// <summary>A parameter has no known unit, unless it stands alone for some key.</summary>
    public void NoteFormula(string path, string text, LinkedFormula formula, NumberUnit unit)
    {
        UsedDefinitions.UnionWith(formula.Uses);
        foreach (Definition swept in formula.Uses.Where(used => used.Value.Slot >= 0))
        {
            sweptUses.Add(new(path, swept.Value));
            if (!SweptNumbers.TryGetValue(swept.Value, out SweptNumber? known) || known.Unit == NumberUnit.Mixed)
            {
                SweptNumbers[swept.Value] = new(swept.Key, text.Trim() == swept.Name ? unit : NumberUnit.Mixed);
            }
        }
    }

    private sealed record SweptUse(string Path, JobNode Value);
}

internal sealed record SweptNumber(string Path, NumberUnit Unit);

/// <param name="Value">That of a formula of constants.</param>
internal sealed record FormulaReading(Dependence DependsOn, double Value, bool IsSwept);
