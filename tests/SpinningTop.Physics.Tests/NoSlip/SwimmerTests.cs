using CsCheck;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Wide;
using static SpinningTop.Physics.Tests.NoSlip.NearWall;

namespace SpinningTop.Physics.Tests.NoSlip;

/// <summary>A spheroid that swims along its axis, the body's z.</summary>
public class SwimmerTests
{
    private const double Aspect = 2.5,
        B = ((Aspect * Aspect) - 1) / ((Aspect * Aspect) + 1),
        H = 1.9,
        Dipole = 37,
        Strength = Dipole / (8 * Math.PI * Viscosity);

    private static readonly Vec3 E = Vec3.UnitZ;
    private static readonly Model Spheroid = ModelOf(
        WithOutline(Ellipsoid.Solve(0.4, 0.4, 0.4 * Aspect) with { SemiAxes = new(0.4, 0.4, 0.4 * Aspect) })
    );

    /// <summary>The far-field formulas, for an angle θ above the wall.</summary>
    [Fact]
    public void A_pusher_is_drawn_to_the_wall_and_turned_along_it() =>
        Directions.Check(n =>
        {
            (Vec3 velocity, Vec3 spin) = Image(n, Dipole, 0);
            (double sin, Vec3 ahead) = (E.Dot(n), (E - (E.Dot(n) * n)).Normalized());
            double sin2 = 2 * sin * E.Dot(ahead);
            AssertNear(3 * Strength / (8 * H * H) * ((sin2 * ahead) - ((1 - (3 * sin * sin)) * n)), velocity, 1e-9);
            AssertNear(-3 * Strength * sin2 * (1 + (B * (1 + (sin * sin)) / 2)) / (16 * H * H * H) * ahead.Cross(n), spin, 1e-9);
        });

    [Fact]
    public void A_rotlet_dipole_along_the_wall_circles()
    {
        var n = new Vec3(0.6, -0.8, 0);
        Assert.Equal(-3 * Strength * (1 - B) / (32 * H * H * H * H), Image(n, 0, Dipole).Spin.Dot(n), 1e-12);
    }

    [Fact]
    public void Both_dipoles_move_it_as_the_derivatives_of_Blakes_image_do() =>
        Directions.Check(
            n =>
            {
                const double Nudge = 4e-3;
                static Vec3 Slope(Func<Vec3, Vec3> f, Vec3 at, Vec3 way) =>
                    (f(at + (Nudge * way)) - f(at - (Nudge * way))) / (2 * Nudge);
                static Vec3 Sum(Func<Vec3, Vec3> term) => term(Vec3.UnitX) + term(Vec3.UnitY) + term(Vec3.UnitZ);
                Vec3 Rotlet(Vec3 at, Vec3 source) => Sum(k => Slope(y => Blake.Image(n, at, y, E.Cross(k) / 2), source, k));
                Vec3 Flow(Vec3 at) =>
                    Slope(y => (-11 * Blake.Image(n, at, y, E)) + (Dipole * Rotlet(at, y)), H * n, E) / Viscosity;
                Vec3 strained = (Slope(Flow, H * n, E) + Sum(k => Slope(Flow, H * n, k).Dot(E) * k)) / 2;
                (Vec3 velocity, Vec3 spin) = Image(n, -11, Dipole);
                AssertNear(Flow(H * n), velocity, 2e-6);
                AssertNear((Sum(k => k.Cross(Slope(Flow, H * n, k))) / 2) + (B * E.Cross(strained)), spin, 2e-6);
            },
            cases: 20
        );

    private static (Vec3 Velocity, Vec3 Spin) Image(Vec3 normal, double force, double rotlet)
    {
        NoSlipWall wall = Spheroid.NoSlipWall! with { ForceDipole = force, RotletDipole = rotlet };
        TwistWide<Real> twist = new SwimmerImage<Real>(Spheroid, wall, Drift.Plain).Velocity(
            Real.Of(2.3 * E),
            Real.Of(normal),
            new(H)
        );
        return (Real.ToVec3(twist.Linear), Real.ToVec3(twist.Angular));
    }

    private static void AssertNear(Vec3 expected, Vec3 actual, double tolerance) =>
        Assert.True((expected - actual).Length < tolerance, $"{actual}, but exactly {expected}");
}
