using MathNet.Numerics;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Tests.Fields;

/// <summary>The particles and runs that the tests of fields and observables share.</summary>
internal static class Bodies
{
    public const double Thermal = 0.35,
        Translation = 0.6,
        Rotation = 0.9;

    /// <summary>
    /// A sphere with the mobilities <see cref="Translation"/> and <see cref="Rotation"/>. A strain neither moves nor turns it.
    /// </summary>
    public static Model Sphere(int dimensions, double rotation = Rotation)
    {
        const double Viscosity = 1.7;
        int size = dimensions == 2 ? 3 : 6;
        double[,] resistance = SmallMatrix.Create(size, size, (i, j) =>
            i != j ? 0 : 1 / (Viscosity * (i < dimensions ? Translation : rotation))
        );
        return new(new Particle(resistance, new double[6, 5])) { ThermalEnergy = Thermal, Viscosity = Viscosity };
    }

    /// <summary>A passive particle whose translation and rotation are coupled in every way, also to a strain.</summary>
    public static Model Coupled(int dimensions, params Bead[] beads)
    {
        Model model = dimensions == 2 ? Examples.Planar : Examples.Coupled;
        double[,] strain = SmallMatrix.Create(6, 5, (i, j) => 0.13 * ((((3 * i) + (5 * j)) % 7) - 2.6));
        return model with
        {
            Particle = new Particle(model.Particle.Resistance, strain, beads),
            ThermalEnergy = Thermal,
            Drive = default,
            InitialPosition = default,
        };
    }

    /// <summary>A driven, coupled particle in every field that is smooth.</summary>
    public static Model InSmoothFields(int dimensions, params Bead[] beads)
    {
        Model driven = dimensions == 2 ? Examples.PlanarForced : Examples.Forced;
        double[,] gradient =
            dimensions == 2
                ? new[,]
                {
                    { 0.3, 0.9, 0 },
                    { -0.2, -0.3, 0 },
                    { 0, 0, 0 },
                }
                : new[,]
                {
                    { 0.3, 0.9, -0.4 },
                    { -0.2, -0.5, 0.3 },
                    { 0.6, 0.1, 0.2 },
                };
        return driven with
        {
            Particle = Coupled(dimensions, beads).Particle,
            Fields =
            [
                new HarmonicTrap(In(dimensions, 1.3, 0.8, 1.9), In(dimensions, 0.7, -1.2, 0.2)),
                new Dipole(In(dimensions, 0.6, -0.3, 0.8), In(dimensions, -0.9, 1.1, 0.5)),
                new PointForce(In(dimensions, 0.4, -0.8, 0.9), In(dimensions, -0.5, 0.4, 0.3)),
                new LinearFlow(gradient),
            ],
        };
    }

    /// <summary>The vector, or its part in the plane.</summary>
    public static Vec3 In(int dimensions, double x, double y, double z) => new(x, y, dimensions == 2 ? 0 : z);

    public static Integrator Scheme(string name) => Integrator.All.Single(integrator => integrator.Name == name);

    /// <summary>A run at the automatic step.</summary>
    public static Simulation Run(Model model, double end, long trajectories, params Observable[] observables) =>
        new(model, TimeGrid.Linear(end, 40))
        {
            Trajectories = trajectories,
            Seed = 7,
            Observables = observables,
        };

    /// <summary>What a histogram must show if its bins span a distribution with this weight.</summary>
    public static double[] Density(Histogram histogram, Func<double, double> weight)
    {
        double width = (histogram.To - histogram.From) / histogram.Bins;
        double[] masses =
        [
            .. Enumerable
                .Range(0, histogram.Bins)
                .Select(bin => histogram.From + (bin * width))
                .Select(from => Integrate.GaussLegendre(weight, from, from + width, 64)),
        ];
        return [.. masses.Select(mass => mass / (masses.Sum() * width))];
    }
}
