using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using Xunit.Abstractions;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Integrators.Platen;

public class PlatenTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(3, "platen")]
    [InlineData(2, "platen")]
    [InlineData(2, "platen-euler-angles")]
    public void One_step_misses_the_exact_moments_of_a_free_particle_at_third_order(int dimensions, string scheme)
    {
        Model model = dimensions == 2 ? Examples.Planar : Examples.Coupled;
        var exact = new PoseGenerator(model);

        AssertSecondOrder(step =>
        {
            double[] moments = OneStep(model, scheme, step);
            var mean = exact.Start * exact.Mean(step);
            var second = exact.Start.KroneckerProduct(exact.Start) * exact.Second(step);
            // csharpier-ignore
            return from a in Enumerable.Range(0, 13)
                   from b in Enumerable.Range(Math.Max(a, 1), 13 - Math.Max(a, 1))
                   select moments[(13 * a) + b]
                       - (a == 0 ? mean[Row(b), Column(b)] : second[(4 * Row(a)) + Row(b), (4 * Column(a)) + Column(b)]);
        });

        // Where an entry of (1, Δr, Q e₁, Q e₂, Q e₃) stands in the pose matrix.
        static int Row(int entry) => (entry - 1) % 3;
        static int Column(int entry) => (((entry - 1) / 3) + 3) % 4;
    }

    [Theory]
    [InlineData(3)]
    [InlineData(2)]
    public void One_step_in_smooth_fields_differs_from_one_of_srk2_at_third_order(int dimensions)
    {
        Model model = InSmoothFields(dimensions);

        AssertSecondOrder(step =>
            OneStep(model, "platen", step)
                .Zip(Quadrature.Moments(model, Quadrature.LieGroup(secondOrder: true), step, 1), (a, b) => a - b)
        );
    }

    [Theory]
    [InlineData(3, NoiseKind.Gaussian)]
    [InlineData(3, NoiseKind.ThreePoint)]
    [InlineData(2, NoiseKind.Gaussian)]
    public void An_ensemble_has_the_exact_moments(int dimensions, NoiseKind noise)
    {
        Simulation run = Run(dimensions == 2 ? Examples.Planar : Examples.Coupled, 3, 10_000) with
        {
            Integrator = Scheme("platen"),
            Noise = noise,
        };

        Outcome outcome = Outcome.Of(run);

        outcome.AssertAgrees("mean_position", outcome["exact_mean_position"]);
        outcome.AssertAgrees("msd", outcome["exact_msd"]);
    }

    /// <summary>A scheme of weak order p makes an error of O(h^(p+1)) in one step.</summary>
    private void AssertSecondOrder(Func<double, IEnumerable<double>> errors)
    {
        double order = (Math.Log2(errors(0.01).Sum(error => error * error) / errors(0.005).Sum(error => error * error)) / 2) - 1;
        output.WriteLine($"order {order:F3}");
        Assert.InRange(order, 1.9, 2.1);
    }

    /// <summary>The moments after one step, averaged over 16 sets of signs that are balanced and pairwise uncorrelated.</summary>
    private static double[] OneStep(Model model, string scheme, double step)
    {
        var run = new Simulation(model, TimeGrid.Linear(step, 1));
        return Enumerable
            .Range(0, 16)
            .Select(set =>
                Quadrature.Moments(
                    model,
                    (_, noise, scratch) =>
                        Scheme(scheme).CreateStepper<Lanes256<double>, Lanes256<float>>(run, new WalshSigns(noise, set), scratch),
                    step,
                    1
                )
            )
            .Aggregate(new double[13 * 13], (mean, moments) => [.. mean.Zip(moments, (a, b) => a + (b / 16))]);
    }

    private sealed unsafe class WalshSigns(NoiseSource variates, int set) : NoiseSource
    {
        public override void Draw(TrajectoryBlock block, int column, int steps, int rowsPerStep, float* target) =>
            variates.Draw(block, column, steps, rowsPerStep, target);

        public override void DrawSigns(TrajectoryBlock block, int column, int rows, float* target)
        {
            for (int n = 0; n < rows * EnsembleTree.Bundle; n++)
            {
                target[n] = int.PopCount(((n / EnsembleTree.Bundle) + 1) & set) % 2 == 0 ? 1 : -1;
            }
        }
    }
}
