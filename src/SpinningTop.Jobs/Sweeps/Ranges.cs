using System.Globalization;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Sweeps;

/// <summary>
/// Evenly spaced values. They are the numbers that one would type, 0.3 and never 0.30000000000000004, because the last bit
/// selects a point's random stream and decides whether xarray finds it.
/// </summary>
internal static class Ranges
{
    /// <summary>Interpolates in decimal arithmetic between the ends as they are written.</summary>
    public static ValueAt Linear(double from, double to)
    {
        int exponent = Split(Math.Max(Math.Abs(from), Math.Abs(to)).ToString("E0", CultureInfo.InvariantCulture)).Exponent;
        decimal first = Scaled(from, exponent),
            last = Scaled(to, exponent);
        return (index, count, value) =>
            value[0] =
                index == 0 ? from
                : index == count - 1 ? to
                : Parse(
                    FormattableString.Invariant($"{((first * (count - 1 - index)) + (last * index)) / (count - 1)}E{exponent}")
                );
    }

    /// <summary>
    /// A constant ratio between two numbers of one sign, rounded to 13 digits so that whole decades come out exactly.
    /// </summary>
    public static ValueAt Logarithmic(double from, double to)
    {
        double span = PortableMath.Log(to / from);
        return (index, count, value) =>
            value[0] =
                index == 0 ? from
                : index == count - 1 ? to
                : Parse((from * PortableMath.Exp(span * index / (count - 1))).ToString("E12", CultureInfo.InvariantCulture));
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static (string Digits, int Exponent) Split(string number) =>
        number.Split('E') is [string digits, string exponent]
            ? (digits, int.Parse(exponent, CultureInfo.InvariantCulture))
            : (number, 0);

    /// <summary>A number over a power of ten, which brings any double into the range of a decimal.</summary>
    private static decimal Scaled(double number, int exponent)
    {
        (string digits, int own) = Split(number.ToString(CultureInfo.InvariantCulture));
        return decimal.Parse(
            FormattableString.Invariant($"{digits}E{own - exponent}"),
            NumberStyles.Float,
            CultureInfo.InvariantCulture
        );
    }
}
