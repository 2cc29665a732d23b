using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Tests.Support;

/// <summary>
/// Expectations without sampling noise: every combination of three-point variables is pushed through the real stepper.
/// </summary>
internal static class Quadrature
{
    public delegate Stepper StepperMaker(Model model, NoiseSource noise, Scratch scratch);

    /// <summary>srk2 or euler in double precision.</summary>
    public static StepperMaker LieGroup(bool secondOrder) =>
        secondOrder
            ? (model, noise, scratch) =>
                Srk2Integrator.CreateStepperIn<Lanes256<double>, Lanes256<double>>(
                    new(model, TimeGrid.Linear(1, 1)),
                    noise,
                    scratch
                )
            : (model, noise, scratch) =>
                Integrator.Euler.CreateStepper<Lanes256<double>, Lanes256<float>>(
                    new(model, TimeGrid.Linear(1, 1)),
                    noise,
                    scratch
                );

    /// <summary>⟨Δr⟩, ⟨Q⟩ and all their second moments after one or two steps that together last the given time.</summary>
    public static double[] Moments(Model model, StepperMaker maker, double time, int steps)
    {
        int variables = model.Particle.Freedoms.Count,
            combinations = (int)Math.Pow(3, variables * steps);
        var noise = new EveryCombination(variables);
        using var scratch = new Scratch();
        var block = new TrajectoryBlock(scratch);
        Stepper stepper = maker(model, noise, scratch);
        stepper.SetStep(time / steps);
        double[] sums = new double[13 * 13],
            pose = new double[13];
        for (noise.First = 0; noise.First < combinations; noise.First += EnsembleTree.LargestLeaf)
        {
            block.Count = Math.Min(EnsembleTree.LargestLeaf, combinations - noise.First);
            for (int column = 0; column < EnsembleTree.LargestLeaf; column++)
            {
                block.Start(column, model.InitialOrientation!.Value);
            }

            block.Time = 0;
            for (noise.Step = 0; noise.Step < steps; noise.Step++)
            {
                stepper.Advance(block, 1);
            }

            for (int column = 0; column < block.Count; column++)
            {
                Flatten(block.Displacement(column), block.Orientation(column), pose);
                Accumulate(sums, pose, Weight(noise.First + column, variables * steps));
            }
        }

        return sums;
    }

    /// <summary>
    /// The weak order: one step of h differs from two of h/2 by O(h^(p+1)), so this is the logarithm of how much the
    /// difference falls when h halves, less one.
    /// </summary>
    public static double WeakOrder(Model model, StepperMaker maker, double step)
    {
        return Math.Log2(Defect(step) / Defect(step / 2)) - 1;

        double Defect(double h) =>
            Math.Sqrt(Moments(model, maker, h, 1).Zip(Moments(model, maker, h, 2), (a, b) => (a - b) * (a - b)).Sum());
    }

    /// <summary>
    /// The relative error of a free particle's mean position after many steps. Steps are independent, so the mean pose is a
    /// power.
    /// </summary>
    public static double MeanPositionBias(Model model, StepperMaker maker, double time, int steps)
    {
        model = model with { InitialOrientation = Quat.Identity, InitialPosition = default };
        double[] moments = Moments(model, maker, time / steps, 1);
        var meanStep = Matrix<double>.Build.Dense(4, 4, (i, j) => i == 3 ? j / 3 : moments[1 + (3 * ((j + 1) % 4)) + i]);
        Vec3 exact = new PoseGenerator(model).MeanPosition(time);
        return (Vec3.From(meanStep.Power(steps).Column(3).ToArray()) - exact).Length / exact.Length;
    }

    private static void Flatten(Vec3 r, Quat q, double[] pose)
    {
        pose[0] = 1;
        for (int part = 0; part < 4; part++)
        {
            Vec3 v = part == 0 ? r : q.Rotate(Vec3.Unit(part - 1));
            (pose[1 + (3 * part)], pose[2 + (3 * part)], pose[3 + (3 * part)]) = (v.X, v.Y, v.Z);
        }
    }

    /// <summary>Fills the upper triangle of the 13×13 moments of (1, Δr, Q e₁, Q e₂, Q e₃).</summary>
    private static void Accumulate(double[] sums, double[] pose, double weight)
    {
        for (int i = 0; i < 13; i++)
        {
            for (int j = i; j < 13; j++)
            {
                sums[(13 * i) + j] += weight * pose[i] * pose[j];
            }
        }
    }

    private static double Weight(int combination, int digits)
    {
        double weight = 1;
        for (; digits > 0; digits--, combination /= 3)
        {
            weight *= combination % 3 == 1 ? 2.0 / 3 : 1.0 / 6;
        }

        return weight;
    }

    private sealed unsafe class EveryCombination(int variables) : NoiseSource
    {
        public int First { get; set; }

        public int Step { get; set; }

        public override void Draw(TrajectoryBlock block, int column, int steps, int rowsPerStep, float* target)
        {
            for (int lane = 0; lane < EnsembleTree.Bundle; lane++)
            {
                int digits =
                    (First + column + lane)
                    / (
                        Step == 0 ? 1
                        : variables == 3 ? 27
                        : 729
                    );
                for (int row = 0; row < variables; row++, digits /= 3)
                {
                    target[(row * EnsembleTree.Bundle) + lane] = MathF.Sqrt(3) * ((digits % 3) - 1);
                }
            }
        }

        public override void DrawSigns(TrajectoryBlock block, int column, int rows, float* target) =>
            throw new NotSupportedException("This quadrature covers schemes whose only noise is the six variates.");
    }
}
