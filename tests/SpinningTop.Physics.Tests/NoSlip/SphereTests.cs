using CsCheck;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Wide;
using static SpinningTop.Physics.Tests.NoSlip.NearWall;

namespace SpinningTop.Physics.Tests.NoSlip;

public class SphereTests
{
    private const double Radius = 0.7;

    private static readonly Gen<double> Gaps = Gen.Double[-3, 4].Select(power => Math.Pow(10, power));

    /// <summary>Brenner's and Jeffery's series, Chaoui and Feuillebois's expansion, and in the last row 2,562 blobs.</summary>
    [Theory]
    [InlineData(1.01, 101.896, 1.18324, 0.2961, 3.4225, 2.2408)]
    [InlineData(1.1276, 9.2534, 1.10563, 0.4659, 2.1516, 1.3877)]
    [InlineData(1.5431, 3.0360, 1.03572, 0.6381, 1.5675, 1.0998)]
    [InlineData(3.7622, 1.4129, 1.00235, 0.8520, null, null)]
    public void The_drags_are_the_published_ones(
        double height,
        double normal,
        double spin,
        double free,
        double? parallel,
        double? rolling
    )
    {
        RigidBody body = Sphere(Radius);
        (double moving, double turning) = (body.Resistance[0, 0], body.Resistance[3, 3]);
        double[,] h = body.Outline!.Resistance(body.Resistance, Vec3.UnitZ, (height - 1) * Radius);
        (double?, double)[] pairs =
        [
            (normal, h[2, 2] / moving),
            (spin, h[5, 5] / turning),
            (free, Particle.Invert(h)[0, 0] * moving),
            (parallel, h[1, 1] / moving),
            (rolling, h[3, 3] / turning),
        ];
        Assert.All(pairs.Where(pair => pair.Item1 is not null), pair => Assert.Equal(1, pair.Item2 / pair.Item1!.Value, 1e-3));
    }

    /// <summary>Goldman, Cox and Brenner (1967).</summary>
    [Theory]
    [InlineData(1.1276, 1.616, 0.95374)]
    [InlineData(1.5431, 1.4391, 0.97419)]
    [InlineData(3.7622, 1.1671, 0.99711)]
    public void Held_in_a_shear_it_feels_the_published_force_and_torque(double height, double force, double torque)
    {
        var exact = SphereNearWall.At(height - 1);
        Assert.Equal(1, exact.ShearForce / force, 1e-3);
        Assert.Equal(1, exact.ShearTorque / torque, 1e-3);
    }

    /// <summary>The coupling is so weak there that only its own entry shows its sign. The two differ by about a/h.</summary>
    [Fact]
    public void Far_away_it_is_one_bead_with_Blakes_image()
    {
        double[,] bead = Blake.Solve([new(default, 1)], Normal, 20).Resistance,
            exact = SphereNearWall.At(19).Resistance(Normal);
        Assert.InRange(Error(exact, bead), 0, 1e-5);
        Assert.Equal(1, exact[0, 4] / bead[0, 4], 0.06);
    }

    [Fact]
    public void A_step_has_the_mobility_of_the_series_at_any_reference_point() =>
        Gen.Select(Gaps, Orientations)
            .Check(drawn =>
            {
                ((double gap, Quat turn), Vec3 reference) = (drawn, new(0.2, -0.5, 0.3));
                RigidBody body = Sphere(Radius / 2).Scaled(2).About(reference),
                    exact = new RigidBody(SphereNearWall.At(gap).Resistance(NormalIn(turn))).Scaled(Radius).About(reference);
                Assert.InRange(
                    Error(exact.Resistance, Mobility(DragAt(body, PositionAt(body, turn, gap * Radius), turn))),
                    0,
                    1e-3
                );
            });

    [Fact]
    public void A_step_has_the_slip_of_the_series() =>
        Gaps.Check(gap =>
        {
            RigidBody body = Sphere(Radius);
            Vec3 shear = Normal.Cross(new(0.4, 1.3, -0.2));
            TwistWide<Real> slip = DragAt(body, PositionAt(body, Quat.Identity, gap * Radius), Quat.Identity)
                .Slip(Real.Of(SmallMatrix.Create(3, 3, (i, j) => shear[i] * Normal[j]).Flattened()));
            (double speed, double turning) = SphereNearWall.At(gap).SlipInShear(gap);
            Assert.InRange((Real.ToVec3(slip.Linear) - (speed * Radius * shear)).Length, 0, 5e-4 * Radius * shear.Length);
            Assert.InRange((Real.ToVec3(slip.Angular) - (turning * Normal.Cross(shear))).Length, 0, 2.5e-4 * shear.Length);
        });

    [Fact]
    public void A_meshed_sphere_is_within_2_percent_from_half_a_radius_on()
    {
        RigidBody body = WithOutline(
            Ellipsoid.Sphere(Radius) with
            {
                Faces = Ellipsoid
                    .Faces(Radius, Radius, Radius, bands: 22)
                    .Select(face => Array.ConvertAll(face, Quat.FromEuler(0.4, 1.1, -0.7).Rotate)),
            }
        );
        double ErrorAt(Vec3 normal, double gap) =>
            Error(
                new RigidBody(SphereNearWall.At(gap).Resistance(normal)).Scaled(Radius).Resistance,
                body.Outline!.Resistance(body.Resistance, normal, ((1 + gap) * Radius) - body.Outline.Depth(normal))
            );
        Directions.Check(normal => Assert.All([0.5, 1.5], gap => Assert.InRange(ErrorAt(normal, gap), 0, 0.02)), cases: 4);
        Assert.InRange(Error(body.Resistance, body.Outline!.Resistance(body.Resistance, Normal, 1e7)), 0, 1e-6);
    }
}
