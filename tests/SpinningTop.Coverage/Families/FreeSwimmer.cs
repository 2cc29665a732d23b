using SpinningTop.Coverage.Theory;
using Complex = System.Numerics.Complex;

namespace SpinningTop.Coverage.Families;

/// <summary>A sphere or a spheroid on a line, a circle or a helix. Some of the spheres also sink.</summary>
internal static class FreeSwimmer
{
    private const int Bins = 12,
        Harmonics = 20_000;

    public static void Draw(Trial trial)
    {
        double rate = trial.Peclet();
        bool isSphere = trial.Chance(0.5);
        PoseMoments swimmer = LinearSwimmer.Draw(trial, isSphere ? 1 : trial.Uniform(1.2, 4), rate);
        if (isSphere && trial.Chance(0.5))
        {
            swimmer.Fall = trial.Direction(trial.Dimensions) * rate * trial.LogUniform(0.1, 10);
            trial.Set("external.force", swimmer.Fall / swimmer.Body.Along * trial.Force);
        }

        trial.RunFor(trial.Turns(rate));
        LinearSwimmer.Expect(trial, swimmer, rate);
        if (trial.Dimensions == 2 && !swimmer.StartsAtRandom && swimmer.Spin[0] != 0)
        {
            ExpectAngles(trial, new(-trial.Noise * swimmer.Body.Tumbling, swimmer.Spin[0]));
        }
    }

    /// <summary>Sums the Fourier series of the angle's distribution, in which ⟨exp(i n φ)⟩ = exp((i n ω − n² D_R) t).</summary>
    /// <param name="first">The exponent for n = t = 1.</param>
    private static void ExpectAngles(Trial trial, Complex first)
    {
        const double Width = 2 * PI / Bins;
        trial.Set("statistics.histograms", new[] { new { of = "angle", bins = Bins } });
        double[] densities = [.. Enumerable.Repeat(1 / (2 * PI), Bins)];
        for (double n = 1; n <= Harmonics; n++)
        {
            var exponent = new Complex(n * n * first.Real, n * first.Imaginary) * trial.End / 2;
            var halfway = Complex.Exp(exponent);
            var mean = halfway * (halfway - 1) / exponent;
            for (int bin = 0; bin < Bins; bin++)
            {
                double centre = -PI + ((bin + 0.5) * Width);
                densities[bin] += mean.Magnitude * Cos(mean.Phase - (n * centre)) * 2 * Sin(n * Width / 2) / (PI * n * Width);
            }
        }

        for (int bin = 0; bin < Bins; bin++)
        {
            trial.Expect("histogram_angle", bin, densities[bin], scale: 1 / Width);
        }
    }
}
