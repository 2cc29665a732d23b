using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Tests.Fields;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using Xunit.Abstractions;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Statistics;

public class FirstPassageTests(ITestOutputHelper output)
{
    private const double D = Thermal * Translation;

    [Theory]
    [InlineData(3, 1)]
    [InlineData(2, -1)]
    public void Survival_before_a_plane_is_exact_even_with_long_steps(int dimensions, int facing)
    {
        // A tilted body that cannot turn, so that the diffusion across the plane is one particular mix of its own.
        const double Distance = 1.3,
            Force = 0.5;
        Particle body = dimensions == 2 ? Examples.Diagonal(0.7, 4, 1e12) : Examples.Diagonal(0.7, 4, 2, 1e12, 1e12, 1e12);
        var model = new Model(body)
        {
            ThermalEnergy = Thermal,
            External = new(Force * Vec3.UnitX, default),
            InitialOrientation = Quat.About(Vec3.UnitZ, 1.1),
        };
        var target = FirstPassage.ToPlane(model, Distance * Vec3.UnitX, facing * Vec3.UnitX);
        var run = new Simulation(model, TimeGrid.Linear(8, 8))
        {
            Trajectories = 100_000,
            RequestedStep = 0.5,
            Observables = [target],
        };

        Outcome outcome = Outcome.Of(run);

        double mobility = (Math.Pow(Math.Cos(1.1), 2) / 0.7) + (Math.Pow(Math.Sin(1.1), 2) / 4),
            speed = mobility * Force;
        double Survival(double t) =>
            Normal.CDF(0, 1, (Distance - (speed * t)) / Math.Sqrt(2 * Thermal * mobility * t))
            - (
                Math.Exp(Force * Distance / Thermal)
                * Normal.CDF(0, 1, (-Distance - (speed * t)) / Math.Sqrt(2 * Thermal * mobility * t))
            );
        outcome.AssertAgrees("first_passage_survival", [.. run.Time.Times.Select(Survival)], largestError: 0.002);
        outcome.AssertAgrees("first_passage_fraction", [1 - Survival(8)]);
        outcome.AssertAgrees("first_passage_restricted_mean", [Integrate.GaussLegendre(Survival, 0, 8, 256)]);
        Assert.Contains("lower bound", outcome.WarningOf(run));
    }

    [Theory]
    [InlineData(3, 0.4, true)]
    [InlineData(3, 0.19, false)]
    [InlineData(2, 0.4, true)]
    [InlineData(2, 0.19, false)]
    public void The_exit_time_from_a_sphere_is_biased_by_less_than_a_tenth_of_the_squared_step(
        int dimensions,
        double spread,
        bool warns
    )
    {
        // A step spreads by this fraction of the radius along each axis. Looking only at its ends would add 1.17 times that.
        const double Radius = 1.6;
        double exact = Radius * Radius / (2 * dimensions * D),
            step = Math.Pow(spread * Radius, 2) / (2 * D);
        Model model = Sphere(dimensions, rotation: 0.05);
        var run = new Simulation(model, TimeGrid.Linear(step * Math.Ceiling(10 * exact / step), 1))
        {
            Trajectories = 200_000,
            RequestedStep = step,
            Observables = [FirstPassage.ToSphere(model, default, Radius)],
        };

        Outcome outcome = Outcome.Of(run);

        double bias = (outcome["first_passage_restricted_mean"][0] / exact) - 1,
            error = outcome["first_passage_restricted_mean_sem"][0] / exact;
        output.WriteLine($"bias {bias:P2} ± {error:P2}");
        Assert.Equal(0, bias, (spread * spread / 10) + (4.5 * error));
        Assert.Equal(warns, outcome.WarningOf(run)?.Contains("Shorten time.step", StringComparison.Ordinal) ?? false);
    }

    [Fact]
    public void A_sphere_is_found_from_outside_with_the_exact_probability()
    {
        const double Radius = 1.2,
            Distance = 1.7;
        Model model = Sphere(3);
        Simulation run = Run(model, 4, 20_000, FirstPassage.ToSphere(model, new(0, Distance, 0), Radius)) with
        {
            RequestedStep = 0.01,
        };

        double Survival(double t) => 1 - (Radius / Distance * SpecialFunctions.Erfc((Distance - Radius) / Math.Sqrt(4 * D * t)));
        Outcome.Of(run).AssertAgrees("first_passage_survival", [.. run.Time.Times.Select(Survival)]);
    }

    [Fact]
    public void A_stream_that_could_carry_the_particle_through_a_sphere_in_one_step_earns_a_warning()
    {
        var shear = new LinearFlow(
            new[,]
            {
                { 0, 1.4, 0 },
                { 0, 0, 0 },
                { 0, 0, 0 },
            }
        );
        Model model = Sphere(3) with { ThermalEnergy = 0, InitialPosition = new(0, 50, 0), Fields = [shear] };
        Simulation run = Run(model, 1, 1, FirstPassage.ToSphere(model, new(20, 50, 0), 0.1));

        Assert.Contains("Shorten time.step", Outcome.Of(run).WarningOf(run));
    }

    [Theory]
    [InlineData(0.99, false)]
    [InlineData(1.01, true)]
    public void The_warning_begins_where_all_causes_together_could_cross_a_fifth_of_the_radius(double fifths, bool warns)
    {
        const double Radius = 1.6,
            Step = 0.002;
        Vec3 center = new(0, 3, 0);
        var shear = new LinearFlow(SmallMatrix.Create(3, 3, (i, j) => (i, j) == (0, 1) ? 1.4 : 0));
        var trap = new HarmonicTrap(new(0, 2.5, 0), new(0, 1, 0));
        double others = (Translation * (9 + 7 + (2.5 * (2 + Radius)))) + (1.4 * (3 + Radius));
        double swimming = (((fifths * Radius / 5) - Math.Sqrt(2 * D * Step)) / Step) - others;
        Model model = Sphere(3) with
        {
            Drive = new(new(swimming / Translation, 0, 0), default),
            External = new(new(0, 0, 9), default),
            Fields = [new PointForce(new(0, 0, 7), default), trap, shear],
        };
        var run = new Simulation(model, TimeGrid.Linear(Step, 1))
        {
            Trajectories = 2,
            RequestedStep = Step,
            Observables = [FirstPassage.ToSphere(model, center, Radius)],
        };

        Assert.Equal(warns, Outcome.Of(run).WarningOf(run)!.Contains("Shorten time.step", StringComparison.Ordinal));
    }

    [Fact]
    public void Without_noise_the_arrival_is_found_within_its_step()
    {
        Model model = Sphere(3) with { ThermalEnergy = 0, Drive = new(new(2.5, 0, 0), default) };
        var target = FirstPassage.ToPlane(model, new(3.7, 0, 0), Vec3.UnitX);
        var run = new Simulation(model, TimeGrid.Linear(4, 4)) { Observables = [target] };

        Outcome outcome = Outcome.Of(run);

        Assert.Equal(3.7 / (2.5 * Translation), outcome["first_passage_restricted_mean"][0], 1e-12);
        Assert.Equal([1, 1, 1, 0, 0], outcome["first_passage_survival"]);
        Assert.Null(outcome.WarningOf(run));
    }

    [Theory]
    [InlineData(3, true, 0.004)]
    [InlineData(3, false, 0.05)]
    [InlineData(2, true, 0.02)]
    [InlineData(2, false, 0.004)]
    public void Watching_only_those_near_the_target_misses_no_arrival(int dimensions, bool isPlane, double step)
    {
        Model model = Sphere(dimensions) with { Drive = new(new(9, 0, 0), new(0, 0, 11)), InitialPosition = new(30, -0.4, 0) };
        RigidTarget target = isPlane ? new PlaneTarget(new(30, 3.1, 0), Vec3.UnitY) : new SphereTarget(new(31, 1.5, 0), 0.7);
        Simulation Watching(Target watched) =>
            new(model, TimeGrid.Linear(9, 3))
            {
                Trajectories = 300,
                RequestedStep = step,
                Observables = [new FirstPassage(model, watched)],
            };

        Outcome near = Outcome.Of(Watching(target)),
            all = Outcome.Of(Watching(new SeenAtEveryStep(target)));

        // Both take the same noise, so only rounding separates them. One missed arrival would be 1/300.
        Assert.InRange(all["first_passage_fraction"][0], 0.05, 0.95);
        Assert.Equal(all["first_passage_survival"], near["first_passage_survival"], (a, b) => Math.Abs(a - b) < 2e-5);
        Assert.Equal(all["first_passage_restricted_mean"][0], near["first_passage_restricted_mean"][0], 1e-4);
        Assert.Equal(near.Bits, new ScriptedSource([Watching(target)], pauses: true).Run([.. SimdWidth.All])[0].Bits);
    }

    private sealed record SeenAtEveryStep(Target Surface) : Target
    {
        public override string Structure => Surface.Structure;

        public override Altimeter<V> Bind<V>(ICoefficients<V> coefficients) => Surface.Bind(coefficients);
    }
}
