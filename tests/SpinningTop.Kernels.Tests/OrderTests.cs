using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Tests;

public class OrderTests
{
    private static readonly Dictionary<string, Model> Models = new()
    {
        ["free"] = Examples.Coupled,
        ["forced"] = Examples.Forced,
        ["planar"] = Examples.Planar,
        ["planar forced"] = Examples.PlanarForced,
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Srk2_has_weak_order_two(string name) =>
        Assert.Equal(2, Quadrature.WeakOrder(Models[name], Quadrature.LieGroup(secondOrder: true), 0.01), 0.05);

    [Theory]
    [MemberData(nameof(Names))]
    public void Euler_has_weak_order_one(string name) =>
        Assert.Equal(1, Quadrature.WeakOrder(Models[name], Quadrature.LieGroup(secondOrder: false), 0.01), 0.05);

    /// <summary>A scheme can converge quickly to the wrong process, so one step is also held against the exact moments.</summary>
    [Theory]
    [InlineData("free", true, 3)]
    [InlineData("free", false, 2)]
    [InlineData("planar", true, 3)]
    public void One_step_misses_the_exact_moments_by_the_next_power(string name, bool secondOrder, int power)
    {
        Model model = Models[name];
        var exact = new PoseGenerator(model);
        Assert.Equal(power, Math.Log2(Error(0.04) / Error(0.02)), 0.1);

        double Error(double step)
        {
            double[] moments = Quadrature.Moments(model, Quadrature.LieGroup(secondOrder), step, 1);
            return (model.InitialPosition + Vec3.From(moments.AsSpan(1)) - exact.MeanPosition(step)).Length
                + Math.Abs(moments[14] + moments[28] + moments[42] - exact.Msd(step));
        }
    }

    /// <summary>The figures are those of an independent quadrature: the paper's particle at T′ = 0.3 and t = 20.</summary>
    [Theory]
    [InlineData(true, 0.5, 1.3e-2)]
    [InlineData(true, 0.1, 5.1e-4)]
    [InlineData(false, 0.5, 9.8e-2)]
    [InlineData(false, 0.01, 1.6e-3)]
    public void The_bias_of_the_papers_mean_position_is_as_documented(bool secondOrder, double step, double bias) =>
        Assert.Equal(
            bias,
            Quadrature.MeanPositionBias(Examples.Paper(0.3), Quadrature.LieGroup(secondOrder), 20, (int)Math.Round(20 / step)),
            0.05 * bias
        );

    [Theory]
    [MemberData(nameof(Names))]
    public void Without_noise_the_order_is_four(string name)
    {
        Model model = Models[name] with { ThermalEnergy = 0 };
        Vec3 exact = SolveWithMatrices(model, 3);
        Assert.Equal(4, Math.Log2(Error(0.04) / Error(0.02)), 0.15);

        double Error(double step) =>
            (Outcome.Of(new Simulation(model, TimeGrid.Linear(3, 1)) { RequestedStep = step }).FinalPosition - exact).Length;
    }

    [Theory]
    [InlineData("forced")]
    [InlineData("planar forced")]
    public void As_the_noise_fades_srk2_approaches_the_ordinary_equation(string name)
    {
        Model model = Models[name] with { ThermalEnergy = 1e-18 };
        Outcome outcome = Outcome.Of(new Simulation(model, TimeGrid.Linear(3, 1)) { RequestedStep = 5e-4, Trajectories = 2 });
        Assert.InRange((outcome.FinalPosition - SolveWithMatrices(model, 3)).Length, 0, 1e-6);
    }

    [Theory]
    [InlineData("free", 0.6)]
    [InlineData("free", 45)]
    [InlineData("planar", 45)]
    public void One_long_step_without_noise_is_the_exact_screw_motion(string name, double step)
    {
        Model model = Models[name] with { ThermalEnergy = 1e-30 };
        Outcome outcome = Outcome.Of(new Simulation(model, TimeGrid.Linear(step, 1)) { RequestedStep = step, Trajectories = 1 });
        Assert.InRange((outcome.FinalPosition - new PoseGenerator(model).MeanPosition(step)).Length, 0, 1e-10);
    }

    /// <summary>
    /// A sphere's spread does not depend on how fast it falls, but a step that ignored the speed would add to it.
    /// </summary>
    [Theory]
    [InlineData(3, 3e3, 0)]
    [InlineData(3, 2e5, 0)]
    [InlineData(3, 2e5, 40)]
    [InlineData(2, 3e3, 0)]
    [InlineData(2, 2e5, 40)]
    public void A_fast_fall_does_not_leak_into_the_noise(int dimensions, double force, double torque)
    {
        Particle sphere = dimensions == 3 ? Examples.Diagonal(1.9, 1.9, 1.9, 2.6, 2.6, 2.6) : Examples.Diagonal(1.9, 1.9, 2.6);
        var model = new Model(sphere)
        {
            ThermalEnergy = 0.4,
            Drive = new(default, new(0, 0, torque)),
            External = new(new(force, 0, 0), default),
        };
        var simulation = new Simulation(model, TimeGrid.Linear(100, 1));
        double step = simulation.AutomaticStep();
        double[] moments = Quadrature.Moments(model, Quadrature.LieGroup(secondOrder: true), step, 1);

        Assert.Equal(1, (moments[28] - (moments[2] * moments[2])) / (2 * 0.4 / 1.9 * step), 1e-4);
        Assert.Equal(StepVerdict.Coarse, (simulation with { RequestedStep = 8 * step }).JudgeStep());
    }

    /// <summary>MathNet's solver on the position and the three columns of Q, with no quaternion.</summary>
    private static Vec3 SolveWithMatrices(Model model, double time)
    {
        double[,] mobility = model.Mobility();
        double[] start =
        [
            .. model.InitialPosition.ToArray(),
            .. Enumerable.Range(0, 3).SelectMany(i => model.InitialOrientation!.Value.Rotate(Vec3.Unit(i)).ToArray()),
        ];
        return Vec3.From(
            RungeKutta
                .FourthOrder(Vector<double>.Build.Dense(start), 0, time, 3001, (_, state) =>
                {
                    Vec3[] axes = [.. state.Skip(3).Chunk(3).Select(column => Vec3.From(column))];
                    Vec3 ToBody(Vec3 lab) => new(axes[0].Dot(lab), axes[1].Dot(lab), axes[2].Dot(lab));
                    Vec3 ToLab(ReadOnlySpan<double> body) => (body[0] * axes[0]) + (body[1] * axes[1]) + (body[2] * axes[2]);
                    double[] f = mobility.Times(
                        new Wrench(
                            model.Drive.Force + ToBody(model.External.Force),
                            model.Drive.Torque + ToBody(model.External.Torque)
                        ).ToArray()
                    );
                    return Vector<double>.Build.Dense([
                        .. ToLab(f).ToArray(),
                        .. axes.SelectMany(axis => ToLab(f.AsSpan(3)).Cross(axis).ToArray()),
                    ]);
                })[^1]
                .ToArray()
        );
    }
}
