using System.Text.Json;
using Json.Schema;
using SpinningTop.Jobs.Layers;
using SpinningTop.Jobs.Loading;
using SpinningTop.Kernels.Integrators;

namespace SpinningTop.Jobs.Tests;

public sealed class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(JobSchema.Text);

    [Fact]
    public void The_schema_has_exactly_the_keys_that_the_readers_know()
    {
        // A reader shows its keys when its section is present; some show only for one value of a choice beside them.
        List<string[]> probes =
        [
            [],
        ];
        foreach ((string path, JsonElement key) in JobSchema.Keys)
        {
            string[] opening =
                path.StartsWith("particle.", StringComparison.Ordinal) && path.Split('.')[1] is not ("strain" or "plane")
                    ? ["particle=null"]
                    : [];
            probes.Add([.. opening, $"{path}=null"]);
            if (key.TryGetProperty("enum", out JsonElement choices))
            {
                probes.AddRange(
                    choices.EnumerateArray().Select(choice => (string[])[.. opening, $"{path}={choice.GetRawText()}"])
                );
            }
        }

        SortedSet<string> known = new(probes.SelectMany(KnownKeys), StringComparer.Ordinal);
        Assert.Empty(known.Except(JobSchema.Paths));
        Assert.Empty(JobSchema.Paths.Where(path => !path.StartsWith("slurm.", StringComparison.Ordinal)).Except(known));
    }

    [Fact]
    public void The_schema_names_every_integrator() =>
        Assert.Equal(
            Integrator.All.Select(integrator => integrator.Name).Order(),
            JobSchema
                .Keys["integrator"]
                .GetProperty("enum")
                .EnumerateArray()
                .Select(name => name.GetString())
                .OfType<string>()
                .Order()
        );

    [Fact]
    public void Every_shipped_job_and_profile_conforms()
    {
        string[] files =
        [
            .. Files("jobs"),
            .. Files("config").Where(file => !file.EndsWith(".schema.json", StringComparison.Ordinal)),
        ];

        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.True(Conforms(File.ReadAllText(file)), file));
    }

    [Fact]
    public void A_resolved_job_conforms_and_a_wrong_one_does_not()
    {
        Assert.True(
            Conforms(
                TestJob
                    .Load(TestJob.Plain, """sweep=[{ "parameter": "drive.force", "random": "normal", "count": 2 }]""")
                    .ResolvedJson
            )
        );
        Assert.False(Conforms("""{ "fluid": { "temprature": 1 } }"""));
        Assert.False(Conforms("""{ "drive": { "force": [1, 2, 3, 4] } }"""));
    }

    private static string[] Files(string folder) =>
        Directory.GetFiles(Path.Combine(JobSchema.Repository, folder), "*.json", SearchOption.AllDirectories);

    internal static bool Conforms(string json)
    {
        using var document = JsonDocument.Parse(
            json,
            new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
        );
        return Schema.Evaluate(document.RootElement).IsValid;
    }

    private static IEnumerable<string> KnownKeys(string[] sets)
    {
        var layers = new JobLayers { Folder = Path.GetTempPath() };
        layers.AddFile(TestJob.Plain, "job.json");
        Array.ForEach([.. sets, "time.end=null"], layers.AddAssignment);
        var outline = JobOutline.Read(layers);
        PointReader.ReadFirst(outline, new ParticleCache());
        return outline.Record.KnownKeys.SelectMany(section => section.Value.Select(key => $"{section.Key}.{key}".TrimStart('.')));
    }
}
