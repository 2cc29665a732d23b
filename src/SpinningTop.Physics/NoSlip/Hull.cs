using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>The part of a shape that a plane can touch. Every normal is a unit vector from the plane into the fluid.</summary>
internal abstract class Hull
{
    private static long made;

    /// <summary>Tells apart the kernels of different shapes.</summary>
    public long Number { get; } = Interlocked.Increment(ref made);

    /// <summary>All the spheres that can touch, if they are so few that a kernel may try each; else null.</summary>
    public virtual IReadOnlyList<Bead>? Few => null;

    /// <summary>The greatest distance of the surface from a point, or a bound on it.</summary>
    public abstract double Reach(Vec3 point);

    /// <summary>The sphere, which may be a point, that touches first.</summary>
    public abstract BeadWide<V> Lowest<V>(in Vector3Wide<V> normal)
        where V : unmanaged, IReal<V>;

    public virtual Bead Lowest(Vec3 normal)
    {
        (Vector3Wide<Real> center, Real radius) = Lowest(Real.Of(normal));
        return new(Real.ToVec3(center), radius.Value);
    }

    /// <summary>The height of the origin when the shape touches.</summary>
    public double Depth(Vec3 normal) => Lowest(normal) is var (center, radius) ? radius - normal.Dot(center) : 0;
}

internal sealed class EllipsoidHull(Vec3 semiAxes) : Hull
{
    public override double Reach(Vec3 point) => point.Length + semiAxes.ToArray().Max();

    public override BeadWide<V> Lowest<V>(in Vector3Wide<V> normal)
    {
        Vector3Wide<V> Stretched(in Vector3Wide<V> a) =>
            new(V.All(semiAxes.X) * a.X, V.All(semiAxes.Y) * a.Y, V.All(semiAxes.Z) * a.Z);
        Vector3Wide<V> once = Stretched(normal);
        return new(V.All(-1) / V.Sqrt(once.Dot(once)) * Stretched(once), default);
    }
}
