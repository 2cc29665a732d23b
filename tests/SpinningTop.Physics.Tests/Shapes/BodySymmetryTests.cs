using CsCheck;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.Tests.Shapes;

public sealed class BodySymmetryTests
{
    private static readonly Gen<Func<Vec3, Vec3>> Motions = Gen.Double[0.01, 0.99]
        .Array[6]
        .Select(u =>
            (Func<Vec3, Vec3>)(point => Quat.FromUniform(u[0], u[1], u[2]).Rotate(point) + (9 * Vec3.From(u.AsSpan(3))))
        );

    [Theory]
    [InlineData(true, false, new[] { 2.0, 0, 0, -2, 0, 0, 0, 3, 0, 0, -3, 0 })] // a rhombus
    [InlineData(true, false, new[] { 2.0, 0, 0, -2, 0, 0 })] // a dumbbell
    [InlineData(false, false, new[] { 0.0, 0, 0, 2, 0, 0, 4, 0, 0, 0, 2, 0 })] // an L
    [InlineData(false, false, new[] { 2.0, 0, 1, -2, 0, 1, 0, 2, -1, 0, -2, -1 })] // a squashed tetrahedron
    [InlineData(false, true, new[] { -1.0, 2, 0, -1, 0, 0, 1, 0, 0, 1, 0, 2 })] // a twisted Z
    public void The_class_does_not_depend_on_frame_origin_or_units(bool isOrthotropic, bool isChiral, double[] centers) =>
        Motions.Check(
            move =>
            {
                RigidBody body = BeadModel
                    .Solve([.. centers.Chunk(3).Select(center => new Bead(move(Vec3.From(center)), 0.9))])
                    .Scaled(1e-7);
                var symmetry = BodySymmetry.Of(body.Resistance);
                Assert.Equal((isOrthotropic, isChiral), (symmetry.IsOrthotropic, symmetry.IsChiral));
            },
            cases: 20
        );

    [Fact]
    public void The_centres_have_their_defining_properties()
    {
        RigidBody body = BeadModel.Solve([
            new(new(5, 2, 0), 1.3),
            new(new(3, 0, 1), 0.7),
            new(new(6, -1, 2), 0.9),
            new(new(6, 0, 5), 0.4),
        ]);
        double[,] h = body.About(ResistanceMatrix.CenterOfReaction(body.Resistance)).Resistance;
        Vec3 center = ResistanceMatrix.CenterOfDiffusion(body.Resistance);
        double Spread(Vec3 point) => Enumerable.Range(0, 3).Sum(i => Particle.Invert(body.About(point).Resistance)[i, i]);

        Assert.All(Enumerable.Range(0, 3), i => Assert.Equal(h[3 + i, (i + 1) % 3], h[3 + ((i + 1) % 3), i], 1e-11));
        Assert.All(Enumerable.Range(0, 6), n =>
            Assert.True(Spread(center + ((n < 3 ? 1e-4 : -1e-4) * Vec3.Unit(n % 3))) > Spread(center))
        );
    }

    [Theory]
    [InlineData(1.9, 1.9, 1.9, "isotropic")]
    [InlineData(1.9, 1.9, 0.7, "uniaxial")]
    [InlineData(1.9, 0.7, 1.9, "uniaxial")]
    [InlineData(0.7, 1.9, 1.9, "uniaxial")]
    [InlineData(0.7, 1.9, 1.2, "biaxial")]
    public void An_ellipsoid_is_classed_by_its_equal_axes(double a, double b, double c, string kind) =>
        Assert.Equal($"orthotropic, {kind}", BodySymmetry.Of(Ellipsoid.Solve(a, b, c).Resistance).Description);

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void Principal_values_are_eigenvalues(int from)
    {
        double[,] block = SmallMatrix.Create(3, 3, (i, j) => Examples.CoupledResistance[from + i, from + j]);

        Assert.All(ResistanceMatrix.PrincipalAxes(Examples.CoupledResistance, from), principal =>
            Assert.Equal(0, (Vec3.From(block.Times(principal.Axis.ToArray())) - (principal.Value * principal.Axis)).Length, 1e-13)
        );
    }

    [Fact]
    public void Principal_axes_are_right_handed_and_ascending()
    {
        Vec3 axis = new Vec3(2, -1, 2) / 3;
        (double Value, Vec3 Axis)[] axes = ResistanceMatrix.PrincipalAxes(
            BeadModel.Solve([new(default, 1.3), new(3 * axis, 0.7)]).Resistance,
            0
        );

        Assert.Equal(1, Math.Abs(axes[0].Axis.Dot(axis)), 1e-12);
        Assert.Equal(1, axes[0].Axis.Cross(axes[1].Axis).Dot(axes[2].Axis), 1e-12);
        Assert.True(axes[0].Value < axes[1].Value);
    }
}
