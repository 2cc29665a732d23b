using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Paths;

/// <summary>What theory knows of a noise-free path, to stand beside the measures. It has no say in the class.</summary>
internal static class ExactPath
{
    public static Dictionary<string, double> Measures(Model model)
    {
        if (FreeEquivalent.Of(model) is { InitialOrientation: Quat toLab } free)
        {
            double[] twist = free.DriveVelocity();
            Vec3 v = toLab.Rotate(Vec3.From(twist)),
                omega = toLab.Rotate(Vec3.From(twist.AsSpan(3)));
            Motion motion =
                v.Cross(omega).Length <= 1e-12 * v.Length * omega.Length
                    ? Motion.Line(v, 0)
                    : Motion.Screw(v, omega, model.Dimensions, 0);
            return motion.ToFinding(model.Dimensions).Measures.ToDictionary(measure => measure.Name, measure => measure.Value);
        }

        if (model.Dimensions == 3 || model.Fields.Count > 0)
        {
            return [];
        }

        // In the plane, dφ/dt = ω₀ − a sin(φ − φ*).
        double[,] mobility = model.Mobility();
        double omega0 = model.DriveVelocity()[5] + (mobility[5, 5] * model.External.Torque.Z);
        double a = double.Hypot(mobility[5, 0], mobility[5, 1]) * model.External.Force.Length;
        return Math.Abs(omega0) > a ? new() { ["period"] = Math.Tau / Math.Sqrt((omega0 * omega0) - (a * a)) } : [];
    }
}
