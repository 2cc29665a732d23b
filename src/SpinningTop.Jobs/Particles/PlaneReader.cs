using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles;

/// <summary>particle.plane: the two body axes that become ∥ and ⊥ when a body is held in a plane.</summary>
internal static class PlaneReader
{
    private static readonly string[] ByNormal = ["zy", "xz", "xy"];

    /// <summary>Null in three dimensions.</summary>
    public static string? Read(JobSection particle, string fallback)
    {
        if (particle.Dimensions == 2)
        {
            return particle.Choice("plane", fallback, "zy", "xy", "xz", "yx", "yz", "zx");
        }

        if (particle.Has("plane"))
        {
            particle.Ignore("plane");
            particle.Warn("plane", "has no effect in three dimensions. To hold the particle in that plane, set dimensions to 2.");
        }

        return null;
    }

    public static Particle Hold(JobSection particle, Particle spatial, string plane)
    {
        int parallel = plane[0] - 'x',
            perpendicular = plane[1] - 'x';
        bool IsMirror(int normal) => ResistanceMatrix.OutOfPlaneCoupling(spatial.Resistance, normal) <= BodySymmetry.Tolerance;
        if (!IsMirror(3 - parallel - perpendicular))
        {
            string[] mirrors = [.. ByNormal.Where((_, normal) => IsMirror(normal)).Select(name => $"\"{name}\"")];
            particle.Warn(
                "plane",
                $"the particle is not mirror-symmetric in its {plane} plane, so a free one would leave it; it is held there. "
                    + (
                        mirrors.Length > 0
                            ? $"It is symmetric in {Spelling.List(mirrors, "and")}."
                            : "No plane of two body axes is a mirror plane."
                    )
            );
        }

        return spatial.HeldInPlane(Vec3.Unit(parallel), Vec3.Unit(perpendicular));
    }
}
