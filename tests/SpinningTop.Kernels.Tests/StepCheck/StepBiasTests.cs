using CsCheck;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Tests.StepCheck;

public sealed class StepBiasTests
{
    private static readonly Model Circling = new(Examples.Diagonal(1.3, 1.3, 1.7))
    {
        Viscosity = 1.4,
        Drive = new(new(2.1, 0, 0), new(0, 0, 3.3)),
    };

    private static readonly Simulation Checked = new(Examples.Coupled, TimeGrid.Linear(6, 12)) { Seed = 3, ChecksStep = true };

    [Fact]
    public void The_estimate_is_the_true_bias_and_the_advised_step_mends_it()
    {
        Simulation simulation = new(Circling with { ThermalEnergy = 2e-5 }, TimeGrid.Linear(3, 6))
        {
            Integrator = Integrator.Euler,
            RequestedStep = 0.005,
            Trajectories = 2048,
            Seed = 5,
            ChecksStep = true,
        };
        var outcome = Outcome.Of(simulation);
        StepBias bias = Bias(simulation, outcome);
        double truth = Misses(outcome, "mean_position").Concat(Misses(outcome, "msd")).Max();

        Assert.InRange(truth, 20, 200);
        Assert.InRange(bias.Size, (0.9 * truth) - 4.5, (1.1 * truth) + 4.5);
        Assert.True(bias.IsPlain(() => simulation, points: 10_000));
        Assert.NotNull(TheoryMiss.Find(Layout(simulation), outcome.All, () => simulation, points: 10_000));

        Simulation advised = simulation with { RequestedStep = bias.Advice };
        var mended = Outcome.Of(advised);
        Assert.False(Bias(advised, mended).IsPlain(() => advised, points: 1));
        mended.AssertAgrees("mean_position", mended["exact_mean_position"]);
    }

    [Theory]
    [InlineData(0.07, 4200, true)]
    [InlineData(0.02, 42, false)]
    public void Without_noise_the_estimate_is_the_true_error_relative_to_the_motion(double step, double end, bool isWarned)
    {
        Simulation simulation = new(Circling, TimeGrid.Linear(end, 25)) { RequestedStep = step, ChecksStep = true };
        var outcome = Outcome.Of(simulation);
        double spin = 3.3 / (1.7 * 1.4),
            truth = 0;
        double[] orientation = outcome["mean_orientation"];
        for (int n = 0; n <= 25; n++)
        {
            double angle = Math.Atan2(orientation[(4 * n) + 2], orientation[4 * n]);
            truth = Math.Max(truth, Math.Abs(Math.IEEERemainder(angle - (spin * simulation.Time.Times[n]), 2 * Math.PI)));
        }

        StepBias bias = Bias(simulation, outcome);

        // P₂ changes up to 1.5 times as fast as the angle.
        Assert.InRange(bias.Size, 0.6 * truth, 1.7 * truth);
        Assert.Equal(isWarned, truth > 1e-4);
        Assert.Equal(isWarned, bias.IsPlain(() => simulation, points: 1));
        Assert.Equal(isWarned, TheoryMiss.Find(Layout(simulation), outcome.All, () => simulation, points: 1) is not null);
    }

    /// <summary>Euler's steady variance in a trap is too large by 1/(1 − κ h/2), and a long time average resolves that.</summary>
    [Fact]
    public void The_bias_of_a_statistic_is_found()
    {
        Model model = Circling with { ThermalEnergy = 0.4, Drive = default, Fields = [new HarmonicTrap(new(9, 9, 0), default)] };
        Simulation simulation = new(model, TimeGrid.Linear(150, 150))
        {
            Integrator = Integrator.Euler,
            RequestedStep = 0.005,
            Trajectories = 512,
            Observables = [new TimeAverages(new(2))],
            ChecksStep = true,
        };
        var outcome = Outcome.Of(simulation);
        double truth = 0.4 / 9 * (9 / (1.3 * 1.4) * 0.005 / 2) / outcome["average_position_product_sem"][0];

        StepBias bias = Bias(simulation, outcome);

        Assert.Equal("average_position_product", bias.Dataset);
        Assert.InRange(bias.Size, (0.9 * truth) - (4.5 * bias.Error), (1.25 * truth) + (4.5 * bias.Error));
    }

    /// <summary>
    /// At the stated 0.4%, two alarms in 200 jobs would come by chance once in five tries, and six once in 5,000.
    /// </summary>
    [Theory]
    [InlineData(3)]
    [InlineData(20)]
    [InlineData(200)]
    public void Sound_jobs_are_rarely_warned(int trajectories)
    {
        int alarms = 0;
        for (ulong seed = 0; seed < 200; seed++)
        {
            Simulation simulation = Checked with { Trajectories = trajectories, Seed = seed };
            var outcome = Outcome.Of(simulation);
            bool isMissed = TheoryMiss.Find(Layout(simulation), outcome.All, () => simulation, points: 1) is not null;
            alarms += isMissed || Bias(simulation, outcome).IsPlain(() => simulation, points: 1) ? 1 : 0;
        }

        Assert.InRange(alarms, 0, 5);
    }

    [Fact]
    public void The_check_changes_no_other_bit_and_no_count_of_steps_and_survives_any_pause()
    {
        Simulation[] points =
        [
            Checked with
            {
                Trajectories = 200,
                RequestedStep = 0.002,
            },
            Checked with
            {
                Model = Examples.PlanarForced,
                Trajectories = 21,
                RequestedStep = 2e-4,
                Observables = [new TimeAverages(new(1))],
            },
            Checked with
            {
                Model = Examples.Forced with { ThermalEnergy = 0 },
                RequestedStep = 1e-4,
            },
            Checked with
            {
                Model = Circling,
                RequestedStep = 1e-4,
                Observables = [new TimeAverages(new(1))],
            },
        ];
        var source = new ScriptedSource(points, pauses: true);

        Outcome[] paused = source.Run([.. SimdWidth.All]);

        Assert.Equal(points.Sum(point => point.TotalSteps()), source.Steps);
        foreach ((Simulation point, Outcome outcome) in points.Zip(paused))
        {
            long[] without = Outcome.Of(point with { ChecksStep = false }).Bits;
            Assert.Equal(Outcome.Of(point).Bits, outcome.Bits);
            Assert.Equal(without, outcome.Bits[..without.Length]);
            Assert.True(double.IsFinite(outcome[StepBias.Name][0]));
        }
    }

    [Fact]
    public void At_the_automatic_step_the_control_run_takes_at_most_15_percent_of_the_steps() =>
        Gen.Select(Gen.Double[1, 300], Gen.Int[2, 3000], Gen.Bool, Gen.Int[2, 5000], Gen.Int[0, 3])
            .Check(drawn =>
            {
                (double end, int samples, bool isLog, int trajectories, int kind) = drawn;
                Simulation point = Checked with
                {
                    Model = Examples.Forced with { ThermalEnergy = kind == 0 ? 0 : 0.35 },
                    Time = isLog ? TimeGrid.Logarithmic(end / 1000, end, samples) : TimeGrid.Linear(end, samples),
                    Trajectories = trajectories,
                    Integrator = Integrator.All[Math.Max(0, kind - 1)],
                };
                ControlRun run = ControlRun.Of(point)!;
                double share =
                    Enumerable.Range(0, (int)point.Tree.Leaves).Count(leaf => run.Follows(leaf)) / (double)point.Tree.Leaves;

                Assert.InRange(share * run.Simulation.TotalSteps() / point.TotalSteps(), 0.02, 0.15);
                Assert.Equal(run.Samples.Select(sample => point.Time.Times[sample]), run.Simulation.Time.Times);
                Assert.InRange(run.Samples.Length, 2, 45);
            });

    [Fact]
    public void A_step_that_cannot_be_lengthened_is_checked_with_a_shorter_one()
    {
        Simulation simulation = Checked with { Integrator = Integrator.Euler, RequestedStep = 0.25, Trajectories = 100_000 };
        var outcome = Outcome.Of(simulation);

        Assert.True(ControlRun.Of(simulation)!.Simulation.Step() < simulation.Step());
        Assert.True(Bias(simulation, outcome).IsPlain(() => simulation, points: 1));
        Assert.True(Misses(outcome, "mean_position").Max() > 10);
    }

    /// <summary>
    /// For a Gaussian, a sample covariance has the variance (σᵢ² σⱼ² + c²)/(N − 1). Fourth moments of 20,000 are good to 2.5%.
    /// </summary>
    [Theory]
    [InlineData(20_000, 1)]
    [InlineData(50, 400)]
    public void The_covariance_of_a_Gaussian_has_its_known_error(int trajectories, int seeds)
    {
        Model model = new(Examples.Diagonal(0.6, 1.3, 2.9, 1e9, 1e9, 1e9))
        {
            ThermalEnergy = 0.35,
            InitialOrientation = Quat.FromEuler(0.4, 1.1, -0.7),
        };
        Vec3[] axes = [.. Enumerable.Range(0, 3).Select(k => model.InitialOrientation!.Value.Rotate(Vec3.Unit(k)))];
        double Exact(int i, int j) =>
            Enumerable.Range(0, 3).Sum(k => 2 * 1.5 * model.Diffusion()[k, k] * axes[k][i] * axes[k][j]);
        double[][] errors =
        [
            .. Enumerable
                .Range(0, seeds)
                .Select(seed =>
                    Outcome.Of(new(model, TimeGrid.Linear(1.5, 1)) { Trajectories = trajectories, Seed = (ulong)seed })[
                        "position_covariance_sem"
                    ]
                ),
        ];

        for (int n = 0; n < 9; n++)
        {
            (int i, int j) = (n / 3, n % 3);
            double exact = ((Exact(i, i) * Exact(j, j)) + (Exact(i, j) * Exact(i, j))) / (trajectories - 1);
            Assert.InRange(errors.Average(error => error[9 + n] * error[9 + n]) / exact, 1 - (4.5 * 0.03), 1 + (4.5 * 0.03));
            Assert.Equal(0, errors[0][n]);
        }
    }

    private static ResultLayout Layout(Simulation simulation) => new(simulation, hasRandomPoints: true);

    private static StepBias Bias(Simulation simulation, Outcome outcome) =>
        StepBias.Read(Layout(simulation), name => outcome[name][0])!;

    private static IEnumerable<double> Misses(Outcome outcome, string dataset) =>
        outcome[dataset]
            .Zip(outcome[$"exact_{dataset}"], outcome[$"{dataset}_sem"])
            .Where(entry => entry.Third > 0)
            .Select(entry => Math.Abs(entry.First - entry.Second) / entry.Third);
}
