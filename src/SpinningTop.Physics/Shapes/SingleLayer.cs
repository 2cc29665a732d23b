using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// The flow that a unit force spread over a panel makes, at unit viscosity: the mean of (I/r + r rᵀ/r³)/8π. Each lane has a point
/// of its own. A rule that is not meant for a lane adds zeros to it, so no lane depends on its neighbours.
/// </summary>
[SkipLocalsInit]
internal static class SingleLayer<V>
    where V : unmanaged, IDoubles<V>
{
    /// <summary>Beyond these distances, in radii of the panel, its coarse and its fine rule are good to about 10⁻⁴.</summary>
    public const double Far = 4.01,
        Near = 1.51;

    private static ReadOnlySpan<double> Reciprocals =>
        [1.0 / 25, 1.0 / 23, 1.0 / 21, 1.0 / 19, 1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1];

    /// <summary>Adds a multiple, which is not negative, of the velocity at a point.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Add(ref Dyad<V> sum, Panel panel, Points<V> point, V weight)
    {
        Points<V> apart = point - Points<V>.All(panel.Center);
        double radius2 = panel.Radius * panel.Radius;
        V distance2 = apart.Dot(apart),
            factor = weight * V.All(1 / (8 * Math.PI));
        V exact = V.IfLess(distance2, V.All(Near * Near * radius2), factor, V.All(0)),
            coarse = V.IfLess(V.All(Far * Far * radius2), distance2, factor, V.All(0)),
            fine = factor - exact - coarse;
        if (V.AnyLess(V.All(0), coarse))
        {
            AddRule(ref sum, panel.Coarse, point, coarse);
        }

        if (V.AnyLess(V.All(0), fine))
        {
            AddRule(ref sum, panel.Fine, point, fine);
        }

        if (V.AnyLess(V.All(0), exact))
        {
            // By value, so that the sum can otherwise stay in registers.
            sum = PlusExact(sum, panel, point, exact / V.All(panel.Area));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void AddRule(ref Dyad<V> sum, (Vec3 Point, double Weight)[] rule, Points<V> point, V factor)
    {
        // An idle lane could sit on a node and divide by zero, so it is moved far off.
        point.X = V.IfLess(V.All(0), factor, point.X, V.All(1e100));
        foreach (ref readonly (Vec3 Point, double Weight) node in rule.AsSpan())
        {
            Points<V> r = point - Points<V>.All(node.Point);
            V inverse = V.All(1) / r.Length,
                strength = factor * V.All(node.Weight) * inverse;
            sum.AddIdentity(strength);
            sum.Add(strength * inverse * inverse, r);
        }
    }

    /// <summary>
    /// With h the height of the point, n the normal and Ω the solid angle, the divergence theorem leaves integrals along the
    /// sides: ∫ 1/r = Σ p L − |h| Ω, where a side with tangent t and outward normal m lies at the distance p and L = ∫ ds/r, and
    /// ∫ r rᵀ/r³ = (I − n nᵀ) ∫ 1/r + |h| Ω n nᵀ + Σ m (2 h L n − p L m − Δr t)ᵀ, symmetrised.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static Dyad<V> PlusExact(Dyad<V> sum, Panel panel, Points<V> point, V factor)
    {
        Vec3[] corners = panel.Corners;
        Unsafe.SkipInit(out InlineArray4<Ray> rays);
        Unsafe.SkipInit(out InlineArray4<V> lengths);
        Unsafe.SkipInit(out InlineArray4<V> lines);
        for (int k = 0; k < corners.Length; k++)
        {
            Points<V> to = Points<V>.All(corners[k]) - point;
            rays[k].To = to;
            rays[k].Length = to.Length;
        }

        for (int k = 0, before = corners.Length - 1; k < corners.Length; before = k++)
        {
            // On the side itself L is infinite, but the p and h that multiply it are 0.
            V length = (rays[k].To - rays[before].To).Length,
                detour = rays[before].Length + rays[k].Length,
                least = V.All(1e-16) * length;
            lengths[k] = length;
            lines[k] = (detour + length) / V.IfLess(detour - length, least, least, detour - length);
        }

        lines[3] = lines[corners.Length - 1];
        TakeLogarithms(ref lines);
        Points<V> normal = Points<V>.All(panel.Normal);
        V height = V.All(0) - rays[corners.Length - 1].To.Dot(normal),
            potential = default,
            solid = default;
        for (int k = 0, before = corners.Length - 1; k < corners.Length; before = k++)
        {
            Points<V> tangent = V.All(1) / lengths[k] * (rays[k].To - rays[before].To),
                outward = tangent.Cross(normal);
            V flux = outward.Dot(rays[before].To) * lines[k];
            potential += flux;
            sum.Add(
                factor * outward,
                ((height + height) * lines[k] * normal) - (flux * outward) - ((rays[k].Length - rays[before].Length) * tangent)
            );
        }

        for (int k = 2; k < corners.Length && V.AnyLess(V.All(0), V.Abs(height)); k++)
        {
            solid += V.Abs(height) * SolidAngle(rays[0], rays[k - 1], rays[k]);
        }

        sum.AddIdentity((factor + factor) * (potential - solid));
        sum.Add(factor * (solid + solid - potential), normal);
        return sum;
    }

    /// <summary><see cref="PortableMath.Log"/> of positive numbers. Four series at once keep the processor busy.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void TakeLogarithms(ref InlineArray4<V> numbers)
    {
        Unsafe.SkipInit(out InlineArray4<V> ratios);
        InlineArray4<V> sums = default;
        V one = V.All(1),
            root = V.All(Math.Sqrt(2));
        for (int k = 0; k < 4; k++)
        {
            V mantissa = V.Mantissa(numbers[k]);
            numbers[k] = V.Exponent(numbers[k]) + V.IfLess(root, mantissa, one, V.All(0));
            mantissa = V.IfLess(root, mantissa, mantissa * V.All(0.5), mantissa);
            ratios[k] = (mantissa - one) / (mantissa + one);
        }

        V a = default,
            b = default,
            c = default,
            d = default;
        foreach (double coefficient in Reciprocals)
        {
            V term = V.All(coefficient);
            a = term + (a * ratios[0] * ratios[0]);
            b = term + (b * ratios[1] * ratios[1]);
            c = term + (c * ratios[2] * ratios[2]);
            d = term + (d * ratios[3] * ratios[3]);
        }

        (sums[0], sums[1], sums[2], sums[3]) = (a, b, c, d);
        for (int k = 0; k < 4; k++)
        {
            V rest = ((ratios[k] + ratios[k]) * sums[k]) + (numbers[k] * V.All(PortableMath.Ln2Tail));
            numbers[k] = V.AddProduct(rest, numbers[k], V.All(PortableMath.Ln2));
        }
    }

    /// <summary>Van Oosterom and Strackee's formula, 2 atan2(y, x), without the C library, whose last bits vary.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static V SolidAngle(in Ray a, in Ray b, in Ray c)
    {
        V y = V.Abs(a.To.Dot(b.To.Cross(c.To)));
        V x =
            (a.Length * b.Length * c.Length)
            + (a.To.Dot(b.To) * c.Length)
            + (a.To.Dot(c.To) * b.Length)
            + (b.To.Dot(c.To) * a.Length);
        V adjacent = V.Abs(x);
        for (int halving = 0; halving < 3; halving++)
        {
            adjacent += V.Sqrt((adjacent * adjacent) + (y * y));
        }

        // The tangent of an eighth of the angle is below 0.2, so five terms leave 10⁻⁸ of it.
        V tangent = V.IfLess(V.All(0), adjacent, y / adjacent, V.All(0)),
            square = tangent * tangent;
        V tail = V.All(0.2) - (square * (V.All(1.0 / 7) - (square * V.All(1.0 / 9))));
        V angle = V.All(8) * tangent * (V.All(1) - (square * (V.All(1.0 / 3) - (square * tail))));
        return V.All(2) * V.IfLess(x, V.All(0), V.All(Math.PI) - angle, angle);
    }

    /// <summary>From the point to a corner.</summary>
    private struct Ray
    {
        public Points<V> To;
        public V Length;
    }
}
