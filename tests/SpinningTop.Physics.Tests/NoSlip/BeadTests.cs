using System.Globalization;
using CsCheck;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Wide;
using static SpinningTop.Physics.Tests.NoSlip.NearWall;

namespace SpinningTop.Physics.Tests.NoSlip;

public class BeadTests
{
    /// <summary>The lower triangle of H above z = 0, computed with the Swan–Brady blocks of RigidMultiblobsWall.</summary>
    [Theory]
    [InlineData(
        2.042,
        new[] { 0.214025042395026, 0.5090595634535899, 0.20502398921018847, -0.8080945525943038 },
        """
            95.3811246
            4.21263901 41.8762958
            -21.4243082 -4.08986363 52.6192109
            -19.3030158 -17.3089148 38.7191701 95.7495437
            53.6364046 6.82475556 -59.0959368 -57.2228737 136.461026
            -76.5778766 37.6190896 13.0000431 0.350602429 -49.9303631 173.454081
            """
    )]
    [InlineData(
        1.0,
        new[] { 0.705890595435904, 0.34794607253781107, -0.41893507009581277, 0.4529298013207713 },
        """
            48.5259335
            -0.964360413 32.5438924
            6.72466918 -0.911717449 37.4283148
            2.50737382 -11.2303249 21.0507342 68.5607987
            10.1506666 0.749624732 -29.2786955 -27.0569712 78.1746727
            -30.4070495 28.773418 -3.70890173 -17.4666378 -15.4758537 101.994082
            """
    )]
    [InlineData(
        2.1,
        new[] { 0.5059741959739913, 0.4079791935916767, 0.03899801115214557, 0.7589612939609869 },
        """
            30.4926903
            0.666620486 29.1209861
            2.75905445 1.3086106 32.5923729
            0.908624164 -9.49501357 19.1731834 66.0734808
            8.54037321 -0.414612686 -27.8631328 -25.7043535 74.6428916
            -21.1259734 25.7105362 -0.735201454 -14.1684873 -14.8128583 90.4639769
            """
    )]
    [InlineData(
        8.023,
        new[] { -0.6838300893315792, -0.15096249048109422, -0.44788871348033255, 0.5558618854800557 },
        """
            26.1745524
            -0.408856937 24.1337825
            -1.53584487 -1.38478004 25.478833
            -1.07252152 -9.67540598 16.9452682 64.83896
            11.0686194 1.48303474 -23.8491518 -24.4927834 71.9423249
            -19.9430797 22.4489007 -0.324487779 -12.8764245 -14.8512422 86.8861215
            """
    )]
    public void Four_beads_have_the_resistance_of_another_program(double height, double[] q, string triangle)
    {
        RigidBody body = OfBeads(
            new(new(0, 0, 0), 0.6),
            new(new(1.3, 0, 0), 0.6),
            new(new(1.3, 1.4, 0), 0.6),
            new(new(1.3, 1.4, 1.25), 0.6)
        );
        string[][] rows = Array.ConvertAll(triangle.Split('\n'), row => row.Split(' '));
        double[,] expected = SmallMatrix.Create(6, 6, (i, j) =>
            double.Parse(rows[Math.Max(i, j)][Math.Min(i, j)], CultureInfo.InvariantCulture)
        );
        Vec3 normal = new Quat(q[0], q[1], q[2], q[3]).Inverse().Rotate(Vec3.UnitZ);
        Assert.InRange(
            Error(expected, body.Outline!.Resistance(body.Resistance, normal, height - body.Outline.Depth(normal))),
            0,
            1e-6
        );
    }

    [Fact]
    public void Unequal_beads_have_Blakes_image_averaged_over_their_surfaces() =>
        Directions.Check(
            normal =>
            {
                RigidBody body = Chiral.Scaled(1.3).About(new(0.9, -0.4, 0.2));
                double[,] exact = Blake.Solve(body.Beads, normal, body.Outline!.Depth(normal) + 0.7).Resistance;
                Assert.InRange(Error(exact, body.Outline.Resistance(body.Resistance, normal, 0.7)), 0, 1e-5);
            },
            cases: 3
        );

    [Fact]
    public void The_solver_gives_the_same_bits_for_one_plane_as_for_many()
    {
        // Only many planes take the widest lanes.
        var solver = new WallSolver(Elements.Of([.. Chiral.Beads]));
        Plane[] planes =
        [
            .. Enumerable.Range(0, 19).Select(n => new Plane(Quat.FromEuler(n, 2 * n, 0).Rotate(Normal), 3 + (0.1 * n))),
        ];
        var bodies = new RigidBody[planes.Length];
        solver.Solve(planes, (index, body) => bodies[index] = body);
        Assert.All(planes.Zip(bodies), pair =>
        {
            RigidBody alone = solver.Solve(pair.First);
            Assert.Equal(alone.Resistance, pair.Second.Resistance);
            Assert.Equal(alone.StrainCoupling, pair.Second.StrainCoupling);
        });
    }

    /// <summary>Places on a coarse grid give ties, chains and beads that coincide. The search is in single precision.</summary>
    [Fact]
    public void The_hull_finds_the_lowest_of_all_beads()
    {
        Gen<double> places = Gen.OneOf(Gen.Double[-1, 1], Gen.Int[-2, 2].Select(n => n / 2.0)),
            radii = Gen.OneOf(Gen.Const(0.0), Gen.Const(0.25), Gen.Double[0.01, 0.8]);
        Gen<Bead> scattered = Gen.Select(places, places, places, radii, (x, y, z, radius) => new Bead(new(x, y, z), radius)),
            inLine = Gen.Select(places, radii, (z, radius) => new Bead(z * Normal, radius));
        Gen<Vec3> normals = Gen.OneOf(
            Directions,
            Gen.Select(places, places, places, (x, y, z) => new Vec3(x, y, z))
                .Where(v => v.Length > 0.1)
                .Select(v => v.Normalized())
        );
        Gen.OneOf(scattered.Array[1, 60], inLine.Array[1, 9])
            .Check(
                beads =>
                {
                    var hull = new BeadHull(beads);
                    normals.Check(
                        normal =>
                        {
                            double Depth(IEnumerable<Bead> some) => some.Max(bead => bead.Radius - normal.Dot(bead.Center));
                            (Vector3Wide<Real> center, Real radius) = hull.Lowest(Real.Of(normal));
                            Assert.Equal(Depth(beads), hull.Depth(normal), 1e-6);
                            Assert.Equal(Depth(beads), Depth(hull.Few ?? beads), 1e-11);
                            Assert.Equal(Depth(beads), Depth([new(Real.ToVec3(center), radius.Value)]), 1e-6);
                        },
                        cases: 500
                    );
                },
                cases: 16
            );
    }
}
