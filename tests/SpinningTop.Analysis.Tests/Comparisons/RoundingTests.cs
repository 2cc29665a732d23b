using SpinningTop.Analysis.Comparisons;
using SpinningTop.Kernels.Results;

namespace SpinningTop.Analysis.Tests.Comparisons;

public class RoundingTests
{
    [Theory]
    [InlineData(new[] { 0, 2e-9, 3, 4e9 }, new[] { 0, 2e-15, 3e-6, 4e3 })]
    [InlineData(new[] { 5, 2e-2, 3e-7 }, new[] { 5e-6, 2e-8, 5e-9 })]
    [InlineData(new[] { 5, 2e-8, 3 }, new[] { 5e-6, 3e-6, 3e-6 })]
    public void Rounding_follows_growth_and_decay_but_no_dip(double[] sizes, double[] limits) =>
        Assert.Equal(limits, Rounding.Limits(sizes, 1e-6), (expected, found) => Math.Abs(found - expected) <= 1e-12 * expected);

    [Theory]
    [InlineData("time")]
    [InlineData("height_time")]
    public void A_vanishing_component_takes_its_size_from_the_scatter_of_another_at_that_time(string time)
    {
        Quantity quantity = new(
            "position",
            "position",
            null,
            Dimension.Counting("path", "path", 1),
            Dimension.Counting(time, "time", 3),
            Dimension.Counting("component", "component", 2)
        );
        Sample first = new([0, 0, 0.125, 1e-9, -70, 1e-7], [0, 0, 0.25, 1e-10, 3, double.NaN], Count: 100),
            second = new([0, 0, 0, 0, 80, 0], new double[6], double.PositiveInfinity);

        Assert.Equal([0, 2.5, 80], SharedEntries.Of(quantity, quantity)!.Sizes(first, second));
    }
}
