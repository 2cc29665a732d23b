using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>
/// A weighted sum of squared distances from planes, x·A x − 2 b·x + c (Garland and Heckbert, SIGGRAPH 1997).
/// </summary>
/// <param name="Diagonal">Axx, Ayy and Azz.</param>
/// <param name="Mixed">Ayz, Azx and Axy.</param>
/// <param name="B">b.</param>
/// <param name="C">c.</param>
internal readonly record struct Quadric(Vec3 Diagonal, Vec3 Mixed, Vec3 B, double C)
{
    /// <summary>The sum of the weights.</summary>
    public double Weight => Diagonal.X + Diagonal.Y + Diagonal.Z;

    public static Quadric operator +(in Quadric p, in Quadric q) =>
        new(p.Diagonal + q.Diagonal, p.Mixed + q.Mixed, p.B + q.B, p.C + q.C);

    /// <summary>Of the plane through a point with the unit normal n.</summary>
    public static Quadric OfPlane(Vec3 point, Vec3 n, double weight) =>
        new(
            weight * new Vec3(n.X * n.X, n.Y * n.Y, n.Z * n.Z),
            weight * new Vec3(n.Y * n.Z, n.Z * n.X, n.X * n.Y),
            weight * n.Dot(point) * n,
            weight * n.Dot(point) * n.Dot(point)
        );

    /// <summary>The squared distance from a point.</summary>
    public static Quadric OfPoint(Vec3 point, double weight) =>
        new(new(weight, weight, weight), default, weight * point, weight * point.Dot(point));

    public double At(Vec3 x) =>
        Diagonal.Dot(new(x.X * x.X, x.Y * x.Y, x.Z * x.Z))
        + (2 * Mixed.Dot(new(x.Y * x.Z, x.Z * x.X, x.X * x.Y)))
        - (2 * B.Dot(x))
        + C;

    /// <summary>Where it is least on the plane normal·x = level. A must be positive definite.</summary>
    public Vec3 LeastOn(Vec3 normal, double level)
    {
        Vec3 least = Solve(B),
            easiest = Solve(normal);
        return least + ((level - normal.Dot(least)) / normal.Dot(easiest) * easiest);
    }

    /// <summary>A⁻¹ v, by A = L D Lᵀ, which unlike Cramer's rule stays accurate where the planes are nearly parallel.</summary>
    private Vec3 Solve(Vec3 v)
    {
        double lyx = Mixed.Z / Diagonal.X,
            lzx = Mixed.Y / Diagonal.X,
            dy = Diagonal.Y - (lyx * Mixed.Z);
        double lzy = (Mixed.X - (lzx * Mixed.Z)) / dy,
            dz = Diagonal.Z - (lzx * Mixed.Y) - (lzy * lzy * dy);
        double forward = v.Y - (lyx * v.X),
            z = (v.Z - (lzx * v.X) - (lzy * forward)) / dz,
            y = (forward / dy) - (lzy * z);
        return new Vec3((v.X / Diagonal.X) - (lyx * y) - (lzx * z), y, z);
    }
}
