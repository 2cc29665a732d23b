using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Particles;

/// <summary>particle.substrate: a no-slip plane beneath a particle that is held in a plane.</summary>
/// <param name="Height">Of the reference point above it.</param>
internal sealed record Substrate(double Height)
{
    public const string Key = "substrate";

    /// <summary>Null if there is none.</summary>
    public static Substrate? Read(JobSection particle, bool isShape)
    {
        if (particle.OptionalNumber(Key, Bound.Positive, NumberUnit.Distance) is not { } height)
        {
            return null;
        }

        if (particle.Dimensions != 2)
        {
            particle.Fault(Key, "is for two dimensions. In three, give a plane in external.walls with \"hydrodynamic\": true.");
        }
        else if (!isShape)
        {
            particle.Fault(Key, BodyAtWall.NeedsShape);
        }

        return new(height);
    }

    /// <summary>Null after a fault. The particle follows a flow as it would without the substrate.</summary>
    public Particle? Beneath(JobSection particle, Particle held, ParticleCache cache)
    {
        Vec3[] axes = held.AxesInBody;
        try
        {
            var near = BodyAtWall.Of(held.Body!, axes[2], Height, cache);
            if (near.Warning is { } warning)
            {
                particle.Warn(Key, warning);
            }

            Particle dragged = new Particle(near.Body.Resistance).HeldInPlane(axes[0], axes[1]);
            return new(
                dragged.Resistance,
                dragged.SpatialResistance.Times(held.InverseResistance).Times(held.StrainCoupling!),
                held.Beads
            )
            {
                Body = near.Body,
                AxesInBody = axes,
            };
        }
        catch (BadInputException failure)
        {
            particle.Fault(Key, failure);
            return null;
        }
    }
}
