using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Formulas;

/// <summary>
/// The functions of a formula, from exactly rounded operations and without branches, so that every lane and every processor
/// gives the same bits. NaN in gives NaN out. docs/numerics.md states their errors.
/// </summary>
internal static class Elementary<V>
    where V : unmanaged, IReal<V>
{
    /// <summary>Beyond this a double no longer holds an angle to 10⁻⁴, and its sine is NaN.</summary>
    public const double LargestAngle = 1e12;

    /// <summary>Adding 1.5 × 2⁵² rounds to an integer, and leaves that in the lowest bits.</summary>
    private const double Rounder = 6755399441055744;

    private const double PiTail = 1.2246467991473532e-16,
        PiRest = -2.9947698097183397e-33,
        Ln2 = 0.6931471805599453,
        Ln2Tail = 2.3190468138462996e-17;

    private static V One => V.All(1);

    private static V NaN => V.All(double.NaN);

    public static V Abs(V x) => V.And(x, Mask(long.MaxValue));

    public static V Sign(V x) => V.IfLess(default, x, One, V.IfLess(x, default, V.All(-1), x));

    /// <summary>a &lt; b ? whenLess : otherwise, but NaN if either is.</summary>
    public static V Compare(V a, V b, V whenLess, V otherwise) => V.IfLess(a, b, whenLess, V.IfAtMost(b, a, otherwise, NaN));

    public static V Floor(V x)
    {
        V nearest = V.Round(x);
        return V.IfLess(x, nearest, nearest - One, nearest);
    }

    /// <summary>Ties go away from zero.</summary>
    public static V Round(V x)
    {
        V size = Abs(x),
            nearest = V.Round(size);
        return WithSignOf(x, V.IfAtMost(V.All(0.5), size - nearest, nearest + One, nearest));
    }

    /// <summary>The whole number n for which a − n b lies between 0 and b.</summary>
    public static V Quotient(V a, V b)
    {
        V whole = V.Round(a / b);
        return V.IfLess(V.SubtractProduct(a, whole, b) * Sign(b), default, whole - One, whole);
    }

    public static V Sin(V x)
    {
        V rounded = V.AddProduct(V.All(Rounder), x, V.All(1 / Math.PI));
        return SineBeside(x, rounded - V.All(Rounder), parity: rounded);
    }

    /// <summary>cos x = (−1)ⁿ sin(x − (n − ½) π).</summary>
    public static V Cos(V x)
    {
        V rounded = V.AddProduct(V.All(0.5), x, V.All(1 / Math.PI)) + V.All(Rounder);
        return SineBeside(x, rounded - V.All(Rounder) - V.All(0.5), parity: rounded);
    }

    public static V Asin(V x) => Atan2(x, V.Sqrt((One - x) * (One + x)));

    public static V Acos(V x) => Atan2(V.Sqrt((One - x) * (One + x)), x);

    /// <summary>In (−π, π], and 0 at the origin. The sign of a zero plays no part.</summary>
    public static V Atan2(V y, V x)
    {
        V across = Abs(y),
            along = Abs(x);
        V low = V.IfLess(across, along, across, along),
            high = Compare(across, along, along, across);

        // The sum of the two must not overflow.
        V scale = V.IfLess(V.All(1e300), high, V.All(0.25), One);
        (low, high) = (scale * low, scale * high);

        // Past π/8 the angle is measured from the diagonal, which keeps the series short.
        V limit = V.All(0.41421356237309503) * high;
        V slope = V.IfLess(limit, low, low - high, low) / V.IfLess(limit, low, low + high, V.IfAtMost(high, default, One, high));
        V square = slope * slope;
        V angle = V.AddProduct(slope, slope * square, Series(square, Taylor.Atan));
        angle = V.IfLess(limit, low, V.All(Math.PI / 4) + (angle + V.All(PiTail / 4)), angle);
        angle = V.IfLess(along, across, V.All(Math.PI / 2) - (angle - V.All(PiTail / 2)), angle);
        angle = V.IfLess(x, default, V.All(Math.PI) - (angle - V.All(PiTail)), angle);
        return V.IfLess(y, default, -angle, angle);
    }

    public static V Exp(V x)
    {
        (V octaves, V excess) = Exponential(Clamp(x, -750, 720));
        return Scaled(One + excess, octaves);
    }

    public static V Sinh(V x)
    {
        V size = Abs(x),
            grown = ExpMinusOne(Clamp(size, 0, 40));
        return WithSignOf(x, V.IfLess(size, V.All(40), V.All(0.5) * (grown + (grown / (grown + One))), HalfExp(size)));
    }

    public static V Cosh(V x)
    {
        V half = HalfExp(Abs(x));
        return half + (V.All(0.25) / half);
    }

    public static V Tanh(V x)
    {
        V grown = ExpMinusOne(Clamp(Abs(x + x), 0, 40));
        return WithSignOf(x, grown / (grown + V.All(2)));
    }

    public static V Log(V x)
    {
        (V octaves, V rest) = Logarithm(x);
        V finite = V.AddProduct(V.AddProduct(rest, octaves, V.All(Ln2Tail)), octaves, V.All(Ln2));
        V positive = V.IfLess(x, V.All(double.PositiveInfinity), finite, x);
        return V.IfLess(default, x, positive, V.IfAtMost(default, x, V.All(double.NegativeInfinity), NaN));
    }

    /// <summary>
    /// For an exponent that is written as a number. Whole and half ones up to 64 take only products and a root.
    /// </summary>
    public static V Power(V x, double exponent)
    {
        double size = Math.Abs(exponent);
        if (size > 64 || !double.IsInteger(2 * size))
        {
            return Power(x, V.All(exponent));
        }

        V product = double.IsInteger(size) ? One : V.Sqrt(x);
        for (int rest = (int)size; rest > 0; rest /= 2)
        {
            (product, x) = (rest % 2 == 1 ? product * x : product, x * x);
        }

        return exponent < 0 ? One / product : product;
    }

    /// <summary>A negative x needs a whole y. With |x| = 2ᵉ m, the large part 2^(y e) is split off without rounding.</summary>
    public static V Power(V x, V y)
    {
        V size = Abs(x);
        y = Clamp(y, -1e300, 1e300);
        (V e, V logMantissa) = Logarithm(size);
        V whole = y * e,
            rest = y * logMantissa,
            total = V.AddProduct(whole, rest, V.All(1 / Ln2)),
            octaves = V.Round(total);
        V reduced = V.AddProduct(rest, whole - octaves + V.AddProduct(-whole, y, e), V.All(Ln2));
        V infinity = V.All(double.PositiveInfinity),
            towardsInfinity = Compare(default, y, infinity, V.IfLess(y, default, default, One));
        V power = V.IfLess(
            V.All(1100),
            Abs(total),
            V.IfLess(total, default, default, infinity),
            Scaled(One + SmallExpMinusOne(reduced), octaves)
        );
        power = Compare(default, size, Compare(size, infinity, power, towardsInfinity), One / towardsInfinity);
        V half = V.All(0.5) * y;
        V ofNegative = V.IfLess(Floor(y), y, NaN, V.IfLess(Floor(half), half, -power, power));
        return V.IfLess(x, default, ofNegative, power);
    }

    /// <summary>Keeps a NaN.</summary>
    public static V Clamp(V x, double low, double high) =>
        V.IfLess(x, V.All(low), V.All(low), V.IfLess(V.All(high), x, V.All(high), x));

    private static V Mask(long bits) => V.All(BitConverter.Int64BitsToDouble(bits));

    private static V WithSignOf(V x, V size) => V.Xor(size, V.And(x, Mask(long.MinValue)));

    /// <summary>Σ coefficients[n] xⁿ, by Horner's rule.</summary>
    private static V Series(V x, double[] coefficients)
    {
        V sum = V.All(coefficients[^1]);
        for (int n = coefficients.Length - 2; n >= 0; n--)
        {
            sum = V.AddProduct(V.All(coefficients[n]), x, sum);
        }

        return sum;
    }

    /// <summary>±sin(x − π halfTurns), negative where the parity's lowest bit is set.</summary>
    private static V SineBeside(V x, V halfTurns, V parity)
    {
        V rest = V.SubtractProduct(x, halfTurns, V.All(Math.PI));
        rest = V.SubtractProduct(V.SubtractProduct(rest, halfTurns, V.All(PiTail)), halfTurns, V.All(PiRest));
        V square = rest * rest;
        V sine = V.AddProduct(rest, rest * square, Series(square, Taylor.Sin));

        // A sine that rounding took past 1 would make NaN of asin(sin(x)) and sqrt(1 - sin(x)^2).
        return V.IfAtMost(Abs(x), V.All(LargestAngle), V.Xor(Clamp(sine, -1, 1), V.ShiftLeft(parity, 63)), NaN);
    }

    /// <summary>eˣ = 2^octaves (1 + excess).</summary>
    private static (V Octaves, V Excess) Exponential(V x)
    {
        V octaves = V.Round(x * V.All(1 / Ln2));
        return (octaves, SmallExpMinusOne(V.SubtractProduct(V.SubtractProduct(x, octaves, V.All(Ln2)), octaves, V.All(Ln2Tail))));
    }

    /// <summary>For |x| up to ½ ln 2.</summary>
    private static V SmallExpMinusOne(V x) => V.AddProduct(x, x * x, Series(x, Taylor.Exp));

    private static V ExpMinusOne(V x)
    {
        (V octaves, V excess) = Exponential(x);
        V scale = TwoTo(octaves);
        return V.AddProduct(scale - One, scale, excess);
    }

    private static V HalfExp(V x)
    {
        (V octaves, V excess) = Exponential(Clamp(x, 0, 720));
        return Scaled(One + excess, octaves - One);
    }

    private static V TwoTo(V whole) => V.ShiftLeft(whole + V.All(Rounder + 1023), 52);

    /// <summary>x 2^octaves in two factors, so that it overflows and underflows as it should.</summary>
    private static V Scaled(V x, V octaves)
    {
        V half = V.Round(V.All(0.5) * octaves);
        return x * TwoTo(half) * TwoTo(octaves - half);
    }

    /// <summary>
    /// ln x = octaves ln 2 + rest, for a finite positive x. The rest is 2 atanh((m − 1)/(m + 1)) with m near 1.
    /// </summary>
    private static (V Octaves, V Remainder) Logarithm(V x)
    {
        const double TwoTo52 = 1L << 52;
        V smallest = Mask(1L << 52),
            normal = V.IfLess(x, smallest, x * V.All(TwoTo52), x);
        V octaves =
            V.Xor(V.ShiftRight(normal, 52), V.All(TwoTo52)) - V.IfLess(x, smallest, V.All(TwoTo52 + 1075), V.All(TwoTo52 + 1023));
        V mantissa = V.Xor(V.And(normal, Mask((1L << 52) - 1)), One),
            rootTwo = V.All(Math.Sqrt(2));
        V excess = V.IfLess(rootTwo, mantissa, V.All(0.5) * mantissa, mantissa) - One;
        V ratio = excess / (excess + V.All(2)),
            square = ratio * ratio;
        V tail = square * Series(square, Taylor.Atanh);
        return (V.IfLess(rootTwo, mantissa, octaves + One, octaves), V.SubtractProduct(excess, ratio, excess - tail));
    }
}

/// <summary>The coefficients of each series after its linear term.</summary>
file static class Taylor
{
    public static readonly double[] Exp = Terms(12, n => 1 / Factorial(n + 2)),
        Sin = Terms(10, n => (n % 2 == 0 ? -1 : 1) / Factorial((2 * n) + 3)),
        Atan = Terms(19, n => (n % 2 == 0 ? -1.0 : 1) / ((2 * n) + 3)),
        Atanh = Terms(10, n => 2.0 / ((2 * n) + 3));

    private static double[] Terms(int count, Func<int, double> term) => [.. Enumerable.Range(0, count).Select(term)];

    private static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);
}
