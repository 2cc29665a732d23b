using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Lanes;

namespace SpinningTop.Kernels.Tests.Integrators;

/// <summary>The series of a screw against the C library's. No ensemble would show a wrong last term.</summary>
public class ScrewTests
{
    [Theory]
    [InlineData(0.99)]
    [InlineData(1.99)]
    [InlineData(31.7)]
    public void The_coefficients_of_a_screw_are_exact_to_rounding(double angle)
    {
        var screw = new Screw<Lane<double>>(
            Lane<double>.All(angle * angle),
            Screw<Lane<double>>.Doublings(angle, new double[6, 6]),
            isSingle: false
        );

        double[] exact = [Math.Cos(angle / 2) - 1, Math.Sin(angle / 2) / angle, (angle - Math.Sin(angle)) / Math.Pow(angle, 3)];
        double[] found = [Value(screw.Cosine), Value(screw.Sine), Value(screw.B)];
        Assert.Equal(exact, found, (a, b) => Math.Abs(a - b) < 1e-14 * angle);
    }

    private static double Value(Lane<double> lane) => Unsafe.BitCast<Lane<double>, double>(lane);
}
