using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Tests.Support;

/// <summary>Runs a model through the real engine and analyses what a result file would hold.</summary>
internal static class Experiment
{
    public static Model PaperParticle(double temperature) =>
        new(Orthotropic([1, 2, 3], [1, 3, 4]))
        {
            ThermalEnergy = temperature / 2,
            Drive = new Wrench(new Vec3(-0.5, 0, 3), new Vec3(-1, 0, 0)),
            InitialOrientation = Quat.FromEuler(0, Math.PI / 2, 0),
        };

    public static Particle Orthotropic(double[] translation, double[] rotation) => new(SmallMatrix.Create(6, 6, (i, j) => i != j
                    ? 0
                : i < 3 ? translation[i]
                : rotation[i - 3]));

    public static Particle Sphere() => Orthotropic([1.7, 1.7, 1.7], [0.6, 0.6, 0.6]);

    public static Finding Classify(Model model, double end, int samples) =>
        Analyze(new Simulation(model, TimeGrid.Linear(end, samples))).Path!;

    public static PointAnalysis Analyze(Model model, double end, int samples, long trajectories, ulong seed = 1) =>
        Analyze(new Simulation(model, TimeGrid.Linear(end, samples)) { Trajectories = trajectories, Seed = seed });

    public static PointAnalysis Analyze(Simulation simulation) =>
        new PointAnalysis(0, simulation.Model.ThermalEnergy).With(simulation, Datasets(simulation));

    public static Func<string, double[]?> Datasets(Simulation simulation)
    {
        var layout = new ResultLayout(simulation, hasRandomPoints: !simulation.Model.IsDeterministic);
        double[] result = PointResult.From(simulation, layout, Engine.RunAll(simulation, SimdWidth.Best));
        return layout
            .Quantities.ToDictionary(quantity => quantity.Name, quantity => layout.Slice(result, quantity.Name).ToArray())
            .GetValueOrDefault;
    }

    public static double Value(this Finding finding, string name) =>
        finding[name]?.Value ?? throw new KeyNotFoundException($"{finding.Title} has no {name}: {finding.Failure}");

    public static Vec3 Axis(this Finding finding) =>
        new(finding.Value("axis_x"), finding.Value("axis_y"), finding["axis_z"]?.Value ?? 0);

    public static void IsNear(this Finding finding, string name, double expected, double relative) =>
        Assert.Equal(expected, finding.Value(name), relative * Math.Abs(expected));
}
