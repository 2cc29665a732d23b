using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Integrators.Platen;
using SpinningTop.Kernels.Lanes;

namespace SpinningTop.Kernels.Tests.Integrators;

/// <summary>The kernel's own sines and cosines against the C library's. No ensemble would show a wrong last term.</summary>
public class SeriesTests
{
    [Theory]
    [InlineData(0.99)]
    [InlineData(1.99)]
    [InlineData(31.7)]
    public void The_coefficients_of_a_screw_are_exact_to_rounding(double angle)
    {
        var screw = new Screw<Lane<double>>(Lane<double>.All(angle * angle), Screw<Lane<double>>.Doublings(angle));

        double[] exact = [Math.Cos(angle / 2) - 1, Math.Sin(angle / 2) / angle, (angle - Math.Sin(angle)) / Math.Pow(angle, 3)];
        double[] found = [Value(screw.Cosine), Value(screw.Sine), Value(screw.B)];
        Assert.Equal(exact, found, (a, b) => Math.Abs(a - b) < 1e-14 * angle);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(-6.2)]
    [InlineData(31.3)]
    public void A_phasor_turns_by_half_of_any_angle(double angle)
    {
        var start = new Phasor<Lane<double>>(Lane<double>.All(Math.Cos(0.7)), Lane<double>.All(Math.Sin(0.7)));

        Phasor<Lane<double>> turned = start.PlusHalf(Lane<double>.All(angle));

        Assert.Equal(Math.Cos(0.7 + (angle / 2)), Value(turned.Cos), 1e-14);
        Assert.Equal(Math.Sin(0.7 + (angle / 2)), Value(turned.Sin), 1e-14);
    }

    private static double Value(Lane<double> lane) => Unsafe.BitCast<Lane<double>, double>(lane);
}
