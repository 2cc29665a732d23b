using MathNet.Numerics.Integration;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;
using static SpinningTop.Kernels.Tests.NoSlip.Slide;

namespace SpinningTop.Kernels.Tests.NoSlip;

/// <summary>Motion near a no-slip wall at T = 0, and at a temperature too low to matter, where srk2 takes over.</summary>
public class MotionTests
{
    /// <summary>At a height of 1.5431 radii, from Goldman, Cox and Brenner's (1967) tables.</summary>
    private const double Height = 1.5431 * Radius,
        Parallel = 1.5675,
        Rolling = 1.0998,
        Coupling = 0.019532;

    private static readonly Vec3 Start = new(0.4, -0.7, Height);
    private static readonly string[] Level = [$"initial.position.2={Height}", "initial.euler=null", "ensemble.trajectories=2"];

    public static TheoryData<string> Temperatures => [Cold, "fluid.temperature=1e-13"];

    [Theory]
    [MemberData(nameof(Temperatures))]
    public void A_sphere_falls_against_Brenners_drag(string temperature)
    {
        double time = GaussLegendreRule.Integrate(
            gap => SphereDrag * SphereNearWall.At(gap / Radius).Normal / 2.4,
            0.05,
            1.1,
            32
        );
        Outcome outcome = Run(temperature, "external.force=[0,0,-2.4]", $"time.end={time}", "ensemble.trajectories=2");
        Assert.Equal(0.05, outcome.FinalPosition.Z - Radius, 2e-4);
    }

    [Theory]
    [MemberData(nameof(Temperatures))]
    public void A_torque_rolls_a_sphere_forwards(string temperature)
    {
        Outcome outcome = Run([temperature, .. Level, "external.torque=[0,0.3,0]"]);
        double spin = 0.3 / (8 * Math.PI * Viscosity * Math.Pow(Radius, 3) * (Rolling - (0.75 * Coupling * Coupling / Parallel)));
        AssertNear(new(spin * Radius * Coupling / Parallel, 0, 0), outcome.FinalPosition - Start, 5e-3);
        Assert.Equal(spin, TurnAboutY(outcome), 1e-3 * spin);
    }

    /// <summary>Goldman, Cox and Brenner's speed and spin of a free sphere, over those of the fluid at its centre.</summary>
    [Theory]
    [InlineData(Cold, "flow.gradient.0.2=1.3")]
    [InlineData(Cold, "flow.velocity=['1.3*z',0,0]")]
    [InlineData(Cold, "flow.gradient=[[0,0,'2.6*t'],[0,0,0],[0,0,0]]")]
    [InlineData("fluid.temperature=1e-13", "flow.gradient.0.2=1.3")]
    [InlineData("fluid.temperature=1e-13", "flow.velocity=['1.3*z',0,0]")]
    public void A_free_sphere_lags_behind_a_shear(string temperature, string flow)
    {
        Outcome outcome = Run([temperature, .. Level, flow]);
        AssertNear(new(0.92185 * 1.3 * Height, 0, 0), outcome.FinalPosition - Start, 1e-3);
        Assert.Equal(0.92368 * 1.3 / 2, TurnAboutY(outcome), 1e-3);
    }

    /// <summary>The wall is tilted and misses the origin, and the run is so short that the pose hardly changes.</summary>
    [Theory]
    [MemberData(nameof(Temperatures))]
    public void Beads_start_off_with_the_velocity_of_the_direct_solution(string temperature)
    {
        (Vec3 normal, Vec3 force, Vec3 torque) = (new Vec3(2, -3, 6) / 7, new(0.7, -1.1, 2.3), new(0.9, 0.4, -1.3));
        Simulation point = Point(
            temperature,
            Chiral,
            "external.walls.0.plane={'normal':[2,-3,6],'point':[0.2,0.1,0.3]}",
            "external.force=[0.7,-1.1,2.3]",
            "external.torque=[0.9,0.4,-1.3]",
            "time.end=1e-4",
            "ensemble.trajectories=2"
        );
        (Model model, Quat turn) = (point.Model, point.Model.InitialOrientation!.Value);
        NoSlipWall wall = model.NoSlipWall!;
        double gap = wall.Gap(model.InitialPosition, turn);
        double[] twist = Particle
            .Invert(wall.Outline.Resistance(model.Particle.Resistance, turn.Inverse().Rotate(normal), gap))
            .Times([.. turn.Inverse().Rotate(force).ToArray(), .. turn.Inverse().Rotate(torque).ToArray()]);
        Assert.InRange(gap, 0, 1);
        AssertNear(
            1e-4 / Viscosity * turn.Rotate(Vec3.From(twist)),
            Outcome.Of(point).FinalPosition - model.InitialPosition,
            0.01
        );
    }

    [Theory]
    [InlineData(Cold, "0.9")]
    [InlineData(Cold, "'1.8*t'")]
    [InlineData("fluid.temperature=1e-13", "0.9")]
    [InlineData("fluid.temperature=1e-13", "'1.8*t'")]
    public void A_swimmer_keeps_its_speed(string temperature, string force) =>
        AssertNear(
            new(0.9 / SphereDrag, 0, 0),
            Run([temperature, .. Level, $"drive.force=[{force},0,0]"]).FinalPosition - Start,
            1e-5
        );

    /// <summary>Along the wall U_z = −3α/(8h²), so h³ falls at the rate 9α/8.</summary>
    [Theory]
    [InlineData(Cold, "0.9")]
    [InlineData(Cold, "'1.8*t + 0.1'")]
    [InlineData("fluid.temperature=1e-13", "0.9")]
    public void A_pusher_sinks_towards_the_wall(string temperature, string force)
    {
        Outcome outcome = Run([temperature, .. Level, $"drive.force=[{force},0,0]", "drive.forceDipole=0.4"]);
        Assert.Equal(Math.Cbrt(Math.Pow(Height, 3) - (9.0 / 8 * 0.4 / (8 * Math.PI * Viscosity))), outcome.FinalPosition.Z, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Temperatures))]
    public void A_rotlet_dipole_swims_in_a_circle(string temperature)
    {
        Outcome outcome = Run([temperature, .. Level, "drive.force=[0.9,0,0]", "drive.rotletDipole=17"]);
        double spin = -3 * 17 / (8 * Math.PI * Viscosity * 32 * Math.Pow(Height, 4));
        AssertNear(
            0.9 / SphereDrag / spin * new Vec3(Math.Sin(spin), 1 - Math.Cos(spin), 0),
            outcome.FinalPosition - Start,
            1e-3
        );
    }

    /// <summary>The push of the wall is normal to it and goes through the centre, so the swimmer slides on.</summary>
    [Theory]
    [MemberData(nameof(Temperatures))]
    public void A_swimmer_that_meets_the_wall_slides_along_it(string temperature) =>
        AssertNear(
            new(0.4 + (0.9 / SphereDrag), -0.7, Radius),
            Run([temperature, .. Level, "drive.force=[0.9,0,-0.6]"]).FinalPosition,
            1e-3
        );

    private static double TurnAboutY(Outcome outcome) =>
        Math.Atan2(outcome["mean_orientation"][^7], outcome["mean_orientation"][^9]);
}
