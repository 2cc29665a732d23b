using MathNet.Numerics.Distributions;
using SpinningTop.Kernels.Results;

namespace SpinningTop.Analysis.Fits;

/// <summary>
/// H_max = amplitude × T^exponent, as a weighted straight line through the logarithms. Points of a sweep are independent.
/// </summary>
internal static class PowerLaw
{
    public const string Title = "power law of h_max";

    public const int FewestTemperatures = 3;

    private const double FalseAlarm = 1e-3;

    /// <param name="temperatures">All above 0.</param>
    /// <param name="heights">H_max at each, with its error.</param>
    /// <param name="degreesOfFreedom">Those of each error.</param>
    public static Finding Fit(double[] temperatures, Measure[] heights, int degreesOfFreedom)
    {
        if (temperatures.Distinct().Count() < FewestTemperatures)
        {
            return Finding.Failed(
                Title,
                $"h_max was found at {temperatures.Distinct().Count()} temperatures, and the fit needs {FewestTemperatures}"
            );
        }

        // Weights from estimated errors are too large on average, by the mean of the inverse of χ²/ν.
        double shrink = (degreesOfFreedom - 2.0) / degreesOfFreedom;
        double[] x = [.. temperatures.Select(temperature => Math.Log(temperature))];
        double[] weights = [.. heights.Select(height => shrink * Math.Pow(height.Value / height.Error!.Value, 2))];
        double[] y = [.. heights.Select(height => Math.Log(height.Value))];
        double[]? exact = heights.All(height => height.Exact > 0)
            ? [.. heights.Select(height => Math.Log(height.Exact!.Value))]
            : null;
        double total = weights.Sum(),
            centre = Sum(i => x[i]) / total,
            spread = Sum(i => Math.Pow(x[i] - centre, 2));

        double Sum(Func<int, double> term) => weights.Select((weight, i) => weight * term(i)).Sum();
        double Slope(double[] logs) => Sum(i => (x[i] - centre) * logs[i]) / spread;
        double Level(double[] logs, double slope) => Math.Exp(Sum(i => logs[i] - (slope * x[i])) / total);
        Measure Read(string name, UnitPowers units, Func<double[], double> value, double error) =>
            new(name, units, value(y))
            {
                Error = error,
                Margin = error * Student.Margin(degreesOfFreedom),
                Exact = exact is null ? null : value(exact),
            };

        double exponent = Slope(y),
            amplitude = Level(y, exponent),
            slopeError = 1 / Math.Sqrt(spread);
        double scatter = Sum(i => Math.Pow(y[i] - Math.Log(amplitude) - (exponent * x[i]), 2));
        if (IsRejected(scatter / shrink, x.Length - 2, degreesOfFreedom))
        {
            return Finding.Failed(
                Title,
                $"h_max follows no power law within its errors: chi-squared is {scatter:G3} for {x.Length} temperatures"
            );
        }

        double amplitudeError = amplitude * Math.Sqrt((1 / total) + (centre * centre / spread));
        List<Measure> measures =
        [
            Read("exponent", Powers.None, Slope, slopeError),
            Read("amplitude", Powers.Length, logs => Level(logs, Slope(logs)), amplitudeError),
        ];
        if (Math.Abs(exponent + 1) > Student.Limit(degreesOfFreedom, FalseAlarm) * slopeError)
        {
            string note = "The exponent is not -1, so h_max times the temperature is no constant.";
            return new Finding(Title, measures) { Notes = [note] }.FailedUnlessFinite();
        }

        measures.Add(Read(HeightLaw.Product, Powers.Length, logs => Level(logs, -1), Level(y, -1) / Math.Sqrt(total)));
        return new Finding(Title, measures).FailedUnlessFinite();
    }

    /// <summary>Fisher's F rather than χ², because the errors are themselves estimates.</summary>
    private static bool IsRejected(double scatter, int residuals, int degreesOfFreedom) =>
        FisherSnedecor.CDF(residuals, degreesOfFreedom, scatter / residuals) > 1 - FalseAlarm;
}
