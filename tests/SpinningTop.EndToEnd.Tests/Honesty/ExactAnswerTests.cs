using MathNet.Numerics;
using SpinningTop.Coverage.Theory;
using static System.Math;

namespace SpinningTop.EndToEnd.Tests.Honesty;

/// <summary>The solvers behind <c>make coverage</c>, against closed forms and numbers that were found in other ways.</summary>
public class ExactAnswerTests
{
    [Fact]
    public void The_continued_fraction_gives_the_reference_value()
    {
        var phase = new Adler(Drive: 1.7, Locking: 1.2, Diffusion: 0.3);
        Assert.Equal(0.096337, phase.Mean.Real, 5e-7);
        Assert.Equal(0.373410, phase.Mean.Imaginary, 5e-7);
    }

    [Fact]
    public void The_mean_rate_is_that_of_Stratonovich()
    {
        double Passage(double lag) => Exp(-1.7 * lag / 0.3) * SpecialFunctions.BesselI0(2 * 1.2 / 0.3 * Sin(lag / 2));
        double rate = 0.3 * (1 - Exp(-2 * PI * 1.7 / 0.3)) / Quadrature.Of(Passage, 0, 2 * PI);
        Assert.Equal(rate, new Adler(1.7, 1.2, 0.3).MeanRate, 1e-10);
    }

    [Fact]
    public void The_swimmer_in_a_pattern_gives_the_reference_value() =>
        Assert.Equal(-0.339769, new PlanarModes(2, 0.15, 0.6).InPattern(q: 1.3, contrast: 0.7)[0], 5e-7);

    [Fact]
    public void The_swimmer_in_a_slit_gives_the_reference_values()
    {
        Func<double, double> density = new PlanarModes(3, 0.4, 0.7).InSlit(halfWidth: 2.5);
        Assert.Equal(3.773884, Quadrature.Of(y => y * y * density(y), -2.5, 2.5), 2e-6);
        Assert.Equal(0.0908855, density(0), 2e-7);
        Assert.Equal(1.491395, density(2.5), 2e-6);
    }

    [Fact]
    public void Without_diffusion_the_density_is_the_inverse_of_the_speed() =>
        Assert.Equal((Sqrt(1 - 0.49) - 1) / 0.7, new PlanarModes(2, 0, 0.6).InPattern(q: 1.3, contrast: 0.7)[0], 1e-9);

    [Fact]
    public void A_swimmer_that_never_turns_scatters_as_a_ring() =>
        Assert.Equal(
            SpecialFunctions.BesselJ(0, 1.3 * 2 * 3) * Exp(-0.15 * 1.3 * 1.3 * 3),
            new PlanarModes(2, 0.15, 0).Scattering(k: 1.3, end: 3).AtSample[^1][0],
            1e-12
        );

    [Fact]
    public void A_long_wave_scatters_by_the_mean_square_displacement()
    {
        var swimmer = new PlanarModes(2, 0.15, 0.6);
        Assert.Equal(
            swimmer.MeanSquareDisplacement(3),
            4 * (1 - swimmer.Scattering(k: 1e-4, end: 3).AtSample[^1][0]) / 1e-8,
            1e-5
        );
    }

    [Theory]
    [InlineData(0, 2.0 / 3, 2.0 / 105)]
    [InlineData(1, 1.0 / 2, 1.0 / 48)]
    public void Between_hard_walls_the_dispersion_is_that_of_Taylor_and_Aris(int power, double meanSpeed, double factor)
    {
        var exact = Dispersion.InChannel(0.3, s => 7 * (1 - Pow(s / 1.4, 2)), s => Pow(s, power), reach: 1.4);
        Assert.Equal(7 * meanSpeed, exact.Velocity, 1e-6);
        Assert.Equal(0.3 + (factor * Pow(7 * meanSpeed * 1.4, 2) / 0.3), exact.Diffusion, 1e-6);
    }

    [Fact]
    public void In_a_cosine_the_diffusion_is_that_of_Lifson_and_Jackson() =>
        Assert.Equal(
            0.3 / Pow(SpecialFunctions.BesselI0(1.6), 2),
            Dispersion.InLattice(0.3, x => 1.6 * Cos(1.3 * x), 2 * PI / 1.3).Diffusion,
            1e-12
        );
}
