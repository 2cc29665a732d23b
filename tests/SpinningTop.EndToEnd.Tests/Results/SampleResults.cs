using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Results;

/// <summary>Results that many tests read, each computed once and only if it is asked for.</summary>
public sealed class SampleResults : IDisposable
{
    public const string Collection = "results";

    private const string PlanarJob = """
        {
          "units": "micro", "dimensions": 2,
          "particle": { "sphere": { "radius": 0.7 } },
          "fluid": { "temperature": 290, "viscosity": 0.0012 },
          "drive": { "force": [0.03, 0], "torque": 0.01 },
          "external": { "trap": { "stiffness": 0.02 } },
          "time": { "end": 4, "samples": 8, "step": 0.01 },
          "ensemble": { "trajectories": 64, "keep": 3, "seed": 5 },
          "statistics": {
            "burnIn": 1, "averages": true, "firstPassage": { "sphere": { "radius": 1.5 } },
            "histograms": [{ "name": "x", "of": "position", "direction": [1, 0], "from": -2, "to": 3, "bins": 10 }]
          },
          "sweep": [
            { "parameter": "drive.force.0", "values": [0.02, 0.04], "axis": "force" },
            { "parameter": "drive.torque", "values": [0.01, 0.03], "axis": "force" },
            { "parameter": "time.step", "values": [0.01, 0.02, 0.025] }
          ]
        }
        """;

    private const string ManyJob = """
        {
          "particle": { "resistance": { "translation": [1.5, 2, 3], "rotation": [1.2, 3, 4] } },
          "drive": { "force": [0.4, 0, 2], "torque": [0.3, 0, 0.2] },
          "time": { "end": 2, "samples": 4, "step": 0.1 },
          "output": { "pathsOnly": true },
          "sweep": [
            { "parameter": "drive.force.2", "from": 1, "to": 3, "count": 100, "axis": "force" },
            { "parameter": "drive.torque.0", "from": 0.01, "to": 2, "count": 100, "scale": "log", "axis": "torque" }
          ]
        }
        """;

    private readonly Workspace work = new();

    /// <summary>The example job, with a small ensemble.</summary>
    public string Spiral =>
        Compute(
            "spiral",
            File.ReadAllText(Path.Combine(Workspace.Repository, "jobs", "concho-spiral.json")),
            "ensemble.trajectories=1024"
        );

    /// <summary>A trapped planar swimmer in micro units, over two axes, with every kind of statistics.</summary>
    public string Planar => Compute("planar", PlanarJob);

    /// <summary>10,000 points with nothing but their paths.</summary>
    public string Many => Compute("many", ManyJob);

    /// <summary>The Python examples of a page of the manual.</summary>
    public static string[] Examples(string page) =>
        [
            .. File.ReadAllText(Path.Combine(Workspace.Repository, "docs", page))
                .Split("```python\n")
                .Skip(1)
                .Select(rest => rest.Split("```")[0]),
        ];

    public void Dispose() => work.Dispose();

    private string Compute(string name, string job, params string[] sets)
    {
        if (!File.Exists(work[$"{name}.h5"]))
        {
            work.Spintop([
                    "run",
                    work.Write($"{name}.json", job),
                    "-o",
                    $"{name}.h5",
                    .. sets.SelectMany(set => new[] { "--set", set }),
                ])
                .Succeeds();
        }

        return work[$"{name}.h5"];
    }
}

[CollectionDefinition(SampleResults.Collection)]
public sealed class SampleResultsDefinition : ICollectionFixture<SampleResults>;
