using System.Numerics;
using CsCheck;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Tests.Fields;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Statistics;

/// <summary>Averages and histograms cover all of their window, whatever the samples and the steps.</summary>
public class TimeAverageTests
{
    private const double Speed = 2.5 * Translation,
        Spin = 1.3 * Rotation,
        Radius = Speed / Spin,
        Period = Math.Tau / Spin;

    private static readonly Gen<Simulation> Mixed = Gen.Select(
        Gen.Int[2, 3],
        Gen.OneOfConst(0, Thermal),
        Gen.Bool,
        Gen.Int[0, 3],
        Gen.Int[1, 5],
        Gen.Double[0, 9],
        Gen.Int[1, 70],
        (dimensions, energy, isFree, kind, samples, burnIn, count) =>
        {
            Model model = (isFree ? Coupled(dimensions) : InSmoothFields(dimensions)) with { ThermalEnergy = energy };
            TimeGrid grid = samples == 5 ? TimeGrid.Logarithmic(0.01, 9, 5) : TimeGrid.Linear(9, samples);
            return new Simulation(kind == 0 ? model with { InitialOrientation = null } : model, grid)
            {
                Trajectories = count,
                Integrator = kind == 1 ? Integrator.Euler : Integrator.Srk2,
                RequestedStep = 0.004,
                Observables = [new TimeAverages(new(burnIn)), Angles(7, burnIn / 2)],
            };
        }
    );

    private static readonly Gen<(int, double, int)> TurnsBurnInsAndBins = Gen.Select(
        Gen.Int[1, 9],
        Gen.Double[0, 7],
        Gen.Int[1, 300]
    );

    private static Model Circling => Sphere(2) with { ThermalEnergy = 0, Drive = new(new(2.5, 0, 0), new(0, 0, 1.3)) };

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void A_spheroid_in_shear_has_the_average_of_Jefferys_orbit(int samples)
    {
        const double Aspect = 3,
            Shear = 10,
            End = 100,
            BurnIn = 50;
        RigidBody body = Ellipsoid.Solve(Aspect, 1, 1);
        var flow = new LinearFlow(
            new[,]
            {
                { 0, Shear, 0 },
                { 0, 0, 0 },
                { 0, 0, 0 },
            }
        );
        Model model = new(new Particle(body.Resistance, body.StrainCoupling)) { Fields = [flow] };

        Outcome outcome = Outcome.Of(new(model, TimeGrid.Linear(End, samples)) { Observables = [new TimeAverages(new(BurnIn))] });

        // The axis has tan φ = −tan(ωt)/r, so that cos²φ has the integral (r² t − r |φ|/ω)/(r² − 1).
        const double Frequency = Shear / (Aspect + (1 / Aspect));
        static double Integral(double time)
        {
            double angle = Math.Atan(Math.Tan(Frequency * time) / Aspect) + (Math.PI * Math.Round(Frequency * time / Math.PI));
            return ((Aspect * Aspect * time) - (Aspect * angle / Frequency)) / ((Aspect * Aspect) - 1);
        }

        Assert.Equal((Integral(End) - Integral(BurnIn)) / (End - BurnIn), outcome["average_orientation_square"][0], 1e-6);
    }

    [Fact]
    public void A_circle_has_the_arcsine_law_and_even_angles() =>
        TurnsBurnInsAndBins.Check(
            drawn =>
            {
                (int turns, double burnIn, int bins) = drawn;
                var along = new Histogram(
                    "x",
                    new PositionAlong(default, Vec3.UnitX),
                    -0.9 * Radius,
                    1.1 * Radius,
                    bins,
                    new(burnIn)
                );
                var aligned = new Histogram("c", new Alignment(Vec3.UnitX, Vec3.UnitY), -1, 1, bins, new(burnIn));
                TimeGrid grid = TimeGrid.Linear(burnIn + (turns * Period), turns);

                Outcome outcome = Outcome.Of(new(Circling, grid) { Observables = [along, aligned, Angles(bins, burnIn)] });

                static double Below(double sine) => Math.Asin(Math.Clamp(sine, -1, 1)) / Math.PI;
                double width = 2.0 / bins;
                for (int bin = 0; bin < bins; bin++)
                {
                    double Share(double from) => Below(from + ((bin + 1) * width)) - Below(from + (bin * width));
                    Assert.Equal(Share(-0.9), outcome["histogram_x"][bin] * width * Radius, 1e-4);
                    Assert.Equal(Share(-1), outcome["histogram_c"][bin] * width, 1e-6);
                    Assert.Equal(1 / Math.Tau, outcome["histogram_angle"][bin], 1e-7);
                }

                Assert.Equal(0.5 + Below(-0.9), outcome["histogram_x_outside"][0], 1e-6);
                Assert.Equal((0, 0), (outcome["histogram_c_outside"][0], outcome["histogram_angle_outside"][0]));
            },
            cases: 30
        );

    [Fact]
    public void A_period_that_is_a_whole_number_of_steps_and_of_samples_does_not_alias()
    {
        const int Bins = 360;
        Observable[] observables = [new TimeAverages(new(4 * Period)), Angles(Bins, 4 * Period)];
        var run = new Simulation(Circling with { ThermalEnergy = 1e-12 }, TimeGrid.Linear(8 * Period, 8))
        {
            RequestedStep = Period / 32,
            Trajectories = 4000,
            Observables = observables,
        };

        Outcome outcome = Outcome.Of(run);

        outcome.AssertAgrees("histogram_angle", [.. Enumerable.Repeat(1 / Math.Tau, Bins)], largestError: 0.07);
        outcome.AssertAgrees("average_position", [0, Radius], largestError: 1e-3);
        outcome.AssertEntry("average_position_product", 0, Radius * Radius / 2, largestError: 2e-3);
    }

    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(1, 0.97)]
    [InlineData(16, 0)]
    public void Diffusion_keeps_its_variance_inside_a_step(int steps, double burnIn)
    {
        Model model = Sphere(3, rotation: 1e-9) with { InitialPosition = new(0, 0.2, 0) };
        var run = Run(model, 1, 20_000, new TimeAverages(new(burnIn))) with { Time = TimeGrid.Linear(1, steps) };
        Assert.Equal(steps, run.Time.TotalSteps(run.StepLimit()));

        Outcome outcome = Outcome.Of(run);

        double variance = Thermal * Translation * (1 + burnIn);
        double[] exact = [variance, 0, 0, 0, variance + 0.04, 0, 0, 0, variance];
        outcome.AssertAgrees("average_position_product", exact, largestError: 0.011);
    }

    /// <summary>While D t is small, the sideways variance is ⅔ v² D t³, with D the rotational diffusion.</summary>
    [Fact]
    public void A_fast_swimmer_keeps_its_sideways_spread_inside_a_single_step()
    {
        const double End = 1.7,
            Diffusion = 1e-5 * Rotation,
            Fast = 4000 * Translation;
        Model model = Sphere(2) with { ThermalEnergy = 1e-5, Drive = new(new(4000, 0, 0), default) };

        Outcome outcome = Outcome.Of(Run(model, End, 60_000, new TimeAverages(new(0))) with { Time = TimeGrid.Linear(End, 1) });

        double exact = Fast * Fast * Diffusion * End * End * End / 6;
        outcome.AssertEntry("average_position_product", 3, exact, largestError: 0.007 * exact);
    }

    [Fact]
    public void A_fast_stream_does_not_leak_into_the_spread_across_it()
    {
        const double Strain = 1.2,
            Variance = Thermal * Translation / Strain;
        Model model = Sphere(2) with
        {
            Fields =
            [
                new LinearFlow(
                    new[,]
                    {
                        { Strain, 0, 0 },
                        { 0, -Strain, 0 },
                        { 0, 0, 0 },
                    }
                ),
            ],
        };

        Outcome outcome = Outcome.Of(Run(model, 12, 3000, new TimeAverages(new(6))));

        outcome.AssertEntry("average_position_product", 3, Variance, largestError: 0.015 * Variance);
    }

    [Fact]
    public void An_orbit_in_a_vortex_keeps_its_radius_between_the_steps()
    {
        var vortex = new LinearFlow(
            new[,]
            {
                { 0, -Spin, 0 },
                { Spin, 0, 0 },
                { 0, 0, 0 },
            }
        );
        Model model = Sphere(2) with { ThermalEnergy = 1e-16, InitialPosition = new(Radius, 0, 0), Fields = [vortex] };

        double[] product = Outcome.Of(Run(model, Period, 20, new TimeAverages(new(0))))["average_position_product"];

        Assert.Equal(Radius * Radius, product[0] + product[3], 1e-6);
    }

    [Theory]
    [InlineData("srk2")]
    [InlineData("platen")]
    public void The_mean_velocity_spans_the_window_although_it_opens_inside_a_step(string scheme)
    {
        const double End = 1.1,
            BurnIn = 0.413,
            Decay = Thermal * Rotation;
        Model model = Sphere(2) with { Drive = new(new(25, 0, 0), default) };
        Simulation run = Run(model, End, 20_000, new TimeAverages(new(BurnIn))) with
        {
            Time = TimeGrid.Linear(End, 1),
            Integrator = Scheme(scheme),
        };

        double exact = 25 * Translation * (Math.Exp(-Decay * BurnIn) - Math.Exp(-Decay * End)) / (Decay * (End - BurnIn));
        Outcome.Of(run).AssertEntry("average_velocity", 0, exact, largestError: 0.003 * exact);
    }

    /// <summary>With one uniform time in each of n equal strata, the mean time of a trajectory scatters by T/√(12 n³).</summary>
    [Fact]
    public void A_swimmer_with_faint_noise_is_seen_evenly_over_the_window()
    {
        const int Count = 300,
            Strata = 32;
        const double BurnIn = 1.37,
            End = 7.3,
            Speed = 2.5 * Translation;
        Model model = Sphere(3) with { ThermalEnergy = 1e-20, Drive = new(new(2.5, 0, 0), default) };
        var run = new Simulation(model, TimeGrid.Linear(End, 3))
        {
            Trajectories = Count,
            RequestedStep = 0.3,
            Observables = [new TimeAverages(new(BurnIn))],
        };

        Outcome outcome = Outcome.Of(run);

        double error = Speed * (End - BurnIn) / Math.Sqrt(12 * Math.Pow(Strata, 3) * Count);
        Assert.Equal(Speed * (BurnIn + End) / 2, outcome["average_position"][0], 4.5 * error);
        Assert.Equal(error, outcome["average_position_sem"][0], 4.5 * error / Math.Sqrt(2 * Count));
        Assert.Equal(Speed, outcome["average_velocity"][0], 1e-9);
    }

    /// <summary>Its direction decays as exp(−γt) cos Ωt, and the position is the integral of that.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_free_circle_swimmer_is_seen_rightly_from_within_long_bursts(int dimensions)
    {
        const double End = 3.2,
            BurnIn = 0.45,
            Turning = 0.6,
            Speed = 2.5 * Translation,
            Spin = 3.7 * Turning;
        Model model = Sphere(dimensions, rotation: Turning) with { Drive = new(new(2.5, 0, 0), new(0, 0, 3.7)) };
        var run = new Simulation(model, TimeGrid.Linear(End, 1))
        {
            Trajectories = 30_000,
            RequestedStep = End / 70,
            Observables = [new TimeAverages(new(BurnIn))],
        };

        Outcome outcome = Outcome.Of(run);

        Complex rate = new(-(dimensions - 1) * Thermal * Turning, Spin),
            direction = (Complex.Exp(rate * End) - Complex.Exp(rate * BurnIn)) / rate / (End - BurnIn),
            position = Speed * (direction - 1) / rate;
        outcome.AssertEntry("average_orientation", 0, direction.Real, largestError: 0.003);
        outcome.AssertEntry("average_position", 0, position.Real, largestError: 0.01);
        outcome.AssertEntry("average_position", 1, position.Imaginary, largestError: 0.01);
        Simulation small = run with { Trajectories = 75 };
        Assert.All(SimdWidth.All, width => Assert.Equal(Outcome.Of(small).Bits, Outcome.Of(small, width).Bits));
    }

    [Fact]
    public void A_window_that_opens_at_the_end_holds_the_last_pose()
    {
        Outcome outcome = Outcome.Of(Run(InSmoothFields(3), 0.7, 50, new TimeAverages(new(0.7))));

        Assert.Equal(outcome["mean_orientation"][^9..], outcome["average_orientation"], (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.All(outcome["average_velocity"], velocity => Assert.True(double.IsNaN(velocity)));
    }

    [Fact]
    public void Averaging_changes_no_other_dataset() =>
        Mixed.Check(
            run =>
            {
                long[] plain = Outcome.Of(run with { Observables = [] }).Bits;
                Assert.Equal(plain, Outcome.Of(run).Bits[..plain.Length]);
            },
            cases: 20
        );

    [Fact]
    public void Pauses_and_widths_change_no_bit_of_an_average() =>
        Mixed
            .Array[16]
            .Check(
                points =>
                {
                    var source = new ScriptedSource(points, pauses: true);
                    Outcome[] paused = source.Run([.. SimdWidth.All]);
                    Assert.All(paused.Zip(points), pair => Assert.Equal(Outcome.Of(pair.Second).Bits, pair.First.Bits));
                    Assert.InRange(source.Pauses, 5, int.MaxValue);
                },
                cases: 1
            );

    [Fact]
    public void Every_trajectory_is_observed_for_the_whole_window() =>
        Mixed.Check(run => Assert.Equal(1, Outcome.Of(run)["histogram_angle"].Sum() * Math.Tau / 7, 1e-12), cases: 20);

    private static Histogram Angles(int bins, double burnIn) =>
        new("angle", new Azimuth(Vec3.UnitX), -Math.PI, Math.PI, bins, new(burnIn));
}
