using CsCheck;
using MathNet.Numerics.Statistics;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using Doubles = SpinningTop.Kernels.Lanes.Lanes256<double>;
using Singles = SpinningTop.Kernels.Lanes.Lanes256<float>;

namespace SpinningTop.Kernels.Tests;

/// <summary>
/// The stepper that a point really gets, against the all-double one on the same random numbers. Their difference has almost
/// no noise, so a bias of 10⁻⁶ shows in a small ensemble.
/// </summary>
public class SinglePrecisionTests
{
    private const double Allowed = 1e-6;

    private static readonly Model Trapped = Examples.Coupled with
    {
        InitialPosition = new(0.4, -0.6, 0.5),
        Fields = [new HarmonicTrap(new(0.7, 1.3, 0.2), new(0.3, 0, -0.4)), new Dipole(new(0.2, 0.9, 0.4), new(0, 0.6, 1.4))],
    };

    private static readonly Dictionary<string, (Model Model, double End, double Step)> Points = new()
    {
        ["coupled"] = (Examples.Coupled, 4, 0.01),
        ["passive"] = (Examples.Coupled with { Drive = default }, 4, 0.01),
        ["forced"] = (Examples.Forced, 2, 0.01),
        ["trapped"] = (Trapped, 2, 0.01),
        ["planar"] = (Examples.Planar, 4, 0.01),
        ["long memory"] = (Examples.Paper(0.05) with { Viscosity = 1.03 }, 60, 0.02),
        ["long step"] = (Examples.Paper(0.3), 20, 0.14),
        ["shear"] = (Written.Spatial("flow.gradient=[[0,0.7,0],[0,0,0],[0,0,0]]").Model, 2, 0.01),
        ["distant wall"] = (
            Written
                .Spatial(
                    "initial.position=[0,1000.5,0]",
                    "external.walls=[{'plane':{'point':[0,1000,0],'normal':[0,1,0]},'range':1,'stiffness':9}]"
                )
                .Model,
            2,
            0.01
        ),
        ["tube"] = (
            Written.Spatial("external.walls=[{'tube':{'axis':[1,0,0],'radius':2},'range':1.5,'stiffness':6}]").Model,
            2,
            0.01
        ),
        ["distant washboard"] = (
            Written.Spatial("initial.position=[1000,0,0]", "external.potential=0.8*cos(1.3*x-t)").Model,
            2,
            0.01
        ),
        ["SI"] = (Examples.Rescaled(Examples.Coupled, 3e-7, 0.02, 4e-14), 4 * 0.02, 0.01 * 0.02),
        ["SI forced"] = (Examples.Rescaled(Examples.Forced, 3e-7, 0.02, 4e-14), 2 * 0.02, 0.01 * 0.02),
    };

    public static TheoryData<string> Names => [.. Points.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Ordinary_points_use_it_and_gain_no_bias(string name)
    {
        (Model model, double end, double step) = Points[name];
        foreach (NoiseKind noise in Enum.GetValues<NoiseKind>())
        {
            var simulation = new Simulation(model, TimeGrid.Linear(end, 4)) { RequestedStep = step, Noise = noise };
            Assert.True(SinglePrecision.IsSafe(simulation));
            Assert.InRange(Bias(simulation).AtMost, 1e-12, Allowed);
        }
    }

    [Fact]
    public void Whatever_is_admitted_gains_no_bias() =>
        Gen.Select(
                Gen.OneOfConst(Examples.Coupled, Examples.Paper(0.7), Examples.Planar, Examples.Forced with { Drive = default }),
                Gen.Double[-4, 2],
                Gen.Double[-2, 2],
                Gen.Double[-3, -0.4],
                Gen.Enum<NoiseKind>(),
                Gen.Int[20, 400],
                (model, energy, force, length, noise, steps) =>
                {
                    model = model with
                    {
                        ThermalEnergy = Math.Pow(10, energy),
                        Drive = model.Drive with { Force = Math.Pow(10, force) * model.Drive.Force },
                    };
                    double step = Math.Pow(10, length) / model.FastestRate();
                    return new Simulation(model, TimeGrid.Linear(steps * step, 2)) { RequestedStep = step, Noise = noise };
                }
            )
            .Where(SinglePrecision.IsSafe)
            .Check(simulation => Assert.InRange(Bias(simulation).AtLeast, 0, Allowed), cases: 40);

    [Fact]
    public void Each_limit_of_the_manual_is_where_it_ends()
    {
        const double Thermal = 0.4,
            Step = 0.01,
            Rotation = Thermal * ((1 / 2.1) + (1 / 2.9) + (1 / 1.7));
        static Model Body(double stiffest = 1.9) =>
            new(Examples.Diagonal(1.3, stiffest, 1.6, 2.1, 2.9, 1.7)) { ThermalEnergy = Thermal };
        static Simulation Run(Model model, double step = Step, int steps = 10) =>
            new(model, TimeGrid.Linear(steps * step, 1)) { RequestedStep = step, Noise = NoiseKind.Gaussian };
        double shiftNoise = Math.Sqrt(2 * Thermal * ((1 / 1.3) + (1 / 1.9) + (1 / 1.6)) * Step),
            turnNoise = Math.Sqrt(2 * Rotation * Step),
            phaseDecay = (Rotation + (Thermal / 1.7)) / 2;
        Wrench Shifting(double noises) => new(1.3 * noises * shiftNoise / Step * Vec3.UnitX, default);
        Wrench Turning(double rate) => new(default, 1.7 * rate * Vec3.UnitZ);

        AssertLimit(0.002, drift => Run(Body() with { Drive = Shifting(drift) }), isLeast: true);
        AssertLimit(0.03, drift => Run(Body() with { External = Shifting(drift) }), isLeast: true);
        AssertLimit(0.03, drift => Run(Body() with { External = Turning(drift * turnNoise / Step) }), isLeast: true);
        AssertLimit(300, drift => Run(Body() with { Drive = Shifting(0.4 * drift), External = Shifting(0.6 * drift) }));
        AssertLimit(0.003, turn => Run(Body(), turn * turn / (2 * Rotation)), isLeast: true);
        AssertLimit(0.35, turn =>
            Run(Body() with { Drive = Turning(Math.Sqrt((turn * turn) - (turnNoise * turnNoise)) / Step) })
        );
        AssertLimit(31, phase => Run(Body() with { Drive = Turning(phase * phaseDecay) }, steps: 10_000));
        AssertLimit(12, phase => Run(Body() with { Drive = Turning(phase / (50 * Step)) }, steps: 50));
        AssertLimit(1000, ratio => Run(Body(1.3 * ratio)));
        Assert.False(SinglePrecision.IsSafe(Written.Spatial("flow.gradient=[[0.3,0,0],[0,-0.3,0],[0,0,0]]")));

        static void AssertLimit(double limit, Func<double, Simulation> point, bool isLeast = false) =>
            Assert.Equal(
                (!isLeast, isLeast),
                (SinglePrecision.IsSafe(point(0.93 * limit)), SinglePrecision.IsSafe(point(1.07 * limit)))
            );
    }

    [Theory]
    [InlineData(NoiseKind.Gaussian)]
    [InlineData(NoiseKind.ThreePoint)]
    public void A_drift_of_a_hundred_millionth_of_the_noise_survives(NoiseKind noise)
    {
        const double Step = 0.003;
        var passive = new Model(Examples.Diagonal(1.3, 1.3, 1.3, 2.1, 2.1, 2.1)) { ThermalEnergy = 0.4 };
        double speed = 1e-8 * Math.Sqrt(2 * 0.4 / 1.3 * Step) / Step;
        Model model = passive with { Drive = new(new(1.3 * speed, 0, 0), default) };
        var simulation = new Simulation(model, TimeGrid.Linear(Step, 1)) { RequestedStep = Step, Noise = noise };

        double mean = Quadrature.Moments(
            model,
            (_, source, scratch) => Integrator.Srk2.CreateStepper<Doubles, Singles>(simulation, source, scratch),
            Step,
            1
        )[1];
        Assert.Equal(1, mean / new PoseGenerator(model).MeanPosition(Step).X, Allowed);
    }

    [Theory]
    [InlineData(NoiseKind.Gaussian)]
    [InlineData(NoiseKind.ThreePoint)]
    public void A_noise_of_a_hundred_millionth_of_the_drift_survives(NoiseKind noise)
    {
        const double Step = 0.003;
        var passive = new Model(Examples.Diagonal(1.3, 1.3, 1.3, 2e40, 2e40, 2e40)) { ThermalEnergy = 0.4 };
        Model driven = passive with { Drive = new(new(1.3e8 * Math.Sqrt(2 * 0.4 / 1.3 * Step) / Step, 0, 0), default) };
        Assert.Equal(1, Variance(driven) / Variance(passive), Allowed);

        double Variance(Model model) =>
            Paths(new Simulation(model, TimeGrid.Linear(10 * Step, 1)) { RequestedStep = Step, Noise = noise }, allDouble: false)[
                0
            ]
                .Select(pose => pose.R.X)
                .Variance();
    }

    [Fact]
    public void The_quaternion_keeps_its_norm_over_a_hundred_million_steps()
    {
        var simulation = new Simulation(Examples.Coupled, TimeGrid.Linear(1e6, 4))
        {
            RequestedStep = 0.01,
            Trajectories = 1,
            Noise = NoiseKind.ThreePoint,
        };
        Assert.All(Outcome.Of(simulation)["path_quaternion"].Chunk(4), q => Assert.Equal(1, q.Sum(x => x * x), 1e-15));
    }

    [Theory]
    [InlineData("srk2", 0.35)]
    [InlineData("euler", 0.35)]
    [InlineData("srk2", 0)]
    public void More_steps_allocate_nothing_more(string scheme, double energy)
    {
        Allocated(0.01);
        Allocated(1e-4);
        Assert.InRange(Allocated(1e-4) - Allocated(0.01), long.MinValue, 2000);

        long Allocated(double step)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Engine.RunAll(
                new Simulation(Trapped with { ThermalEnergy = energy }, TimeGrid.Linear(2, 2))
                {
                    Integrator = Integrator.All.Single(integrator => integrator.Name == scheme),
                    RequestedStep = step,
                    Trajectories = 20,
                },
                SimdWidth.Best
            );
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    /// <summary>The poses at each sample after the first.</summary>
    private static (Vec3 R, Quat Q)[][] Paths(Simulation simulation, bool allDouble)
    {
        const int Leaves = 8,
            Size = EnsembleTree.LargestLeaf;
        using var scratch = new Scratch();
        var noise = new VectorNoise<Singles, Lanes256<uint>>(simulation.Noise);
        var block = new TrajectoryBlock(scratch) { Count = Size };
        Stepper stepper = allDouble
            ? Srk2Integrator.CreateStepperIn<Doubles, Doubles>(simulation, noise, scratch)
            : Integrator.Srk2.CreateStepper<Doubles, Singles>(simulation, noise, scratch);
        (long steps, double step) = simulation.Time.Steps(1, simulation.StepLimit());
        stepper.SetStep(step);
        (Vec3, Quat)[][] samples = [.. Enumerable.Range(0, simulation.Time.Samples).Select(_ => new (Vec3, Quat)[Leaves * Size])];
        for (int first = 0; first < Leaves * Size; first += Size)
        {
            for (int column = 0; column < Size; column++)
            {
                new StreamKey(11, 0).Start(block, column, first + column);
                block.Start(column, simulation.Model.InitialOrientation!.Value);
            }

            foreach ((Vec3, Quat)[] sample in samples)
            {
                for (long left = steps; left > 0; left -= Stepper.LongestBurst)
                {
                    stepper.Advance(block, (int)Math.Min(left, Stepper.LongestBurst));
                }

                for (int column = 0; column < Size; column++)
                {
                    sample[first + column] = (block.Displacement(column), block.Orientation(column));
                }
            }
        }

        return samples;
    }

    /// <summary>The largest bias of any mean, relative to its dataset's largest value, give or take 4.5σ.</summary>
    private static (double AtLeast, double AtMost) Bias(Simulation simulation)
    {
        var (used, exact) = (Paths(simulation, allDouble: false), Paths(simulation, allDouble: true));
        Func<Vec3, Quat, double>[][] datasets =
        [
            [(r, _) => r.X, (r, _) => r.Y, (r, _) => r.Z],
            [(r, _) => r.Dot(r)],
            [.. Enumerable.Range(0, 9).Select<int, Func<Vec3, Quat, double>>(n => (_, q) => q.Rotate(Vec3.Unit(n % 3))[n / 3])],
        ];
        double atLeast = 0,
            atMost = 0;
        foreach ((int index, var dataset) in datasets.Index())
        {
            double scale =
                index == 2
                    ? 1
                    : exact.Max(sample => dataset.Max(measure => Math.Abs(sample.Average(pose => measure(pose.R, pose.Q)))));
            foreach ((var one, var other) in used.Zip(exact))
            {
                foreach (var measure in dataset)
                {
                    (double mean, double deviation) = one.Zip(other, (a, b) => measure(a.R, a.Q) - measure(b.R, b.Q))
                        .MeanStandardDeviation();
                    double noise = 4.5 * deviation / Math.Sqrt(one.Length);
                    (atLeast, atMost) = (
                        Math.Max(atLeast, (Math.Abs(mean) - noise) / scale),
                        Math.Max(atMost, (Math.Abs(mean) + noise) / scale)
                    );
                }
            }
        }

        return (atLeast, atMost);
    }
}
