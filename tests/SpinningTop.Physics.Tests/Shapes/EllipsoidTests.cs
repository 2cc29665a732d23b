using CsCheck;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.Tests.Shapes;

public sealed class EllipsoidTests
{
    private static readonly Gen<double[]> SemiAxes = Gen.Double[-1.5, 1.5].Select(decades => 0.7 * Math.Pow(10, decades)).Array[
        3
    ];

    [Fact]
    public void Any_ellipsoid_matches_its_integrals_by_quadrature() =>
        SemiAxes.Check(axes => Extreme_ellipsoids_match_too(axes[0], axes[1], axes[2]), cases: 30);

    [Theory]
    [InlineData(3, 2, 1)]
    [InlineData(1300, 1.3, 1.3)]
    [InlineData(1.3, 1300, 1300)]
    [InlineData(40, 1.3, 1300)]
    [InlineData(2e-6, 2.000001e-6, 2e-6)]
    public void Extreme_ellipsoids_match_too(double a, double b, double c)
    {
        // In ln s the integrands are analytic and decay exponentially, so the trapezoidal rule is exact to rounding.
        double[] squares = [a * a, b * b, c * c],
            alpha = new double[3];
        double chi = 0;
        for (double log = -80; log < 100; log += 0.25)
        {
            double s = Math.Exp(log),
                weight = 0.25 * s / Math.Sqrt((squares[0] + s) * (squares[1] + s) * (squares[2] + s));
            chi += weight;
            alpha = [.. alpha.Select((sum, i) => sum + (weight / (squares[i] + s)))];
        }

        double[,] h = Ellipsoid.Solve(a, b, c).Resistance;
        for (int i = 0; i < 3; i++)
        {
            int j = (i + 1) % 3,
                k = (i + 2) % 3;
            BodyAssert.Relative(16 * Math.PI / (chi + (squares[i] * alpha[i])), h[i, i], 1e-12);
            BodyAssert.Relative(
                16 * Math.PI * (squares[j] + squares[k]) / 3 / ((squares[j] * alpha[j]) + (squares[k] * alpha[k])),
                h[3 + i, 3 + i],
                1e-12
            );
        }
    }

    [Fact]
    public void Equal_axes_give_the_laws_of_Stokes() =>
        BodyAssert.Alike(Ellipsoid.Sphere(1.7), Ellipsoid.Solve(1.7, 1.7, 1.7), 1e-14);

    [Theory]
    [InlineData(5)]
    [InlineData(0.3)]
    public void A_spheroid_turns_in_any_strain_as_Jeffery_found(double aspect)
    {
        double bretherton = ((aspect * aspect) - 1) / ((aspect * aspect) + 1);
        for (int axis = 0; axis < 3; axis++)
        {
            Vec3 semiAxes = 1.3 * (new Vec3(1, 1, 1) + ((aspect - 1) * Vec3.Unit(axis)));
            RigidBody body = Ellipsoid.Solve(semiAxes.X, semiAxes.Y, semiAxes.Z);
            BodyAssert.Alike(
                body with
                {
                    StrainCoupling = Strain.OfRevolution(body.Resistance, bretherton, Vec3.Unit(axis)),
                },
                body,
                1e-13
            );
        }

        // A rod along x turns towards the diagonal that Exy stretches.
        Assert.Equal(bretherton, BodyAssert.FreeTwist(Ellipsoid.Solve(1.3 * aspect, 1.3, 1.3), 2)[5], 1e-13);
    }
}
