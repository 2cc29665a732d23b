using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles;

/// <summary>particle.scale and particle.reference: the body's size, and then the point of it that the equations follow.</summary>
internal sealed record Placement(double? Scale, Vec3? Point, string? Center)
{
    public static Placement Read(JobSection particle)
    {
        double? scale = particle.OptionalNumber("scale", Bound.Positive);
        return particle.KindOf("reference") switch
        {
            NodeKind.Null => new(scale, null, null),
            NodeKind.Text => new(scale, null, particle.Choice("reference", null, "origin", "mass", "reaction", "diffusion")),
            _ => new(scale, Vec3.From(particle.Numbers("reference", 3, [0, 0, 0], Bound.Any, NumberUnit.Distance)), null),
        };
    }

    /// <summary>Null after a fault.</summary>
    public RigidBody? Apply(JobSection particle, RigidBody body)
    {
        body = Scale is { } scale ? body.Scaled(scale) : body;
        if (
            !Particle.IsPositiveDefinite(body.Resistance)
            || Enumerable.Range(0, 6).Any(i => body.Resistance[i, i] is < 1e-150 or > 1e150)
        )
        {
            particle.Fault(
                "",
                "is too small, too large or too far from its own origin for double precision. Check its units and coordinates."
            );
            return null;
        }

        if (Center == "mass" && body.CenterOfMass is null)
        {
            particle.Fault(
                "reference",
                "the centre of mass is not known for a matrix, nor for a mesh whose parts may overlap. "
                    + "Give the point as [x, y, z], or choose reaction or diffusion."
            );
            return null;
        }

        Vec3 point = Center switch
        {
            "mass" => body.CenterOfMass.GetValueOrDefault(),
            "reaction" => ResistanceMatrix.CenterOfReaction(body.Resistance),
            "diffusion" => ResistanceMatrix.CenterOfDiffusion(body.Resistance),
            _ => Point.GetValueOrDefault(),
        };
        if (point.IsZero)
        {
            return body;
        }

        body = body.About(point).WithoutRoundingErrors();
        if (!Particle.IsPositiveDefinite(body.Resistance))
        {
            particle.Fault(
                "reference",
                "lies too far from the particle for double precision. It is in the job's units, after scaling."
            );
            return null;
        }

        return body;
    }
}
