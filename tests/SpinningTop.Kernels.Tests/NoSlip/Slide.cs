using SpinningTop.Jobs;
using SpinningTop.Jobs.Layers;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Tests.NoSlip;

/// <summary>Jobs above the no-slip plane z = 0. They share their tables.</summary>
internal static class Slide
{
    public const double Radius = 0.7,
        Energy = 0.8,
        Viscosity = 0.03,
        SphereDrag = 6 * Math.PI * Viscosity * Radius;

    public const string Chiral =
            "particle={'beads':[[-0.8,-0.5,-0.2,0.7],[0.5,-0.5,-0.2,0.55],[0.5,0.7,-0.2,0.6],[0.4,0.8,0.95,0.5]]}",
        Floor = "{'plane':{'normal':[0,0,1]},'hydrodynamic':true}",
        Cold = "fluid.temperature=0";

    private const string Sphere = """
        {
          "particle": { "sphere": { "radius": 0.7 } },
          "fluid": { "temperature": 0.8, "viscosity": 0.03 },
          "external": { "walls": [{ "plane": { "normal": [0, 0, 1] }, "hydrodynamic": true }] },
          "initial": { "position": [0.4, -0.7, 1.8], "euler": [0.4, 1.1, -0.7] },
          "time": { "end": 1, "samples": 2, "check": false }
        }
        """;

    private static readonly ParticleCache Cache = new();

    /// <param name="sets">Assignments, with ' for a quotation mark.</param>
    public static Job Load(params string[] sets)
    {
        var layers = new JobLayers { Folder = Path.GetTempPath() };
        layers.AddFile(Sphere, "job.json");
        Array.ForEach(sets, set => layers.AddAssignment(set.Replace('\'', '"')));
        lock (Cache)
        {
            return Job.Load(layers, Cache);
        }
    }

    public static Simulation Point(params string[] sets) => Load(sets).Point(0);

    public static Outcome Run(params string[] sets) => Outcome.Of(Point(sets));

    public static void AssertNear(Vec3 expected, Vec3 actual, double share) =>
        Assert.True((expected - actual).Length <= share * expected.Length, $"{actual}, but exactly {expected}");
}
