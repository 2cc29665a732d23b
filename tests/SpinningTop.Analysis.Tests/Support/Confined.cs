using SpinningTop.Analysis.Fits;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Tests.Support;

/// <summary>A sphere in traps, flows and soft walls, which allow long steps.</summary>
internal static class Confined
{
    public static Model Passive { get; } =
        new(new Particle(Experiment.Sphere().Resistance, new double[6, 5])) { ThermalEnergy = 0.21 };

    public static HarmonicTrap Trap(double x, double y, double z) => new(new(x, y, z), default);

    public static LinearFlow Flow(int along, int across, double rate) =>
        new(SmallMatrix.Create(3, 3, (i, j) => (i, j) == (along, across) ? rate : 0));

    /// <summary>A wall at a distance from the origin.</summary>
    public static Wall Plane(Vec3 normal, double distance) =>
        Soft(new PlaneWall(-distance * normal.Normalized(), normal.Normalized()));

    public static Wall Soft(Wall wall) => wall with { Range = 0.8, Stiffness = 3 };

    public static Finding Transport(Simulation simulation, Func<string, double[]?>? dataset = null)
    {
        dataset ??= Experiment.Datasets(simulation);
        return LongTimeTransport.Of(simulation.Model, EnsembleMeans.Resample(simulation, dataset)!, dataset, isFaithful: true);
    }
}
