using System.Text.RegularExpressions;
using SpinningTop.Analysis.Fits;
using SpinningTop.Analysis.LongTime;
using SpinningTop.Analysis.Tests.Support;
using SpinningTop.Jobs;
using SpinningTop.Jobs.Layers;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Tests.LongTime;

public class NoSlipTests
{
    private const double Radius = 1.3,
        Diffusion = 0.7 / (6 * Math.PI * 0.2 * Radius);

    private const string Sediment = """
        {
          "particle": { "sphere": { "radius": 1.3 } },
          "fluid": { "temperature": 0.7, "viscosity": 0.2 },
          "external": {
            "force": [0, 0, -2.8],
            "walls": [{ "plane": { "normal": [0, 0, 1], "point": [0, 0, 5] }, "hydrodynamic": true }]
          },
          "initial": { "position": [0, 0, 6.5] },
          "time": { "end": 10, "samples": 16, "step": 0.05, "check": false },
          "ensemble": { "trajectories": 2048, "seed": 3 }
        }
        """;

    /// <summary>Brenner's normal drag at these gaps, in radii.</summary>
    [Theory]
    [InlineData(0.1276, 9.2534)]
    [InlineData(0.5431, 3.0360)]
    public void A_sphere_is_slowed_by_its_normal_drag_at_two_thirds_of_the_mean_gap(double gap, double drag)
    {
        Model model = Load().Model;

        var slowdown = Slowdown.At(model, model.NoSlipWall!.Outline, Radius * (1 + (1.5 * gap)));

        Assert.Equal(1, slowdown.Translation * drag, 2e-3);
        Assert.InRange(slowdown.Rotation, 0.65, 0.92);
    }

    [Fact]
    public void Beads_are_slowed_near_the_wall_alone()
    {
        Model model = Load("particle.sphere=null", "particle.beads=[[-0.6, 0, 0, 0.6], [0.6, 0, 0, 0.6]]").Model;
        Slowdown At(double height) => Slowdown.At(model, model.NoSlipWall!.Outline, height);

        Assert.InRange(At(0.9).Translation, 0.1, 0.5);
        Assert.InRange(At(900).Translation, 0.99, 1);
        Assert.InRange(At(900).Rotation, 0.99, 1.001);
    }

    [Fact]
    public void A_sediment_needs_the_hindered_time_and_then_has_the_mean_parallel_mobility()
    {
        // The bulk's mobility would erase the start within 5 · 4 λ²/D = 9, for a layer of λ = kT/F = 0.25.
        Finding early = Confined.Transport(Load("time.end=30"));
        string advised = Regex.Match(early.Notes[0], @"time\.end to (\S+) or more").Groups[1].Value;
        Finding late = Confined.Transport(Load($"time.end={1.1 * double.Parse(advised)}"));

        Assert.Equal(LongTimeTransport.ShortTitle, early.Title);
        Assert.Contains("settling onto the wall", early.Notes[0]);
        Assert.True(LongTimeTransport.IsLong(late), string.Join(' ', late.Notes));
        Assert.All(late.Measures, measure => Assert.Null(measure.Exact));
        Measure along = late["diffusion_x"]!;
        Assert.Equal(Diffusion * MeanParallelMobility(0.25 / Radius), along.Value, 4.5 * along.Error!.Value);
    }

    [Theory]
    [InlineData(true, "external.torque=[0, 0.4, 0]")]
    [InlineData(false, "drive.torque=[0, 0.4, 0]")]
    [InlineData(false, "drive.forceDipole=0.3")]
    [InlineData(false, """external.dipole={ "moment": [0, 0, 0.4], "field": ["sin(t)", 0, "cos(t)"] }""")]
    [InlineData(false, "particle.reference=[0.1, 0, 0]")]
    public void The_wall_lets_a_torque_or_a_dipole_in_the_body_move_a_sphere(bool ignoresOrientation, string set) =>
        Assert.Equal(ignoresOrientation, new BulkMotion(Load(set).Model, null, Slowdown.None).IgnoresOrientation);

    /// <summary>Over an exponential layer, in radii, by Faxén's series. That is good to a few percent there.</summary>
    private static double MeanParallelMobility(double layer) =>
        Enumerable
            .Range(0, 200)
            .Select(n => 1 / (1 - (layer * Math.Log((n + 0.5) / 200))))
            .Average(x => 1 - (9 * x / 16) + (Math.Pow(x, 3) / 8) - (45 * Math.Pow(x, 4) / 256) - (Math.Pow(x, 5) / 16));

    private static Simulation Load(params string[] sets)
    {
        var layers = new JobLayers { Folder = Path.GetTempPath() };
        layers.AddFile(Sediment, "job.json");
        Array.ForEach(sets, layers.AddAssignment);
        return Job.Load(layers, null).Point(0);
    }
}
