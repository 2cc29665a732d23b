using SpinningTop.Jobs.Reading;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Fields;

internal static class Directions
{
    /// <summary>A vector of any length but 0, as a unit vector.</summary>
    public static Vec3 Direction(this JobSection section, string key, Vec3? fallback = null)
    {
        Vec3 vector = section.Vector(key, fallback);
        if (vector.IsZero)
        {
            section.Fault(key, "must point somewhere, but is zero. Its length does not matter.");
        }

        // Scaling first keeps the squares of very small components from vanishing.
        return (vector / Math.Max(Math.Abs(vector.X), Math.Max(Math.Abs(vector.Y), Math.Abs(vector.Z)))).Normalized();
    }
}
