namespace SpinningTop.Physics;

/// <summary>
/// Elementary functions built from IEEE arithmetic alone, good to a few units in the last place. The C library's
/// differ in the last bit between versions and processors, and one bit of a parameter selects another random stream.
/// </summary>
public static class PortableMath
{
    private const double HalfPiTail = 6.123233995736766e-17;
    internal const double Ln2 = 0.6931471805599453;
    internal const double Ln2Tail = 2.3190468138462996e-17;

    public static (double Sin, double Cos) SinCos(double angle)
    {
        double quarters = Math.Round(angle / (Math.PI / 2));
        double x = Math.FusedMultiplyAdd(-quarters, HalfPiTail, Math.FusedMultiplyAdd(-quarters, Math.PI / 2, angle));
        double sin = 1,
            cos = 1;
        for (int n = 20; n > 0; n -= 2)
        {
            sin = 1 - (sin * x * x / (n * (n + 1)));
            cos = 1 - (cos * x * x / (n * (n - 1)));
        }

        sin *= x;
        return (quarters - (4 * Math.Floor(quarters / 4))) switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
    }

    public static double Exp(double x)
    {
        x = Math.Clamp(x, -800, 800);
        double octaves = Math.Round(x / Ln2);
        double rest = Math.FusedMultiplyAdd(-octaves, Ln2Tail, Math.FusedMultiplyAdd(-octaves, Ln2, x));
        double sum = 1;
        for (int n = 16; n > 0; n--)
        {
            sum = 1 + (sum * rest / n);
        }

        return Math.ScaleB(sum, (int)octaves);
    }

    public static double Log(double x)
    {
        if (!(x > 0 && double.IsFinite(x)))
        {
            return Math.Log(x);
        }

        int octaves = Math.ILogB(x);
        octaves += Math.ScaleB(x, -octaves) > Math.Sqrt(2) ? 1 : 0;
        double mantissa = Math.ScaleB(x, -octaves);
        double ratio = (mantissa - 1) / (mantissa + 1);
        double sum = 0;
        for (int n = 25; n > 0; n -= 2)
        {
            sum = (1.0 / n) + (sum * ratio * ratio);
        }

        return Math.FusedMultiplyAdd(octaves, Ln2, (2 * ratio * sum) + (octaves * Ln2Tail));
    }
}
