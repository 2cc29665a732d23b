using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Paths;

/// <summary>Motions with a constant velocity: in the lab frame a straight line, in the body frame a helix.</summary>
internal static class SteadyMotion
{
    /// <summary>Rest is told from a slow motion by a much finer margin than one motion from another.</summary>
    private const double RestingShareOfTopSpeed = 1e-6;

    private const double Rounding = 1e-14;

    public static Motion? Find(SampledPath path)
    {
        Vec3[] velocities = path.Velocities();
        return Rest(path, velocities) ?? Line(path, velocities) ?? Helix(path);
    }

    private static Motion? Rest(SampledPath path, Vec3[] velocities)
    {
        double top = velocities.Max(velocity => velocity.Length);
        if (top <= Rounding * path.Poses[^1].Position.Length / path.LongestInterval)
        {
            return new Motion(Motion.Rest, 0);
        }

        return
            velocities[^1].Length <= RestingShareOfTopSpeed * top
            && Settling.Find(path, n => velocities[n].Length / top) is int first
            ? new Motion(Motion.Rest, path.Times[first])
            : null;
    }

    private static Motion? Line(SampledPath path, Vec3[] velocities)
    {
        Vec3 final = velocities[^1];
        return Settling.Find(path, n => (velocities[n] - final).Length / final.Length) is int first
            ? Motion.Line(final, path.Times[first])
            : null;
    }

    private static Motion? Helix(SampledPath path)
    {
        Twist[] twists = path.Twists;
        (Vec3 v, Vec3 omega) = twists[^1];

        // The scales are those of the radius, so that a thin helix is not accepted while its radius still changes.
        double across = v.Cross(omega).Length / omega.Length,
            tilt = omega.Length * across / v.Length;
        Quat toLab = path.Poses[^1].Orientation;
        return Settling.Find(path, n => (twists[n] - twists[^1]).InUnitsOf(across, tilt).Length) is int first
            ? Motion.Screw(toLab.Rotate(v), toLab.Rotate(omega), path.Dimensions, path.Times[first])
            : null;
    }
}
