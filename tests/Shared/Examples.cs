using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Tests;

/// <summary>Models in which nothing is 1, and nothing is zero that need not be.</summary>
internal static class Examples
{
    public static double[,] CoupledResistance =>
        new[,]
        {
            { 1.594, 0.346, -0.25, 0.217, -0.178, -0.362 },
            { 0.346, 2.29, 0.142, 0.676, -0.384, 0.103 },
            { -0.25, 0.142, 0.99, -0.027, -0.702, 0.439 },
            { 0.217, 0.676, -0.027, 1.638, 0.334, 0.063 },
            { -0.178, -0.384, -0.702, 0.334, 2.655, -0.682 },
            { -0.362, 0.103, 0.439, 0.063, -0.682, 1.141 },
        };

    public static Model Coupled =>
        new(new Particle(CoupledResistance))
        {
            ThermalEnergy = 0.35,
            Viscosity = 1.7,
            Drive = new(new(0.7, -1.1, 2.3), new(0.9, 0.4, -1.3)),
            InitialPosition = new(1.2, -2, 0.5),
            InitialOrientation = Quat.FromEuler(0.4, 1.1, -0.7),
        };

    public static Model Forced => Coupled with { External = new(new(0.2, 0.3, -1.9), new(0.5, -0.3, 0.8)) };

    public static Model Planar =>
        new(new Particle(Particle.Invert(Particle.PlanarInverseResistance(1.2, 0.2, 0.8, 0.4, -0.3, 0.9))))
        {
            ThermalEnergy = 0.3,
            Viscosity = 1.4,
            Drive = new(new(1.5, 0.4, 0), new(0, 0, 2.1)),
            InitialPosition = new(0.3, -0.8, 0),
            InitialOrientation = Quat.About(Vec3.UnitZ, 0.6),
        };

    public static Model PlanarForced => Planar with { External = new(new(0.3, -1.5, 0), new(0, 0, -0.2)) };

    /// <summary>The paper's orthotropic particle at its dimensionless temperature T′.</summary>
    public static Model Paper(double temperature) =>
        new(Diagonal(1, 2, 3, 1, 3, 4))
        {
            ThermalEnergy = temperature / 2,
            Drive = new(new(-0.5, 0, 3), new(-1, 0, 0)),
            InitialOrientation = Quat.FromEuler(0, Math.PI / 2, 0),
        };

    public static Particle Diagonal(params double[] entries) =>
        new(SmallMatrix.Create(entries.Length, entries.Length, (i, j) => i == j ? entries[i] : 0));

    /// <summary>The same physics with lengths, times and forces multiplied by these factors.</summary>
    public static Model Rescaled(Model model, double length, double time, double force) =>
        model with
        {
            Particle = new Particle(
                SmallMatrix.Create(6, 6, (i, j) => model.Particle.Resistance[i, j] * Math.Pow(length, 1 + (i / 3) + (j / 3)))
            ),
            ThermalEnergy = model.ThermalEnergy * force * length,
            Viscosity = model.Viscosity * force * time / (length * length),
            Drive = new(force * model.Drive.Force, force * length * model.Drive.Torque),
            External = new(force * model.External.Force, force * length * model.External.Torque),
            InitialPosition = length * model.InitialPosition,
        };
}
