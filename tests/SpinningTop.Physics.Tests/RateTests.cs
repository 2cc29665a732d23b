using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Theory;

namespace SpinningTop.Physics.Tests;

/// <summary>
/// The rates and speeds that set the automatic step. One that is too small lengthens the step and biases every result.
/// </summary>
public class RateTests
{
    private const double Translation = 0.6,
        Rotation = 0.9,
        Coupling = 0.2,
        Thermal = 0.35,
        Viscosity = 1.7;

    private static readonly Vec3 Slanted = new Vec3(2, -3, 6) / 7;

    /// <summary>Each block of its mobility is a multiple of the identity, so the bounds are attained.</summary>
    private static Model Helicoid =>
        new(new Particle(Particle.Invert(SmallMatrix.Create(6, 6, Mobility).Times(Viscosity)), new double[6, 5]))
        {
            ThermalEnergy = Thermal,
            Viscosity = Viscosity,
        };

    [Fact]
    public void A_passive_particle_has_the_summed_relaxation_rates_of_its_axes()
    {
        Model model = Examples.Coupled with { Drive = default };
        double[,] relaxation = ExactMoments.Of(model)!.Relaxation;

        Assert.Equal(-(relaxation[0, 0] + relaxation[1, 1] + relaxation[2, 2]), model.FastestRate(), 1e-12);
    }

    [Fact]
    public void Forces_and_torques_along_one_axis_add_the_angular_velocity_that_they_cause()
    {
        Model model = Helicoid with { Drive = new(1.3 * Slanted, 0.7 * Slanted), External = new(2.1 * Slanted, 0.4 * Slanted) };
        double spin = (Coupling * (1.3 + 2.1)) + (Rotation * (0.7 + 0.4));

        Assert.Equal(spin, model.FastestRate() - Helicoid.FastestRate(), 1e-12);
    }

    [Fact]
    public void A_dipole_has_the_rate_at_which_a_small_tilt_decays() =>
        Assert.Equal(Rotation * 1.3 * 2.1, new Dipole(1.3 * Slanted, 2.1 * Vec3.UnitY).Rate(Helicoid), 1e-12);

    [Fact]
    public void A_force_at_a_point_turns_by_its_lever_and_by_the_coupling_and_carries_at_the_sinking_speed()
    {
        var weight = new PointForce(2.1 * Slanted, 0.4 * Vec3.UnitX);

        Assert.Equal((Rotation * 0.4 * 2.1) + (Coupling * 2.1), weight.Rate(Helicoid), 1e-12);
        Assert.Equal(Translation * 2.1, weight.Speed(Helicoid, 3), 1e-12);
    }

    [Fact]
    public void A_trap_relaxes_along_its_stiffest_axis_and_turns_the_particle_by_its_pull()
    {
        // At the start the trap pulls with (2, −3, 6), and in equilibrium with √(k kT).
        var trap = new HarmonicTrap(new(0.5, 1.5, 3), new(4.5, -1, 2.5));
        Model model = Helicoid with
        {
            InitialPosition = new(0.5, 1, 0.5),
            Drive = new(1.3 * Slanted, default),
            External = new(2.1 * Slanted, default),
        };

        Assert.Equal((Translation * 3) + (Coupling * (7 + 1.3 + 2.1 + Math.Sqrt(3 * Thermal))), trap.Rate(model), 1e-12);
    }

    [Theory]
    [InlineData(7.9, true)]
    [InlineData(8.1, false)]
    public void A_trap_tolerates_single_precision_within_eight_thermal_widths_of_the_origin(double widths, bool tolerates)
    {
        double distance = widths * Math.Sqrt(Thermal / 3);
        var trap = new HarmonicTrap(new(0.5, 3, 1.5), 0.6 * distance * Slanted);

        Assert.Equal(tolerates, trap.ToleratesSinglePrecision(Helicoid with { InitialPosition = -0.4 * distance * Slanted }));
    }

    [Fact]
    public void A_shear_carries_at_the_speed_of_the_stream_to_which_diffusion_and_sinking_lead()
    {
        const double Duration = 3.2;
        Model model = Helicoid with { InitialPosition = new(5, 0.8, 0), External = new(2.1 * Vec3.UnitY, default) };
        double height = 0.8 + Math.Sqrt(2 * Thermal * Translation * Duration) + (Translation * 2.1 * Duration);

        Assert.Equal(1.4 * height, Shear(1.4).Speed(model, Duration), 1e-12);
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(25)]
    public void The_rate_of_a_shear_bounds_the_fastest_turning_on_Jefferys_orbit(double bretherton)
    {
        double[,] resistance = Examples.Diagonal(1.2, 1.9, 1.9, 0.7, 2.6, 2.6).Resistance;
        var model = new Model(new Particle(resistance, Strain.OfRevolution(resistance, bretherton, Vec3.UnitX)));
        double fastest = 1.4 * (1 + bretherton) / 2;

        Assert.InRange(Shear(1.4).Rate(model), fastest, 3 * fastest);
    }

    [Fact]
    public void Flows_add_up() =>
        Assert.Equal(Shear(1.75).Gradient, LinearFlow.Of(Helicoid with { Fields = [Shear(1.5), Shear(0.25)] })!.Gradient);

    [Fact]
    public void A_wall_relaxes_by_its_stiffness_and_turns_the_particle_by_its_push()
    {
        // The particle starts 0.2 inside the range, under a load of 2.1.
        var wall = new PlaneWall(default, Slanted) { Stiffness = 3.7, Range = 0.6 };
        Model model = Helicoid with { InitialPosition = 0.4 * Slanted, External = new(-2.1 * Slanted, default) };
        double push = (3.7 * 0.2) + 2.1 + Math.Sqrt(3.7 * Thermal);

        Assert.Equal((Translation * 3.7) + (Coupling * push), wall.Rate(model), 1e-12);
    }

    /// <summary>Beads at ±0.8 relax together by translation, at 2 k/1.3, or by turning, at 2 × 0.8² k/0.7, but not by both.</summary>
    [Fact]
    public void A_wall_relaxes_a_dumbbell_at_the_rate_of_its_fastest_mode()
    {
        var wall = new PlaneWall(new(-9, 0, 0), Vec3.UnitX)
        {
            Stiffness = 3.7,
            Beads = [new(0.8 * Vec3.UnitZ, 0.1), new(-0.8 * Vec3.UnitZ, 0.1)],
        };
        var model = new Model(Examples.Diagonal(1.3, 1.3, 1.3, 0.7, 0.7, 0.7));

        Assert.InRange(wall.Rate(model) / (3.7 * 2 * 0.64 / 0.7), 1, 1.03);
        Assert.Equal(3.7 * 2 * ((1 / 1.3) + (0.64 / 0.7)), (wall with { SumsBeads = true }).Rate(model), 1e-12);
    }

    [Fact]
    public void A_wall_relaxes_a_bead_on_a_lever_by_translation_and_rotation()
    {
        var wall = new PlaneWall(default, Vec3.UnitX) { Stiffness = 3.7, Beads = [new(0.8 * Vec3.UnitZ, 0.1)] };
        var model = new Model(Examples.Diagonal(1.9, 1.9, 1.9, 2.6, 2.6, 2.6)) { InitialPosition = new(5, 0, 0) };

        Assert.Equal(3.7 * ((1 / 1.9) + (0.8 * 0.8 / 2.6)), wall.Rate(model), 1e-12);
    }

    [Theory]
    [InlineData(-2.1, 2.1)]
    [InlineData(2.1, 0)]
    public void The_advised_stiffness_leaves_a_barrier_of_25_kT_under_the_load(double force, double pressing)
    {
        var wall = new PlaneWall(default, Slanted) { Range = 0.6 };
        var model = new Model(Examples.Diagonal(1.9, 1.9, 1.9, 2.6, 2.6, 2.6))
        {
            ThermalEnergy = Thermal,
            Viscosity = Viscosity,
            Drive = new(1.3 * Vec3.UnitX, default),
            External = new(0.3 * force * Slanted, default),
            Fields = [new PointForce(0.7 * force * Slanted, default)],
        };

        double stiffness = wall.StiffnessToHold(model),
            room = 0.6 - ((1.3 + pressing) / stiffness);

        Assert.Equal(Math.Sqrt(2 * 25 * Thermal / stiffness), room, 1e-12);
    }

    [Fact]
    public void The_gap_of_an_unknown_orientation_is_that_of_a_bead_which_points_at_the_wall()
    {
        var wall = new PlaneWall(default, Slanted) { Beads = [new(0.3 * Vec3.UnitX, 0.2), new(0.7 * Vec3.UnitY, 0.1)] };

        Assert.Equal(1.9 - 0.7 - 0.1, wall.Gap(1.9 * Slanted, null), 1e-12);
    }

    private static double Mobility(int row, int column) =>
        row % 3 != column % 3 ? 0
        : row != column ? Coupling
        : row < 3 ? Translation
        : Rotation;

    private static LinearFlow Shear(double rate) => new(SmallMatrix.Create(3, 3, (i, j) => (i, j) == (0, 1) ? rate : 0));
}
