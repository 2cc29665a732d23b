using CsCheck;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Tests.Support;

/// <summary>Coupled particles with any drive and start, at T = 0 and with nothing acting from outside.</summary>
internal static class RandomModels
{
    /// <summary>CsCheck's own doubles favour round values, which here would be the borders between classes.</summary>
    public static Gen<Random> Sources { get; } = Gen.Int.Select(seed => new Random(seed));

    public static double Between(this Random random, double from, double to) => from + ((to - from) * random.NextDouble());

    public static Vec3 Vector(this Random random, int dimensions = 3) =>
        new(random.Between(-2, 2), random.Between(-2, 2), dimensions == 3 ? random.Between(-2, 2) : 0);

    public static Model Spatial(this Random random) =>
        new(random.Particle(6))
        {
            Viscosity = random.Between(0.6, 1.7),
            Drive = new Wrench(random.Vector(), random.Vector()),
            InitialPosition = random.Vector(),
            InitialOrientation = Quat.FromUniform(random.NextDouble(), random.NextDouble(), random.NextDouble()),
        };

    public static Model Planar(this Random random) =>
        new(random.Particle(3))
        {
            Viscosity = random.Between(0.6, 1.7),
            Drive = new Wrench(random.Vector(2), random.Between(-1, 1) * Vec3.UnitZ),
            InitialPosition = random.Vector(2),
            InitialOrientation = Quat.About(Vec3.UnitZ, random.Between(-Math.PI, Math.PI)),
        };

    private static Particle Particle(this Random random, int size)
    {
        double[,] root = SmallMatrix.Create(size, size, (_, _) => random.Between(-1, 1) / Math.Sqrt(size / 3.0));
        double[,] square = root.Times(root.Transposed());
        return new Particle(SmallMatrix.Create(size, size, (i, j) => square[i, j] + (i == j ? 0.5 : 0)));
    }
}
