using SpinningTop.Jobs.Formulas;
using SpinningTop.Jobs.Layers;
using SpinningTop.Jobs.Reading;
using SpinningTop.Jobs.Sweeps;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Loading;

/// <summary>The first step of loading: the units, dimensions, sweep and parameters, which give other keys meaning.</summary>
/// <param name="Root">The layers, merged.</param>
/// <param name="FirstPass">Collects the diagnostics of the first point and the resolved job.</param>
/// <param name="FirstSection">The whole job, as the first pass sees it.</param>
internal sealed record JobOutline(
    JobNode Root,
    IReadOnlyList<Diagnostic> LayerFaults,
    JobPass FirstPass,
    JobSection FirstSection,
    Sweep Sweep
)
{
    /// <summary>In the order of the resolved job.</summary>
    private static readonly string[] TopKeys =
    [
        "units",
        "dimensions",
        ParameterReader.Key,
        "particle",
        "fluid",
        "drive",
        "external",
        "flow",
        "initial",
        "time",
        "ensemble",
        "integrator",
        "statistics",
        "accuracy",
        "output",
        "sweep",
    ];

    public JobRecord Record => FirstPass.Record!;

    /// <summary>The note for people, which is no part of the resolved job. A list gives a line for each entry.</summary>
    public string Description => string.Join('\n', Lines(Root.Find("description")));

    public static JobOutline Read(JobLayers layers)
    {
        JobNode root = layers.Merge();
        var pass = new JobPass { Record = new JobRecord(layers.Folder) };
        var job = new JobSection(root, pass);
        Array.ForEach(TopKeys, key => job.Has(key));
        Array.ForEach(["$schema", "description", "slurm"], job.Ignore);
        string units = job.Choice("units", UnitSystem.Reduced.Name, [.. UnitSystem.All.Select(system => system.Name)]);
        pass.Units = UnitSystem.All.First(system => system.Name == units);
        int faults = pass.FaultCount,
            dimensions = (int)job.Integer("dimensions", 3, 2, 3);
        pass.Dimensions = pass.FaultCount == faults ? dimensions : 3;
        var sweep = Sweep.Read(job, root);
        pass.Swept = sweep.FirstPoint;
        ParameterReader.Read(job, root, pass);
        return new(root, layers.Faults, pass, job, sweep);
    }

    /// <summary>The faults of the layers, and the keys that the readers so far do not know.</summary>
    public List<Diagnostic> KeyFaults(bool unusedToo) => [.. LayerFaults, .. UnknownKeys.In(Root, Record, unusedToo)];

    public string ResolvedJson()
    {
        var ordered = new JobNode(NodeKind.Section);
        foreach (string key in TopKeys)
        {
            if (Record.Resolved.Find(key) is { } value and not { Kind: NodeKind.Section, Count: 0 })
            {
                ordered.Set(key, value);
            }
        }

        return CanonicalJson.Of(ordered);
    }

    private static IEnumerable<string> Lines(JobNode? node) =>
        node?.Text is { } text ? [text] : Enumerable.Range(0, node?.Count ?? 0).SelectMany(n => Lines(node![n]));
}
