using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports.Images;

/// <summary>Round values along an axis, with labels that stay short for micrometres in metres.</summary>
internal static class Ticks
{
    public static IEnumerable<(double Position, string Label)> Linear(double low, double high, double about)
    {
        double rough = (high - low) / about,
            decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step =
            decade
            * (rough / decade) switch
            {
                < 1.5 => 1,
                < 3.5 => 2,
                < 7.5 => 5,
                _ => 10,
            };
        double first = Math.Ceiling(low / step),
            count = Math.Floor(high / step) - first + 1;

        // One tick gives no scale.
        return count < 2 && about < 5
            ? Linear(low, high, 1.3 * about)
            : Enumerable.Range(0, (int)count).Select(n => ((first + n) * step, Label((first + n) * step)));
    }

    /// <summary>For an axis of decimal logarithms.</summary>
    public static IEnumerable<(double Position, string Label)> Logarithmic(double low, double high)
    {
        if (high - low < 1)
        {
            return Linear(Math.Pow(10, low), Math.Pow(10, high), 4).Select(tick => (Math.Log10(tick.Position), tick.Label));
        }

        double[] multiples = high - low < 2.5 ? [1, 2, 5] : [1];
        int stride = (int)Math.Ceiling((high - low) / 8);
        return Enumerable
            .Range((int)Math.Floor(low), (int)(high - low) + 2)
            .Where(power => power % stride == 0)
            .SelectMany(power =>
                multiples.Select(multiple => (Position: power + Math.Log10(multiple), Label(multiple * Math.Pow(10, power))))
            )
            .Where(tick => tick.Position >= low && tick.Position <= high);
    }

    private static string Label(double value) =>
        (
            value != 0 && Math.Abs(value) is < 0.999e-3 or >= 1e5 ? value.ToString("0.##########e0") : NumberText.Plain(value, 11)
        ).Replace('-', '−');
}
