using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.Tests;

public class ParticleTests
{
    [Theory]
    [InlineData(1e-9)]
    [InlineData(3e5)]
    public void Positive_definiteness_does_not_depend_on_the_unit_of_length(double length)
    {
        double[,] Scaled(double[,] h) => SmallMatrix.Create(6, 6, (i, j) => h[i, j] * Math.Pow(length, 1 + (i / 3) + (j / 3)));
        double[,] overcoupled = Examples.CoupledResistance;
        overcoupled[0, 5] = overcoupled[5, 0] = 1.4;

        Assert.True(Particle.IsPositiveDefinite(Scaled(Examples.CoupledResistance)));
        Assert.False(Particle.IsPositiveDefinite(Scaled(overcoupled)));
    }

    [Fact]
    public void The_papers_plane_keeps_rows_two_to_four_with_its_signs()
    {
        double[,] h = Examples.CoupledResistance;
        double[,] inverse = Particle.Invert(SmallMatrix.Create(3, 3, (i, j) => h[i + 1, j + 1]));
        double[,] expected = Particle.PlanarInverseResistance(
            inverse[1, 1],
            inverse[0, 1],
            inverse[0, 0],
            inverse[1, 2],
            inverse[0, 2],
            inverse[2, 2]
        );

        double[,] held = Particle.Invert(new Particle(h).HeldInPlane(Vec3.UnitZ, Vec3.UnitY).Resistance);
        Assert.All(expected.Flattened().Zip(held.Flattened()), pair => Assert.Equal(pair.First, pair.Second, 1e-14));
    }

    [Fact]
    public void A_rod_held_in_a_slanted_plane_couples_to_a_strain_like_the_turned_rod()
    {
        Quat frame = Quat.FromEuler(0.4, 1.1, -0.7);
        Vec3 axis = new Vec3(2, -3, 6) / 7;
        double[,] h = Examples.Diagonal(1.9, 1.9, 1.9, 2.6, 2.6, 2.6).Resistance;
        var rod = new Particle(h, Strain.OfRevolution(h, 0.8, axis));

        Particle held = rod.HeldInPlane(frame.Rotate(Vec3.UnitX), frame.Rotate(Vec3.UnitY));

        double[,] turned = Strain.OfRevolution(h, 0.8, frame.Inverse().Rotate(axis));
        Assert.Equal(turned.Flattened(), held.StrainCoupling!.Flattened(), (a, b) => Math.Abs(a - b) < 1e-14);
    }

    [Fact]
    public void A_quaternion_is_normalized_along_itself()
    {
        var given = new Quat(2, -4, 5, 6);

        Assert.Equal(9, given.Norm);
        Assert.Equal(new Quat(2.0 / 9, -4.0 / 9, 5.0 / 9, 6.0 / 9), given.Normalized());
    }

    [Fact]
    public void In_the_plane_the_Ito_drift_is_the_coupling_turned_by_a_right_angle()
    {
        Model model = Examples.Planar;
        Vec3 expected = model.ThermalEnergy / model.Viscosity * new Vec3(-0.3, -0.4, 0);
        Assert.InRange((model.ItoDrift() - expected).Length, 0, 1e-15);
    }

    [Fact]
    public void Euler_angles_turn_the_figure_axis_to_their_spherical_coordinates()
    {
        Quat turn = Quat.FromEuler(0.4, 1.1, -0.7);
        Vec3 axis = new(Math.Sin(1.1) * Math.Cos(0.4), Math.Sin(1.1) * Math.Sin(0.4), Math.Cos(1.1));
        Assert.InRange((turn.Rotate(Vec3.UnitZ) - axis).Length, 0, 1e-15);
        Assert.Equal(Math.Sin(1.1) * Math.Sin(-0.7), turn.Rotate(Vec3.UnitY).Z, 1e-15);
    }

    [Fact]
    public void A_micron_sphere_in_water_diffuses_alike_in_SI_and_micro_units()
    {
        double Diffusion(UnitSystem units) =>
            units.Boltzmann * 293 / (6 * Math.PI * 1e-3 * (1e-6 / units.Metres!.Value)) * Math.Pow(units.Metres.Value, 2);
        Assert.Equal(2.146e-13, Diffusion(UnitSystem.SI), 1e-16);
        Assert.Equal(2.146e-13, Diffusion(UnitSystem.Micro), 1e-16);
        Assert.Equal(["um2 s-1", "1"], [UnitSystem.Micro.Label(length: 2, time: -1), UnitSystem.Paper.Label(length: 2)]);
    }
}
