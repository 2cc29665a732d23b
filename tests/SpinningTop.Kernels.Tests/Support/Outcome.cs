using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Tests.Support;

/// <summary>The datasets of one point.</summary>
internal sealed class Outcome
{
    private readonly ResultLayout layout;
    private readonly int dimensions;

    public Outcome(Simulation simulation, Tally root)
    {
        (layout, dimensions) = (new ResultLayout(simulation, hasRandomPoints: true), simulation.Model.Dimensions);
        All = PointResult.From(simulation, layout, root);
    }

    public double[] All { get; }

    public long[] Bits => [.. All.Select(BitConverter.DoubleToInt64Bits)];

    public Vec3 FinalPosition => Vec3.From(this["mean_position"].AsSpan()[^dimensions..]);

    public double[] this[string dataset] => layout.Slice(All, dataset).ToArray();

    public static Outcome Of(Simulation simulation, SimdWidth? width = null) =>
        new(simulation, Engine.RunAll(simulation, width ?? SimdWidth.Best));

    /// <summary>
    /// Every entry lies within 4.5 of its standard errors of the exact value, and those errors are small enough to mean
    /// something.
    /// </summary>
    public void AssertAgrees(string dataset, double[] exact, double largestError = 0.03)
    {
        double[] values = this[dataset],
            errors = this[dataset + "_sem"];
        double scale = exact.Max(Math.Abs);
        Assert.Equal(exact.Length, values.Length);
        Assert.InRange(errors.Max(), 0, largestError * scale);
        for (int n = 0; n < exact.Length; n++)
        {
            Assert.True(
                Math.Abs(values[n] - exact[n]) <= (4.5 * errors[n]) + (1e-9 * scale),
                $"{dataset}[{n}] = {values[n]} ± {errors[n]}, exactly {exact[n]}"
            );
        }
    }
}
