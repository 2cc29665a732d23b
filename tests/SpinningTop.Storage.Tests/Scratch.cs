using SpinningTop.Jobs;

namespace SpinningTop.Storage.Tests;

/// <summary>A folder with a job whose made-up results say where each number belongs.</summary>
internal sealed class Scratch : IDisposable
{
    public const string Grid = """
        "sweep": [
          { "parameter": "fluid.temperature", "values": [0, 0.2, 0.3], "axis": "temperature" },
          { "parameter": "drive.force.2", "from": 1, "to": 3, "count": 5, "axis": "force" },
          { "parameter": "fluid.viscosity", "values": [0.5, 1.5] }
        ]
        """;

    public Scratch(string keys = Grid, int samples = 3)
    {
        File.WriteAllText(
            this["job.json"],
            $$"""
            {
              "particle": { "resistance": { "translation": [1.5, 2, 3], "rotation": [1.2, 3, 4] } },
              "time": { "end": 2, "samples": {{samples}}, "step": 0.01 },
              {{keys}}
            }
            """
        );
        Job = Job.Load(new JobSource(this["job.json"], [], null));
        File.Delete(this["job.json"]);
    }

    public static Leg Leg { get; } =
        new(
            "spintop run 'naïve job.json'",
            DateTime.UnixEpoch,
            DateTime.UnixEpoch.AddSeconds(7),
            ["n1", "n2"],
            2,
            3,
            "256",
            "MPICH 4",
            "41",
            7.5,
            1e9
        )
        {
            Costs = new Dictionary<string, double> { ["units"] = 12 },
        };

    public string Folder { get; } = Directory.CreateTempSubdirectory("spintop-storage-").FullName;

    public Job Job { get; }

    public string Output => this["out.h5"];

    public string this[string name] => Path.Combine(Folder, name);

    public double[] Result(long point) => [.. Enumerable.Range(0, (int)Job.Layout.Size).Select(n => (point * 1e7) + n + 1)];

    public string WriteResult(IEnumerable<int>? order = null)
    {
        using ResultWriter writer = ResultWriter.Create(Output, Job);
        foreach (int point in order ?? Enumerable.Range(0, (int)Job.PointCount))
        {
            writer.Write(point, Result(point));
        }

        writer.Complete([Leg], ["the step is long", "σ < 1"]);
        return Output;
    }

    public void AssertHoldsResults(ResultFile file)
    {
        for (long point = 0; point < Job.PointCount; point++)
        {
            double[] read = [.. Job.Layout.Quantities.SelectMany(quantity => file.Read(quantity.Name, point))];
            Assert.True(Result(point).AsSpan().SequenceEqual(read), $"point {point} differs");
        }
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
