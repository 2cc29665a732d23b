using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>The flow that a unit force spread over a panel makes, at unit viscosity: the mean of (I/r + r rᵀ/r³)/8π.</summary>
internal static class SingleLayer
{
    /// <summary>Beyond these distances, in radii of the panel, its coarse and its fine rule are good to about 10⁻⁴.</summary>
    private const double Far = 4.01,
        Near = 1.51;

    /// <summary>The mean velocity of one panel for a force on another, which is the same either way round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Dyad Between(Panel first, Panel second)
    {
        // The integral over the larger panel can be done exactly, so the smaller takes the quadrature.
        (Panel small, Panel large) = first.Radius <= second.Radius ? (first, second) : (second, first);
        bool isFar = (small.Center - large.Center).Length > ((Far - 1) * small.Radius) + large.Radius;
        Dyad sum = default;
        foreach ((Vec3 point, double weight) in isFar ? small.Coarse : small.Fine)
        {
            Add(ref sum, large, point, weight);
        }

        return sum;
    }

    /// <summary>Adds a multiple of the velocity at a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ref Dyad sum, Panel panel, Vec3 point, double factor)
    {
        Vec3 apart = point - panel.Center;
        double distance2 = apart.Dot(apart),
            radius2 = panel.Radius * panel.Radius;
        factor *= 1 / (8 * Math.PI);
        if (distance2 < Near * Near * radius2)
        {
            AddExact(ref sum, panel, point, factor / panel.Area);
            return;
        }

        Dyad local = sum;
        foreach ((Vec3 source, double weight) in distance2 > Far * Far * radius2 ? panel.Coarse : panel.Fine)
        {
            Vec3 r = point - source;
            double inverse = 1 / Math.Sqrt(r.Dot(r)),
                strength = factor * weight * inverse;
            local.AddIdentity(strength);
            local.Add(strength * inverse * inverse, r);
        }

        sum = local;
    }

    /// <summary>
    /// With h the height of the point, n the normal and Ω the solid angle, the divergence theorem leaves integrals along the
    /// sides:
    /// ∫ 1/r = Σ p L − |h| Ω, where a side with tangent t and outward normal m lies at the distance p and L = ∫ ds/r, and
    /// ∫ r rᵀ/r³ = (I − n nᵀ) ∫ 1/r + |h| Ω n nᵀ + Σ m (2 h L n − p L m − Δr t)ᵀ, symmetrised.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddExact(ref Dyad sum, Panel panel, Vec3 point, double factor)
    {
        Vec3[] corners = panel.Corners;
        Vec3 normal = panel.Normal,
            from = corners[^1] - point;
        double height = -from.Dot(normal),
            potential = 0,
            fromLength = from.Length;
        foreach (Vec3 corner in corners)
        {
            Vec3 to = corner - point;
            double toLength = to.Length,
                length = (to - from).Length;
            Vec3 tangent = (1 / length) * (to - from),
                outward = tangent.Cross(normal);

            // On the side itself L is infinite, but the p and h that multiply it are 0.
            double line = PortableMath.Log(
                (fromLength + toLength + length) / Math.Max(fromLength + toLength - length, 1e-16 * length)
            );
            double flux = outward.Dot(from) * line;
            potential += flux;
            sum.Add(factor * outward, (2 * height * line * normal) - (flux * outward) - ((toLength - fromLength) * tangent));
            (from, fromLength) = (to, toLength);
        }

        double solid = 0;
        for (int k = 2; k < corners.Length && height != 0; k++)
        {
            solid += Math.Abs(height) * SolidAngle(corners[0] - point, corners[k - 1] - point, corners[k] - point);
        }

        sum.AddIdentity(2 * factor * (potential - solid));
        sum.Add(factor * ((2 * solid) - potential), normal);
    }

    /// <summary>Van Oosterom and Strackee's formula, 2 atan2(y, x), without the C library, whose last bits vary.</summary>
    private static double SolidAngle(Vec3 a, Vec3 b, Vec3 c)
    {
        double y = Math.Abs(a.Dot(b.Cross(c)));
        double x = (a.Length * b.Length * c.Length) + (a.Dot(b) * c.Length) + (a.Dot(c) * b.Length) + (b.Dot(c) * a.Length);
        double adjacent = Math.Abs(x);
        for (int halving = 0; halving < 3; halving++)
        {
            adjacent += Math.Sqrt((adjacent * adjacent) + (y * y));
        }

        // The tangent of an eighth of the angle is below 0.2, so five terms leave 10⁻⁸ of it.
        double tangent = adjacent > 0 ? y / adjacent : 0,
            square = tangent * tangent;
        double angle =
            8 * tangent * (1 - (square * ((1.0 / 3) - (square * (0.2 - (square * ((1.0 / 7) - (square * (1.0 / 9)))))))));
        return 2 * (x < 0 ? Math.PI - angle : angle);
    }
}
