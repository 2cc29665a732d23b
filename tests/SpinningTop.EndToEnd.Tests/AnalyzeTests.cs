using System.Text.Json;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests;

public sealed class AnalyzeTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void The_temperature_sweep_gives_the_helix_the_spirals_and_a_law_for_each_viscosity()
    {
        Run(
            "height",
            "ensemble.trajectories=2000",
            "time.step=0.1",
            "time.samples=120",
            """
            sweep=[{"parameter": "fluid.temperature", "values": [0, 0.2, 0.3, 0.5], "axis": "temperature"},
                   {"parameter": "fluid.viscosity", "values": [1, 1.3], "axis": "viscosity"}]
            """
        );

        JsonElement analysis = Analyze();

        JsonElement cold = analysis.GetProperty("points")[0].GetProperty("path"),
            warm = analysis.GetProperty("points")[4];
        Assert.Equal("helix", cold.GetProperty("class").GetString());
        Assert.Equal(Math.PI, Number(cold, "pitch", "value"), 1e-4);
        Assert.Equal(0.3, warm.GetProperty("coordinates").GetProperty("temperature").GetDouble());
        Assert.Equal(31 * 0.3 / 48, Number(warm.GetProperty("spiral"), "gamma1", "exact"), 1e-12);
        Assert.True(warm.GetProperty("transport").GetProperty("long_time").GetBoolean());
        Assert.NotEmpty(warm.GetProperty("radius_against_time").GetProperty("value").EnumerateArray());
        JsonElement[] laws = [.. analysis.GetProperty("height_laws").EnumerateArray()];
        Assert.Equal(["viscosity = 1", "viscosity = 1.3"], laws.Select(law => law.GetProperty("where").GetString()));
        Assert.All(laws.Select(law => law.GetProperty("fit")), fit =>
            Assert.Equal(
                12.0 / 7,
                Number(fit, "h_max_times_temperature", "value"),
                4.5 * Number(fit, "h_max_times_temperature", "error")
            )
        );
        Assert.Matches(@"h_max +\d\.\d+ ± 0\.\d+ +± 0\.\d+ +5\.71429", Table("--point", "temperature=0.3,viscosity=1"));
    }

    [Fact]
    public void The_planar_table_has_the_classes_of_the_exact_criterion()
    {
        Run("planar-classes");

        JsonElement[] points = [.. Analyze().GetProperty("points").EnumerateArray()];

        // The first three symmetries have |D_C| = 0.5, and the drives give them these ω₀ = M − D_C·F.
        double[,] omega =
        {
            { -1.56, -1.6, -1 },
            { -0.76, -0.8, -0.2 },
            { -0.8, -0.8, -0.8 },
            { 0, 0, 0 },
        };
        Assert.All(points.Take(40), point =>
        {
            int index = point.GetProperty("point").GetInt32(),
                drive = index / 5 % 4,
                symmetry = index % 5;
            double a = index < 20 ? 0.5 : 1.5;
            string expected =
                symmetry < 3 ? (Math.Abs(omega[drive, symmetry]) > a ? "periodic" : "transient then straight")
                : drive == 0 || (drive, symmetry) == (2, 3) ? "cycloid"
                : "straight";
            Assert.Equal(expected, point.GetProperty("path").GetProperty("class").GetString());
        });
        Assert.Equal(60, Table().Split('\n').Count(line => line.Contains("symmetry = ")));
        Assert.Matches(@"^classes of 60 paths\n( +[a-z ]+ +\d+ +[\d.]+%\n)+$", Table("--summary"));
    }

    [Fact]
    public void The_four_spatial_examples_are_the_papers_four_classes()
    {
        Run("spatial-classes");

        IEnumerable<string?> classes = Analyze()
            .GetProperty("points")
            .EnumerateArray()
            .Select(point => point.GetProperty("path").GetProperty("class").GetString());

        Assert.Equal(["transient then periodic", "transient then helix", "superhelix", "helix"], classes);
    }

    [Theory]
    [InlineData("ensemble.trajectories=20", "spiral", "ensemble.trajectories")]
    [InlineData("output.pathsOnly=true", "transport", "output.pathsOnly")]
    [InlineData("ensemble.keep=0", "path", "ensemble.keep")]
    [InlineData("time.samples=1", "path", "time.samples")]
    public void What_the_file_cannot_show_is_a_stated_failure_and_no_number(string setting, string part, string remedy)
    {
        Run("concho-spirals", "ensemble.trajectories=128", "time.end=20", "time.samples=40", setting);

        JsonElement finding = Analyze().GetProperty("points")[part == "path" ? 0 : 1].GetProperty(part);

        Assert.Contains(remedy, finding.GetProperty("failure").GetString());
        Assert.Empty(finding.GetProperty("measures").EnumerateObject());
    }

    /// <summary>A sphere of 1 µm in water has D = 0.2146 µm²/s. In the sheared slit, Taylor and Aris give 2988.</summary>
    [Theory]
    [InlineData("slit", 100, 1000, 0.2146, 0, 0.2146)]
    [InlineData("trap", 100, 5200, 0, 0, 0)]
    [InlineData("taylor", 300, 1500, 2988, 0, 0.2146)]
    public void A_transient_is_not_long_time_and_the_longer_run_is(string name, int early, int late, double x, double y, double z)
    {
        const string Wall = "'range': 2, 'stiffness': 0.06";
        string fields = name switch
        {
            "slit" => $"'external': {{'walls': [{{'slit': {{'normal': [0, 1, 0], 'width': 30}}, {Wall}}}]}}",
            "trap" => "'external': {'trap': {'stiffness': 2e-5}}",
            _ => $"'external': {{'walls': [{{'slit': {{'normal': [0, 1, 0], 'width': 20}}, {Wall}}}]}}, "
                + "'flow': {'gradient': [[0, 1, 0], [0, 0, 0], [0, 0, 0]]}",
        };
        string job = workspace.Write(
            "job.json",
            $$"""
            {'units': 'micro', 'particle': {'sphere': {'radius': 1} }, 'fluid': {'temperature': 293, 'viscosity': 0.001},
             {{fields}}, 'time': {'end': 1, 'step': 0.05}, 'ensemble': {'trajectories': 512} }
            """.Replace('\'', '"')
        );
        JsonElement Transport(int end)
        {
            workspace.Spintop("run", job, "-o", "out.h5", "--overwrite", "--quiet", "--set", $"time.end={end}").Succeeds();
            return Analyze().GetProperty("points")[0].GetProperty("transport");
        }

        Assert.False(Transport(early).GetProperty("long_time").GetBoolean());
        JsonElement transport = Transport(late);

        Assert.True(transport.GetProperty("long_time").GetBoolean(), transport.GetProperty("notes").ToString());
        (string Name, double Exact)[] expected =
        [
            ("diffusion", (x + y + z) / 3),
            ("diffusion_x", x),
            ("diffusion_y", y),
            ("diffusion_z", z),
        ];
        Assert.All(expected, measure =>
            Assert.Equal(measure.Exact, Number(transport, measure.Name, "value"), 4.5 * Number(transport, measure.Name, "error"))
        );
    }

    [Fact]
    public void The_warnings_of_the_run_are_repeated()
    {
        Run("helix", "time.step=0.3", "time.samples=20");

        Assert.Contains("the step biases", workspace.Spintop("analyze", "out.h5").Succeeds().Error);
        Assert.Contains("the step biases", Analyze().GetProperty("warnings").ToString());
    }

    [Fact]
    public void Bad_input_exits_2_and_prints_no_result()
    {
        Run("helix");
        workspace.Write("notes.h5", "not HDF5");

        Assert.Empty(workspace.Spintop("analyze", "notes.h5", "--json").Exits(2).Output);
        Assert.Contains("0-2", workspace.Spintop("analyze", "out.h5", "--point", "3").Exits(2).Error);
    }

    [Fact]
    public void The_paper_script_writes_its_tables_and_figures()
    {
        workspace.Run("bash", Path.Combine(Workspace.Repository, "scripts", "paper.sh"), "helix").Succeeds();

        Assert.Contains("3.14159", File.ReadAllText(workspace["results/paper/helix.txt"]));
        Assert.NotEmpty(Directory.GetFiles(workspace["results/paper/helix"], "*.png"));
    }

    private static double Number(JsonElement finding, string measure, string field) =>
        finding.GetProperty("measures").GetProperty(measure).GetProperty(field).GetDouble();

    private void Run(string job, params string[] settings) =>
        workspace
            .Spintop([
                "run",
                Path.Combine(Workspace.Repository, "jobs", "paper", $"{job}.json"),
                "-o",
                "out.h5",
                "--quiet",
                .. settings.SelectMany(setting => (string[])["--set", setting]),
            ])
            .Succeeds();

    private string Table(params string[] options) => workspace.Spintop(["analyze", "out.h5", .. options]).Succeeds().Output;

    private JsonElement Analyze() => JsonElement.Parse(Table("--json"));
}
