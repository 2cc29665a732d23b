using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Tests.Accuracy;

/// <summary>A requested entry, known without sampling: its value and variance, and its mean after so many steps.</summary>
internal sealed record ExactCase(double Value, double Variance, Func<long, double> MeanAfter)
{
    public const string Swimmer = """
        {
          "particle": { "resistance": { "translation": [1.3, 2.1, 3.2], "rotation": [1.7, 2.9, 4.3],
              "coupling": [[0.6, 0.1, 0], [0, -0.9, 0.2], [0.1, 0, 0.8]] } },
          "fluid": { "temperature": 0.35, "viscosity": 1.7 },
          "drive": { "force": [0.7, -1.1, 9], "torque": [2.9, 0.4, -1.3] },
          "time": { "end": 5, "samples": 4, "check": false },
          "ensemble": { "noise": "three-point" },
          "accuracy": { "of": "mean_position" }
        }
        """;

    /// <summary>It is too hard to turn for its orientation to matter.</summary>
    public const string Trap = """
        {
          "particle": { "resistance": { "translation": [1.25, 1.25, 1.25], "rotation": [1e9, 1e9, 1e9] } },
          "fluid": { "temperature": 0.6, "viscosity": 1.6 },
          "external": { "trap": { "stiffness": [3, 3, 3] } },
          "initial": { "position": [0.4, 0, 0] },
          "time": { "end": 2.5, "samples": 2, "check": false },
          "accuracy": { "of": "msd" }
        }
        """;

    /// <summary>The largest component of the mean position. The mean pose is a power of that of one step.</summary>
    public static ExactCase OfSwimmer(Simulation point)
    {
        (Model model, double end) = (point.Model, point.Time.End);
        var exact = new PoseGenerator(model);
        double[] mean = exact.MeanPosition(end).ToArray();
        int axis = Enumerable.Range(0, 3).MaxBy(axis => Math.Abs(mean[axis]));
        return new(mean[axis], exact.Second(end)[5 * axis, 15] - (mean[axis] * mean[axis]), steps =>
        {
            double[] moments = Quadrature.Moments(model, Quadrature.LieGroup(point.Scheme.Order == 2), end / steps, 1);
            var step = Matrix<double>.Build.Dense(4, 4, (i, j) => i == 3 ? j / 3 : moments[1 + (3 * ((j + 1) % 4)) + i]);
            return step.Power((int)steps)[axis, 3];
        });
    }

    /// <summary>The MSD. A step multiplies the position by exp(−x) to the scheme's order, and adds Gaussian noise.</summary>
    public static ExactCase OfTrap(Simulation point)
    {
        const double Rate = 3 / (1.25 * 1.6),
            Start = 0.4;
        (double end, double equilibrium, int order) = (point.Time.End, point.Model.ThermalEnergy / 3, point.Scheme.Order);
        double shift = Start * (1 - Math.Exp(-Rate * end)),
            spread = equilibrium * (1 - Math.Exp(-2 * Rate * end));
        return new((shift * shift) + (3 * spread), (6 * spread * spread) + (4 * shift * shift * spread), steps =>
        {
            double x = Rate * end / steps,
                noise = 2 * equilibrium * x * Math.Pow(1 - (x / 2), order == 1 ? 0 : 2);
            double factor = ((double[])[1, -x, x * x / 2, -x * x * x / 6, x * x * x * x / 24])[..(order + 1)].Sum();
            double left = Math.Pow(factor, steps);
            return Math.Pow(Start * (1 - left), 2) + (3 * noise * (1 - (left * left)) / (1 - (factor * factor)));
        });
    }

    /// <summary>The work of the least ensemble, at the longest step that earns no warning and is accurate.</summary>
    public double LeastWork(Simulation point, double tolerance)
    {
        long steps = point.Time.Samples;
        while (
            (point with { RequestedStep = point.Time.End / steps }).JudgeStep() != StepVerdict.Fine
            || Math.Abs(MeanAfter(steps) - Value) > tolerance / 2
        )
        {
            steps += point.Time.Samples;
        }

        return steps * (point.Model.IsDeterministic ? 1 : Math.Max(256, Variance / (tolerance * tolerance)));
    }
}
