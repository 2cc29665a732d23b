using SpinningTop.Jobs.Layers;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Tests;

/// <summary>Loads jobs from text, free of the variables of whoever runs the tests.</summary>
internal static class TestJob
{
    /// <summary>A small valid job, for tests that change it with assignments.</summary>
    public const string Plain = """
        {
          "particle": { "resistance": { "translation": [1.5, 2, 3], "rotation": [1.25, 3, 4] } },
          "time": { "end": 2, "samples": 4 }
        }
        """;

    public static Job Load(string json, params string[] sets) => LoadIn(Path.GetTempPath(), json, sets);

    /// <summary>Loads a job as if its file stood in a folder.</summary>
    public static Job LoadIn(string folder, string json, params string[] sets)
    {
        var layers = new JobLayers { Folder = folder };
        layers.AddFile(json, "job.json");
        Array.ForEach(sets, layers.AddAssignment);
        return Job.Load(layers, null);
    }

    public static IReadOnlyList<string> Faults(string json, params string[] sets) =>
        Assert.Throws<BadInputException>(() => Load(json, sets)).Faults;

    /// <summary>The only fault of a job.</summary>
    public static string Fault(string json, params string[] sets) => Assert.Single(Faults(json, sets));
}
