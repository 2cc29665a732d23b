using MathNet.Numerics;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using Xunit.Abstractions;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Fields;

/// <summary>The stream along x outgrows everything else by many powers of ten, and must leave no trace in it.</summary>
public class FastStreamTests(ITestOutputHelper output)
{
    private const double Strain = 1.3,
        D = Thermal * Translation;
    private const int Count = 4000;

    public static TheoryData<int, string> Schemes =>
        new()
        {
            { 3, "srk2" },
            { 2, "srk2" },
            { 3, "euler" },
            { 2, "euler" },
            { 3, "platen" },
            { 2, "platen" },
            { 3, "platen-euler-angles" },
            { 2, "platen-euler-angles" },
        };

    [Theory]
    [MemberData(nameof(Schemes))]
    public void The_spread_across_an_extension_is_exact_from_a_distant_start(int dimensions, string scheme)
    {
        Model model = Sphere(dimensions) with { Fields = [Extension(Strain)], InitialPosition = new(3e9, -2e6, 0) };

        Outcome outcome = RunFor(20, model, scheme);

        AssertGaussian(outcome, dimensions, axis: 1, mean: 0, variance: D / Strain);
        Assert.InRange(outcome.FinalPosition.X / (3e9 * Math.Exp(20 * Strain)), scheme == "euler" ? 0.8 : 0.98, 1.001);
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void A_trap_too_weak_to_hold_the_particle_only_narrows_the_spread(int dimensions, string scheme)
    {
        const double Stiffness = 0.8;
        var trap = new HarmonicTrap(In(dimensions, Stiffness, Stiffness, Stiffness), default);
        Model model = Sphere(dimensions) with { Fields = [trap, Extension(Strain)], InitialPosition = new(3e9, 0, 0) };

        Outcome outcome = RunFor(6, model, scheme);

        AssertGaussian(outcome, dimensions, axis: 1, mean: 0, variance: D / (Strain + (Translation * Stiffness)));
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void A_wall_holds_the_particle_against_a_fast_stream_while_another_sweeps_it_along(int dimensions, string scheme)
    {
        // The particle is pressed 10⁴ thermal widths deep, where the wall is a spring. Half of that acts on a bead at the centre.
        const double Stiffness = 2.4,
            Edge = 9000,
            Relaxation = Strain + (Translation * Stiffness);
        const double Rest = Edge * Translation * Stiffness / Relaxation;
        var wall = new PlaneWall(default, Vec3.UnitY) { Stiffness = Stiffness / 2, Range = Edge };
        Field[] fields = [Extension(Strain), wall, wall with { Range = Edge - 0.4, Beads = [new(default, 0.4)] }];
        Model model = Sphere(dimensions) with { Fields = fields, InitialPosition = new(3e18, Rest, 0) };

        Outcome outcome = RunFor(4, model, scheme);

        AssertGaussian(outcome, dimensions, axis: 1, mean: Rest, variance: D / Relaxation);
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void A_trap_holds_the_particle_against_a_fast_shear(int dimensions, string scheme)
    {
        const double Stiffness = 2.4,
            Height = 7000,
            Relaxation = Translation * Stiffness,
            Lag = Strain / Relaxation;
        var trap = new HarmonicTrap(In(dimensions, Stiffness, Stiffness, Stiffness), new(0, Height, 0));
        var shear = new LinearFlow(
            new[,]
            {
                { 0, Strain, 0 },
                { 0, 0, 0 },
                { 0, 0, 0 },
            }
        );
        Model model = Sphere(dimensions) with { Fields = [trap, shear], InitialPosition = new(Lag * Height, Height, 0) };

        Outcome outcome = RunFor(5, model, scheme);

        AssertGaussian(outcome, dimensions, axis: 0, mean: Lag * Height, variance: D / Relaxation * (1 + (Lag * Lag / 2)));
        AssertGaussian(outcome, dimensions, axis: 1, mean: Height, variance: D / Relaxation);
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void A_coupled_particle_turns_alike_wherever_it_is_in_the_stream(int dimensions, string scheme)
    {
        Model near = Coupled(dimensions) with { Fields = [Extension(Strain)] };

        Outcome expected = RunFor(1, near, scheme),
            far = RunFor(1, near with { InitialPosition = new(3e30, 0, 0) }, scheme);

        double[] errors = [.. expected["mean_orientation_sem"].Zip(far["mean_orientation_sem"], double.Hypot)];
        Assert.All(Enumerable.Range(0, errors.Length), n =>
            Assert.Equal(expected["mean_orientation"][n], far["mean_orientation"][n], (4.5 * errors[n]) + 1e-12)
        );
    }

    [Theory]
    [InlineData(3)]
    [InlineData(2)]
    public void Without_noise_the_stream_changes_no_bit_of_the_orientation_or_of_the_height(int dimensions)
    {
        Model near = Coupled(dimensions) with { ThermalEnergy = 0, Fields = [Extension(Strain)] };

        Outcome expected = RunFor(9, near, "srk2"),
            far = RunFor(9, near with { InitialPosition = new(3e30, 0, 0) }, "srk2");

        Assert.NotEqual(expected["path_quaternion"][..4], expected["path_quaternion"][^4..]);
        Assert.Equal(expected["path_quaternion"], far["path_quaternion"]);
        Assert.Equal(expected.FinalPosition.Y, far.FinalPosition.Y);
    }

    [Theory]
    [InlineData(3, 0)]
    [InlineData(2, 0)]
    [InlineData(3, 0.8)]
    [InlineData(2, 0.8)]
    public void Without_noise_circle_swimmers_in_one_register_each_follow_their_own_extension(int dimensions, double stiffness)
    {
        const double Speed = 0.7,
            Spin = 1.9,
            Height = 2.3;
        double[] strains = [Strain, 0.6 * Strain, 0.9 * Strain];
        double start = stiffness == 0 ? 3e30 : 3e4,
            end = 9;
        Field[] traps = stiffness == 0 ? [] : [new HarmonicTrap(In(dimensions, stiffness, stiffness, stiffness), default)];
        Model swimmer = Sphere(dimensions) with
        {
            ThermalEnergy = 0,
            Drive = new(new(Speed / Translation, 0, 0), new(0, 0, Spin / Rotation)),
            InitialPosition = new(start, Height, 0),
        };
        Simulation[] points = [.. strains.Select(strain => Run(swimmer with { Fields = [Extension(strain), .. traps] }, end, 1))];

        Outcome[] outcomes = new ScriptedSource(points, pauses: false).Run(SimdWidth.Best);

        foreach ((double strain, Outcome outcome) in strains.Zip(outcomes))
        {
            double decay = strain + (Translation * stiffness),
                growth = strain - (Translation * stiffness);
            double Swum(Func<double, double> heading, double rate) =>
                Integrate.GaussLegendre(t => Speed * heading(Spin * t) * Math.Exp(rate * (end - t)), 0, end, 64);
            Assert.Equal((Height * Math.Exp(-decay * end)) + Swum(Math.Sin, -decay), outcome.FinalPosition.Y, 1e-8);
            Assert.Equal(1, outcome.FinalPosition.X / ((start * Math.Exp(growth * end)) + Swum(Math.Cos, growth)), 1e-7);
        }
    }

    private static LinearFlow Extension(double rate) =>
        new(
            new[,]
            {
                { rate, 0, 0 },
                { 0, -rate, 0 },
                { 0, 0, 0 },
            }
        );

    /// <summary>At a step that takes no account of the stream's speed.</summary>
    private static Outcome RunFor(double end, Model model, string scheme)
    {
        Quat tilted = Quat.About(model.Dimensions == 2 ? Vec3.UnitZ : new Vec3(2, -1, 2).Normalized(), 1.1);
        Simulation run = Run(model with { InitialOrientation = tilted }, end, Count);
        return Outcome.Of(run with { Integrator = Scheme(scheme), RequestedStep = scheme == "euler" ? 0.005 : 0.04 });
    }

    private void AssertGaussian(Outcome outcome, int dimensions, int axis, double mean, double variance)
    {
        double found = outcome["position_covariance"][^(dimensions * dimensions)..][axis * (dimensions + 1)];
        output.WriteLine($"mean {outcome.FinalPosition[axis]} of {mean}, variance {found} of {variance}");
        Assert.Equal(mean, outcome.FinalPosition[axis], 4.5 * Math.Sqrt(variance / Count));
        Assert.Equal(variance, found, 4.5 * variance * Math.Sqrt(2.0 / Count));
    }
}
