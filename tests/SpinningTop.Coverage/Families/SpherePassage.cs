using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace SpinningTop.Coverage.Families;

/// <summary>A passive sphere that leaves a sphere or a circle from its centre. Its survival is a sum of modes.</summary>
internal static class SpherePassage
{
    private const int Modes = 40;

    /// <summary>Before this time, in radius²/D, under 10⁻²⁰ have left. After it the series has converged.</summary>
    private const double Earliest = 0.004;

    private static readonly (double Root, double Weight)[] InSpace =
    [
        .. Enumerable.Range(1, Modes).Select(n => (n * PI, -2 * Cos(n * PI))),
    ];

    private static readonly (double Root, double Weight)[] InPlane =
    [
        .. Enumerable
            .Range(1, Modes)
            .Select(n => Brent.FindRoot(x => SpecialFunctions.BesselJ(0, x), (n - 0.5) * PI, n * PI, accuracy: 1e-13))
            .Select(root => (root, 2 / (root * SpecialFunctions.BesselJ(1, root)))),
    ];

    public static void Draw(Trial trial)
    {
        double radius = trial.LogUniform(0.3, 20),
            crossing = radius * radius / trial.Shape(aspect: 1).Along;
        double[] center = new double[trial.Dimensions];
        trial.Set("statistics.firstPassage.sphere", new { center, radius = radius * trial.Length });
        trial.RunFor(crossing * trial.LogUniform(0.02, 3));
        (double Root, double Weight)[] modes = trial.Dimensions == 3 ? InSpace : InPlane;
        double Series(double time) => modes.Sum(mode => mode.Weight * Exp(-mode.Root * mode.Root * time / crossing));
        PlanePassage.Expect(trial, time => time < Earliest * crossing ? 1 : Series(time));
    }
}
