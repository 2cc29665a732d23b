using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Cli.Tensors;

/// <summary>What the command "tensor" tells of a particle.</summary>
/// <param name="Loaded">The particle in its fluid.</param>
/// <param name="Format">Of the file; null for a job.</param>
internal sealed record TensorSummary(JobParticle Loaded, string? Format)
{
    public UnitSystem Units => Loaded.Units;

    /// <summary>From the body's surface to the wall of --wall-height, if there is one.</summary>
    public double? WallGap { get; init; }

    public double Temperature => Loaded.Model.ThermalEnergy / Units.Boltzmann;

    public double Viscosity => Loaded.Model.Viscosity;

    /// <summary>Null for particle.planar.</summary>
    public RigidBody? Body => Loaded.Model.Particle.Body;

    /// <summary>6×6, or for particle.planar 3×3.</summary>
    public double[,] Resistance => Body?.Resistance ?? Loaded.Model.Particle.Resistance;

    public double[,] Diffusion => Particle.Invert(Resistance).Times(Loaded.Model.ThermalEnergy / Viscosity);

    /// <summary>In two dimensions, the numbers that particle.planar takes.</summary>
    public (string Key, double Value)[] Planar =>
        Loaded.Model is { Dimensions: 2, Particle.InverseResistance: var inverse }
            ?
            [
                ("parallel", inverse[0, 0]),
                ("mixed", inverse[0, 1]),
                ("perpendicular", inverse[1, 1]),
                ("couplingParallel", 0 - inverse[0, 5]),
                ("couplingPerpendicular", 0 - inverse[1, 5]),
                ("rotation", inverse[5, 5]),
            ]
            : [];

    /// <summary>The centres that the particle has, in the body frame.</summary>
    public IEnumerable<(string Of, Vec3 Point)> Centers =>
        Body is null
            ? []
            :
            [
                ("reaction", ResistanceMatrix.CenterOfReaction(Resistance)),
                ("diffusion", ResistanceMatrix.CenterOfDiffusion(Resistance)),
                .. Body.CenterOfMass is { } mass ? [("mass", mass)] : Array.Empty<(string, Vec3)>(),
            ];

    /// <summary>Of K, and of Ω about the centre of reaction.</summary>
    public IEnumerable<(string Of, (double Value, Vec3 Axis)[] Axes)> PrincipalAxes =>
        Body is null
            ? []
            :
            [
                ("translation", ResistanceMatrix.PrincipalAxes(Resistance, 0)),
                (
                    "rotation",
                    ResistanceMatrix.PrincipalAxes(Body.About(ResistanceMatrix.CenterOfReaction(Resistance)).Resistance, 3)
                ),
            ];

    /// <summary>
    /// The radius of the sphere that diffuses as fast as the centre of diffusion does, averaged over directions.
    /// </summary>
    public double HydrodynamicRadius(RigidBody body)
    {
        double[,] inverse = Particle.Invert(body.About(ResistanceMatrix.CenterOfDiffusion(Resistance)).Resistance);
        return 1 / (2 * Math.PI * (inverse[0, 0] + inverse[1, 1] + inverse[2, 2]));
    }
}
