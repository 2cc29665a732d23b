using SpinningTop.Jobs.Reading;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles;

internal static class ShapeReaders
{
    public static Func<RigidBody> Sphere(JobSection particle, ParticleCache _)
    {
        double radius = particle.Section("sphere").Number("radius", null, Bound.Positive, Measure.Distance);
        return () => Physics.Shapes.Ellipsoid.Sphere(radius);
    }

    public static Func<RigidBody> Ellipsoid(JobSection particle, ParticleCache _)
    {
        double[] axes = particle.Section("ellipsoid").Numbers("semiAxes", 3, null, Bound.Positive, Measure.Distance);
        return () => Physics.Shapes.Ellipsoid.Solve(axes[0], axes[1], axes[2]);
    }
}
