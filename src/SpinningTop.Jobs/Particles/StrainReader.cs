using SpinningTop.Jobs.Reading;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles;

/// <summary>particle.strain: the coupling to a straining flow, for a particle whose shape is not known.</summary>
internal static class StrainReader
{
    /// <summary>What makes G from the 6×6 H, or null if the key is absent.</summary>
    /// <param name="particle">The section "particle".</param>
    /// <param name="axes">How many axes the particle's own frame has: 2 for particle.planar, else 3.</param>
    public static Func<double[,], double[,]>? Read(JobSection particle, int axes)
    {
        if (particle.OptionalSection("strain") is not { } section)
        {
            return null;
        }

        switch (section.OneOf(required: true, "matrix", "bretherton"))
        {
            case "matrix":
                double[,] coupling = section.Table("matrix", 6, 5, null, NumberUnit.Mixed);
                return _ => coupling;
            case "bretherton":
                double bretherton = section.Number("bretherton");

                // In space no axis is the obvious one, and a wrong guess would go unnoticed. B = 0 needs one too, as B may be
                // swept.
                Vec3 axis = Vec3.From(section.Numbers("axis", axes, axes == 2 ? [1, 0] : null));
                if (axis.Length == 0)
                {
                    section.Fault("axis", "must not be zero; give the direction of the particle's axis of revolution.");
                }

                return resistance => Strain.OfRevolution(resistance, bretherton, axis.Normalized());
            default:
                Array.ForEach(["matrix", "bretherton", "axis"], section.Ignore);
                return null;
        }
    }
}
