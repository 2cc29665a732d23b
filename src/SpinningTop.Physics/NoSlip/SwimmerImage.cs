using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// The flow that a no-slip plane returns to a force dipole and a rotlet dipole at the reference point, both along the swimming
/// direction. These are derivatives of Blake's tensor. The body responds to that flow as to any other, without the wall.
/// </summary>
internal sealed class SwimmerImage<V>(Model model, NoSlipWall wall, ICoefficients<V> coefficients)
    where V : unmanaged, IReal<V>
{
    private readonly V[] strainResponse = coefficients.Of(LinearFlow.StrainResponse(model).Flattened()),
        numbers = coefficients.Of(NumbersOf(model, wall));

    /// <summary>All is in the body frame.</summary>
    /// <param name="swimming">The drive's velocity. Without one, the dipoles lie along z.</param>
    /// <param name="n">The wall's normal.</param>
    public TwistWide<V> Velocity(in Vector3Wide<V> swimming, Vector3Wide<V> n, V height)
    {
        Vector3Wide<V> e = Tumbling.Heading(swimming);
        V least = numbers[0],
            nearness = least / V.IfLess(height, least, least, height),
            s = e.Dot(n);
        Vector3Wide<V> t = e.Plus(-s, n),
            m = n.Cross(e);
        V force = numbers[1] * nearness * nearness,
            rotlet = numbers[2] * nearness * nearness * nearness * nearness,
            rising = V.All(1) - (V.All(3) * s * s);

        // The derivative of the flow along a direction.
        Vector3Wide<V> Slope(Vector3Wide<V> x)
        {
            (V up, V ahead, V aside) = (n.Dot(x), t.Dot(x), m.Dot(x));
            Vector3Wide<V> ofForce = ((V.All(9.0 / 16) * s * s) - V.All(1.0 / 16)) * x.Plus(-up, n),
                ofRotlet = (aside * t).Plus(s * s, n.Cross(x)).Plus(-s * up, m).Plus(V.All(5) * s * aside, n);
            ofForce = ofForce
                .Plus((V.All(-3.0 / 8) * ahead) - (V.All(0.75) * s * up), t)
                .Plus((V.All(0.5) * rising * up) - (V.All(1.5) * s * ahead), n);
            return (force * nearness * ofForce).Plus(V.All(3.0 / 16) * rotlet, ofRotlet);
        }

        (V one, V half) = (V.All(1), V.All(0.5));
        (Vector3Wide<V> x, Vector3Wide<V> y, Vector3Wide<V> z) = (
            Slope(new(one, default, default)),
            Slope(new(default, one, default)),
            Slope(new(default, default, one))
        );
        V[] strain = [x.X, y.Y, half * (x.Y + y.X), half * (x.Z + z.X), half * (y.Z + z.Y)];
        V Response(int row) =>
            Enumerable.Range(0, 5).Aggregate(default(V), (sum, k) => V.AddProduct(sum, strainResponse[(5 * row) + k], strain[k]));
        return new()
        {
            Linear = new Vector3Wide<V>(Response(0), Response(1), Response(2)).Plus(
                force * least,
                (V.All(0.75) * s * t).Plus(V.All(-3.0 / 8) * rising, n)
            ),
            Angular = new Vector3Wide<V>(Response(3), Response(4), Response(5)).Plus(half, new(y.Z - z.Y, z.X - x.Z, x.Y - y.X)),
        };
    }

    /// <summary>The least height, and the rates p/(8πη h³) and q/(8πη h⁴) there.</summary>
    private static double[] NumbersOf(Model model, NoSlipWall wall)
    {
        double h = wall.LeastDipoleHeight,
            scale = 8 * Math.PI * model.Viscosity * h * h * h;
        return [h, wall.ForceDipole / scale, wall.RotletDipole / (scale * h)];
    }
}
