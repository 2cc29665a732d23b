using System.ComponentModel;

namespace SpinningTop.Storage;

/// <summary>Numbers as a paper prints them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class NumberText
{
    private const int MostDigits = 9;

    /// <summary>Six significant digits, as in "0.05" and "1.2e-7".</summary>
    public static string Plain(double value, int digits = 6) =>
        (value + 0.0).ToString($"G{digits}").Replace("E+0", "e").Replace("E-0", "e-").Replace("E+", "e").Replace("E-", "e-");

    /// <summary>
    /// The error to two significant digits and the value to the same place: "1.234 ± 0.012", "(1.23 ± 0.45)e-7".
    /// </summary>
    public static string WithError(double value, double error)
    {
        if (!double.IsFinite(value) || !double.IsFinite(error) || error < 1e-300)
        {
            return Plain(value);
        }

        int leading = Exponent(Math.Max(Math.Abs(value), error)),
            last = Exponent(error * 1.005) - 1;
        if (leading - last >= MostDigits)
        {
            return $"{Plain(value, MostDigits)} ± {Plain(error, 2)}";
        }

        int power = last > 0 || leading < -3 ? leading : 0;
        double scale = Math.Pow(10, power);
        string format = $"F{power - last}",
            shown = (value / scale).ToString(format);
        string pair =
            $"{(shown.Trim('-', '0', '.').Length == 0 ? shown.TrimStart('-') : shown)} ± {(error / scale).ToString(format)}";
        return power == 0 ? pair : $"({pair})e{power}";
    }

    /// <summary>A label with its unit in brackets, unless that is 1 or unknown.</summary>
    public static string Labelled(string name, string units) => units is "1" or "" or "mixed" ? name : $"{name} ({units})";

    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(value));
}
