using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.Tests.Shapes;

public sealed class BoundaryElementTests
{
    [Theory]
    [InlineData(1.3, 1.3, 1.3)]
    [InlineData(3, 2, 1)]
    public void A_mesh_of_2420_triangles_is_within_half_a_percent_and_knows_its_error(double a, double b, double c)
    {
        RigidBody exact = Ellipsoid.Solve(a, b, c),
            solved = Meshes.Ellipsoid(11, a, b, c).ToMesh().Solve();

        BodyAssert.Alike(exact, solved, 0.005);
        double[] shortfalls = BodyAssert.Shortfalls(exact, solved);
        Assert.All(shortfalls[..3], shortfall => Assert.Equal(0.0015, shortfall, 0.00005));
        Assert.All(shortfalls[3..], shortfall => Assert.InRange(shortfall, 0.0045, 0.0047));
        Assert.Equal(11, 2420 * solved.FacetingError, 0.5);
        Assert.InRange((solved.Error!.Value + solved.FacetingError) / shortfalls.Max(), 0.8, 1.5);
        Assert.True(BodySymmetry.Of(solved.Resistance).IsOrthotropic);
    }

    [Theory]
    [InlineData(0.3, 0.2, 0.4)]
    [InlineData(0.5, 0.3, -0.2)]
    [InlineData(1.4, -0.3, 0.1)]
    [InlineData(1.4, -0.3, 0)]
    [InlineData(3, 4, 5)]
    public void The_flow_of_a_panel_is_the_sum_of_its_stokeslets(double x, double y, double z)
    {
        // Tilted, shifted and shrunk, so that no entry of the tensor vanishes and no length is 1.
        static Vec3 Placed(double x, double y, double z) =>
            new Vec3(0.7, -1.2, 0.2) + (0.03 * Quat.FromEuler(0.4, 1.1, -0.7).Rotate(new(x, y, z)));
        Panel panel = new(Placed(0, 0, 0), Placed(1.2, 0.1, 0), Placed(0.2, 0.9, 0));
        Vec3 point = Placed(x, y, z),
            force = new(0.3, -0.7, 0.5),
            expected = default;
        Panel[] pieces = [panel];
        for (int round = 0; round < 8; round++)
        {
            pieces = [.. pieces.SelectMany(piece => piece.Split(Enumerable.Range(0, piece.Cuts).MaxBy(piece.Width)))];
        }

        foreach (
            (Vec3 r, double weight) in pieces.SelectMany(piece =>
                piece.Fine.Select(node => (point - node.Point, node.Weight * piece.Area))
            )
        )
        {
            expected += weight / (8 * Math.PI * panel.Area * r.Length) * (force + (r.Dot(force) / r.Dot(r) * r));
        }

        Dyad<UsualDoubles> flow = default;
        SingleLayer<UsualDoubles>.Add(ref flow, panel, Points<UsualDoubles>.All(point), UsualDoubles.All(1));
        Vec3 velocity = flow.Times(Points<UsualDoubles>.All(force))[1];
        Assert.Equal(0, (velocity - expected).Length / expected.Length, z > 1 ? 1e-4 : 1e-7);
    }

    [Fact]
    public void The_flow_at_a_point_has_the_same_bits_whatever_the_other_lanes_hold()
    {
        Panel panel = new(new(0.1, 0, 0.2), new(1.2, 0.1, 0.2), new(1.3, 0.8, 0.2), new(0.2, 0.9, 0.2));

        // Every rule, and the points at which the rules of the other lanes are singular.
        Vec3[] places =
        [
            panel.Coarse[1].Point,
            panel.Fine[7].Point,
            panel.Corner(2),
            panel.Middle(0),
            new(0.4, 0.3, 0.5),
            new(2, 1, 1),
            new(3, 4, 5),
            new(-9, 2, 0.2),
        ];
        Vec3 force = new(0.3, -0.7, 0.5);
        Points<Doubles512> points = default;
        for (int lane = 0; lane < places.Length; lane++)
        {
            points[lane] = places[lane];
        }

        Dyad<Doubles512> together = default;
        SingleLayer<Doubles512>.Add(ref together, panel, points, Doubles512.All(0.7));
        Assert.All(places, (place, lane) =>
        {
            Dyad<UsualDoubles> alone = default;
            SingleLayer<UsualDoubles>.Add(ref alone, panel, Points<UsualDoubles>.All(place), UsualDoubles.All(0.7));
            Vec3 velocity = alone.Times(Points<UsualDoubles>.All(force))[0];
            Assert.True(double.IsFinite(velocity.Length));
            Assert.Equal(velocity, together.Times(Points<Doubles512>.All(force))[lane]);
        });
    }

    [Fact]
    public void Both_rules_of_a_parallelogram_give_its_exact_mean_square()
    {
        Vec3 corner = new(0.7, -1.2, 0.2),
            along = new(1.2, 0.1, -0.4),
            across = new(0.2, 0.9, 0.5),
            center = corner + ((along + across) / 2);
        var panel = new Panel(corner, corner + along, corner + along + across, corner + across);
        double exact = center.Dot(center) + ((along.Dot(along) + across.Dot(across)) / 12);

        Assert.Equal(exact, panel.Coarse.Sum(node => node.Weight * node.Point.Dot(node.Point)), 1e-14);
        Assert.Equal(exact, panel.Fine.Sum(node => node.Weight * node.Point.Dot(node.Point)), 1e-14);
        Assert.Equal((along + across).Length / 2, panel.Radius, 1e-14);
    }

    [Fact]
    public void An_obtuse_triangle_is_cut_along_its_height()
    {
        Vec3 apex = new(3, 5, 1),
            left = new(-2, 3, 1),
            right = new(7, 3, 1),
            foot = new(3, 3, 1);

        Panel[] halves = new Panel(left, right, apex).WithoutObtuseAngle();

        Assert.Equal([apex, left, foot, apex, foot, right], halves.SelectMany(half => half.Corners), (a, b) =>
            (a - b).Length < 1e-14
        );
        Assert.Single(new Panel(left, right, new(3, 6, 1)).WithoutObtuseAngle());
    }

    [Fact]
    public void An_acute_boomerang_has_the_centre_of_mass_of_two_mitred_arms()
    {
        const double Length = 4.5,
            Angle = 1.1,
            Width = 1.4;
        (double sin, double cos) = Math.SinCos(Angle / 2);

        // The mitre moves a right triangle from the inner side of each arm to the outer.
        double leg = Width / 2 / Math.Tan(Angle / 2),
            shift = 2 * ((leg * cos) + (Width * sin)) / 3;
        double center = (Length / 2 * cos) - (shift * leg / (4 * Length));

        RigidBody body = new Prism(0.5).Boomerang(Length, Angle, Width, 0.8);

        Assert.Equal(0, (body.CenterOfMass!.Value - new Vec3(center, 0, 0)).Length, 1e-13);
        Assert.Equal(leg, Prism.ShortestBoomerangArm(Angle, Width), 1e-14);
    }

    [Fact]
    public void A_thin_cylinder_is_the_exact_disc_to_within_its_estimate()
    {
        const double Radius = 1.3;
        RigidBody disc = new Prism(0.02).Cylinder(Radius, 1e-4 * Radius);
        double[] exact =
        [
            32 * Radius / 3,
            32 * Radius / 3,
            16 * Radius,
            .. Enumerable.Repeat(32 * Radius * Radius * Radius / 3, 3),
        ];

        Assert.InRange(Enumerable.Range(0, 6).Max(i => 1 - (disc.Resistance[i, i] / exact[i])) / disc.Error!.Value, 0, 1);
        Assert.All(Enumerable.Range(0, 6), i => Assert.InRange(disc.Resistance[i, i] / exact[i], 0.99, 1));
        Assert.Equal("orthotropic, uniaxial", BodySymmetry.Of(disc.Resistance).Description);
        BodyAssert.Relative(-1, BodyAssert.FreeTwist(disc, 3)[4], 0.001);
    }

    [Fact]
    public void Twelve_triangles_are_refined_to_the_cuboid_wherever_they_lie_and_however_they_face()
    {
        Vec3 center = new(40e-6, -25e-6, 10e-6);
        List<Vec3[]> triangles = Meshes.Box(3e-6, 2e-6, 1e-6).Moved(corner => corner + center);
        triangles.Where((_, n) => n % 3 != 1).ToList().ForEach(Array.Reverse);
        RigidBody mesh = triangles.ToMesh().Solve(0.01),
            cuboid = new Prism(0.01).Cuboid(3e-6, 2e-6, 1e-6);

        BodyAssert.Alike(cuboid, mesh.About(center), 0.005);
        Assert.Equal(0, (mesh.CenterOfMass!.Value - center).Length, 1e-18);
        Assert.Equal(0, mesh.FacetingError, 1e-12);
        Assert.Equal(0, ResistanceMatrix.Largest(cuboid.Resistance, (_, _) => true));
        Assert.Equal("orthotropic, biaxial", BodySymmetry.Of(cuboid.Resistance).Description);

        // A body resists more than one that it encloses: here the inscribed and the circumscribed ellipsoid.
        RigidBody inner = Ellipsoid.Solve(1.5e-6, 1e-6, 0.5e-6),
            outer = inner.Scaled(Math.Sqrt(3));
        Assert.All(Enumerable.Range(0, 6), i =>
            Assert.InRange(cuboid.Resistance[i, i], inner.Resistance[i, i], outer.Resistance[i, i])
        );
    }

    [Fact]
    public void Two_separate_surfaces_resist_like_two_beads()
    {
        List<Vec3[]> ball = Meshes.Ellipsoid(2, 1.3, 1.3, 1.3);
        Vec3 first = new(-4, 1, 2),
            second = new(4, 3, -1);
        double radius = ball.ToMesh().Solve(0.05).Resistance[0, 0] / (6 * Math.PI);
        RigidBody pair = ball.Moved(corner => corner + first)
            .Concat(ball.Moved(corner => corner + second))
            .ToList()
            .ToMesh()
            .Solve(0.05);

        BodyAssert.Alike(BeadModel.Solve([new(first, radius), new(second, radius)]), pair, 0.005);
        Assert.Equal(0, (pair.CenterOfMass!.Value - ((first + second) / 2)).Length, 1e-12);
    }

    [Theory]
    [InlineData("cuboid")]
    [InlineData("cylinder")]
    [InlineData("L")]
    [InlineData("boomerang")]
    public void A_built_in_shape_falls_short_by_less_than_its_tolerance(string shape)
    {
        const double Coarse = 0.04,
            Fine = 0.015;
        RigidBody Solve(Prism prism) =>
            shape switch
            {
                "cuboid" => prism.Cuboid(3, 2, 1.3),
                "cylinder" => prism.Cylinder(1.3, 4),
                "L" => prism.L(9, 6, 3, 2),
                _ => prism.Boomerang(4.5, 2, 2, 1.3),
            };
        RigidBody coarse = Solve(new Prism(Coarse)),
            fine = Solve(new Prism(Fine));

        Assert.InRange(coarse.Error!.Value, 0, Coarse);
        Assert.InRange(fine.Error!.Value, 0, Fine);
        Assert.All(BodyAssert.Shortfalls(fine, coarse), shortfall => Assert.InRange(shortfall, 0, Coarse - fine.Error.Value));
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(11, true)]
    public void Only_edges_that_bend_by_less_than_35_degrees_count_as_facets(int sides, bool isFaceted)
    {
        Vec3[] outline =
        [
            .. Enumerable
                .Range(0, sides)
                .Select(k => 1.3 * new Vec3(Math.Cos(Math.Tau * k / sides), Math.Sin(Math.Tau * k / sides), 0)),
        ];

        Assert.Equal(isFaceted, Meshes.Extruded(outline, 2).ToMesh().Solve(0.1).FacetingError > 1e-12);
    }

    [Fact]
    public void The_limit_is_8000_triangles()
    {
        SurfaceMesh.CheckCount(8000);
        Assert.Contains("2.3 GB", Assert.Throws<BadInputException>(() => SurfaceMesh.CheckCount(8001)).Message);
    }

    [Fact]
    public void A_cavity_leaves_the_resistance_alone_and_the_centre_of_mass_unknown()
    {
        List<Vec3[]> ball = Meshes.Ellipsoid(2, 1.3, 1.3, 1.3);
        RigidBody hollow = ball.Concat(ball.Moved(corner => (0.4 * corner) + new Vec3(0.3, 0, 0))).ToList().ToMesh().Solve(0.05);

        BodyAssert.Alike(ball.ToMesh().Solve(0.05), hollow, 0.002);
        Assert.Null(hollow.CenterOfMass);
    }

    [Fact]
    public void The_built_in_shapes_have_their_symmetries()
    {
        var coarse = new Prism(0.03);
        RigidBody l = coarse.L(9, 6, 3, 2),
            boomerang = coarse.Boomerang(4.5, Math.PI / 2, 3, 2),
            even = coarse.L(6, 6, 3, 2);

        Assert.Equal("orthotropic, isotropic", BodySymmetry.Of(coarse.Cuboid(1.3, 1.3, 1.3).Resistance).Description);
        Assert.Equal(
            [false, false, true],
            Enumerable.Range(0, 3).Select(normal => ResistanceMatrix.OutOfPlaneCoupling(l.Resistance, normal) == 0)
        );
        Assert.Equal(
            [false, true, true],
            Enumerable.Range(0, 3).Select(normal => ResistanceMatrix.OutOfPlaneCoupling(boomerang.Resistance, normal) == 0)
        );
        Assert.All([l, boomerang], body =>
            Assert.True(BodySymmetry.Of(body.Resistance) is { IsOrthotropic: false, IsChiral: false })
        );
        Assert.Equal(0, (l.CenterOfMass!.Value - new Vec3(3.75, 2.25, 0)).Length, 1e-12);

        // An L with equal arms is the right-angled boomerang, turned by 45°.
        Vec3[] axes = [new Vec3(1, 1, 0).Normalized(), new Vec3(-1, 1, 0).Normalized(), Vec3.UnitZ];
        RigidBody centred = even.About(new(1.5, 1.5, 0));
        double[,] turn = PointGroup.Turn(axes);
        BodyAssert.Alike(
            boomerang,
            new(
                turn.Times(centred.Resistance).Times(turn.Transposed()),
                turn.Times(centred.StrainCoupling!).Times(Particle.StrainInOwnAxes(axes))
            ),
            0.01
        );
    }
}
