using CsCheck;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Tests.Formulas;

/// <summary>
/// The reference is the C library, whose own error is below one unit in the last place, or two for sinh and tanh.
/// </summary>
public class ElementaryTests
{
    private const int Cases = 10_000;

    private static readonly double[] Edges =
    [
        .. new[]
        {
            0,
            double.Epsilon,
            2.2250738585072014e-308,
            1e-160,
            0.49999999999999994,
            0.5,
            Math.BitDecrement(1),
            1,
            Math.BitIncrement(1),
            Math.PI / 2,
            2,
            2.5,
            3,
            Math.PI,
            20,
            40,
            708.4,
            709.782712893384,
            709.7827128933841,
            710.4758600739439,
            710.475860073944,
            745.13,
            745.14,
            1e12,
            4503599627370495.5,
            9007199254740991,
            1e308,
            double.MaxValue,
            double.PositiveInfinity,
            double.NaN,
        }.SelectMany(x => new[] { x, 0 - x }),
    ];

    private static readonly Dictionary<string, Func<double, double>> References = new()
    {
        ["Sin"] = x => Math.Abs(x) <= 1e12 ? Math.Sin(x) : double.NaN,
        ["Cos"] = x => Math.Abs(x) <= 1e12 ? Math.Cos(x) : double.NaN,
        ["Tan"] = x => Math.Abs(x) <= 1e12 ? Math.Tan(x) : double.NaN,
        ["Asin"] = Math.Asin,
        ["Acos"] = Math.Acos,
        ["Atan"] = Math.Atan,
        ["Sinh"] = Math.Sinh,
        ["Cosh"] = Math.Cosh,
        ["Tanh"] = Math.Tanh,
        ["Exp"] = Math.Exp,
        ["Log"] = Math.Log,
        ["Sqrt"] = Math.Sqrt,
        ["Abs"] = Math.Abs,
        ["Sign"] = x => double.IsNaN(x) ? x : Math.Sign(x),
        ["Floor"] = Math.Floor,
        ["Round"] = x => Math.Round(x, MidpointRounding.AwayFromZero),
    };

    /// <summary>Every magnitude, those of everyday use, and the neighbours of 1 and of the multiples of π/2.</summary>
    private static readonly Gen<double> Numbers = Gen.Select(
        Gen.Int[0, 5],
        Gen.ULong.Uniform.Select(bits => Math.ScaleB((long)bits, -63)),
        Gen.UInt.Uniform.Select(bits => (int)(bits % 2098) - 1074),
        (kind, share, octaves) =>
            kind switch
            {
                0 => Math.ScaleB(share, octaves),
                1 => 760 * share,
                2 => Math.ScaleB(share, octaves % 41),
                3 => 1 + Math.ScaleB(share, -Math.Abs(octaves % 53)),
                4 => Math.Round(Math.ScaleB(share, Math.Abs(octaves % 40))) * Math.PI / 2,
                _ => 2 * share,
            }
    );

    [Theory]
    [InlineData("Sin", 2)]
    [InlineData("Cos", 2)]
    [InlineData("Tan", 4)]
    [InlineData("Asin", 4)]
    [InlineData("Acos", 4)]
    [InlineData("Atan", 2)]
    [InlineData("Sinh", 3)]
    [InlineData("Cosh", 2)]
    [InlineData("Tanh", 4)]
    [InlineData("Exp", 1)]
    [InlineData("Log", 1)]
    [InlineData("Sqrt", 0)]
    [InlineData("Abs", 0)]
    [InlineData("Sign", 0)]
    [InlineData("Floor", 0)]
    [InlineData("Round", 0)]
    public void A_function_keeps_its_stated_error_over_its_whole_range(string name, double ulps)
    {
        Formula formula = Sketch.Of(Enum.Parse<Operation>(name), Variable.X);
        void Compare(double x) => AssertNear(References[name](x), At(formula, x), ulps, x);
        Array.ForEach(Edges, Compare);
        Numbers.Check(Compare, Cases);
    }

    [Fact]
    public void Atan2_keeps_its_stated_error_in_every_quadrant()
    {
        Formula formula = Sketch.Of(Operation.Atan2, Variable.Y, Variable.X);
        ForPairs(
            (x, y) =>
                AssertNear(
                    double.IsInfinity(x) && double.IsInfinity(y) ? double.NaN : Math.Atan2(y + 0, x + 0),
                    At(formula, x, y),
                    3,
                    x,
                    y
                )
        );
    }

    [Fact]
    public void A_power_loses_digits_only_in_proportion_to_its_exponent()
    {
        Formula formula = Sketch.Of(Operation.Power, Variable.X, Variable.Y);
        void Compare(double x, double y)
        {
            // Unlike in C, NaN always stays NaN, and −∞ needs a whole exponent like any negative base.
            bool isUndefined = double.IsNaN(x) || double.IsNaN(y) || (x < 0 && Math.Floor(y) < y);
            AssertNear(isUndefined ? double.NaN : Math.Pow(x + 0, y), At(formula, x, y), 2 + Math.Min(Math.Abs(y), 2200), x, y);
        }

        ForPairs(Compare);
        Gen.Select(Gen.Double[-30, 30], Gen.Int[-200, 200]).Check(pair => Compare(pair.Item1, pair.Item2), Cases);
    }

    [Fact]
    public void A_power_with_a_written_exponent_keeps_the_same_bound() =>
        Gen.Select(Gen.Double[-30, 30], Gen.Int[-140, 140])
            .Check(
                pair =>
                {
                    (double x, double y) = (pair.Item1 + 0, pair.Item2 / 2.0);
                    double exact = Math.Pow(x, y);
                    if (Math.Abs(exact) is not (> 1e300 or < 1e-300))
                    {
                        AssertNear(exact, At(Sketch.Of(Operation.Power, Variable.X, y), x), 2 + Math.Abs(y), x, y);
                    }
                },
                Cases
            );

    [Fact]
    public void Mod_has_the_sign_of_the_divisor_and_is_rounded_once()
    {
        Formula formula = Sketch.Of(Operation.Mod, Variable.X, Variable.Y);
        ForPairs(
            (x, y) =>
            {
                if (Math.Abs(x / y) < 1e15 && Math.Abs(y) is > 1e-300 and < 1e300)
                {
                    double rest = x % y;
                    AssertNear(rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest, At(formula, x, y), 0, x, y);
                }
            }
        );
    }

    [Fact]
    public void Values_that_users_compare_with_are_exact()
    {
        double Of(Operation operation, double x, double y = 0) => At(Sketch.Of(operation, Variable.X, Variable.Y), x, y);
        Assert.Equal(
            [1, -1, 1, 1, 0],
            [
                Of(Operation.Cos, 0),
                Of(Operation.Cos, Math.PI),
                Of(Operation.Sin, Math.PI / 2),
                Of(Operation.Exp, 0),
                Of(Operation.Log, 1),
            ]
        );
        Assert.Equal(
            [Math.PI, Math.PI, 1024, 1],
            [Of(Operation.Acos, -1), Of(Operation.Atan2, -0.0, -3), Of(Operation.Power, 2, 10), Of(Operation.Cosh, 0)]
        );
        Gen.Double[-1e-7, 1e-7].Check(x => Assert.InRange(Of(Operation.Cos, x), 0.99, 1), Cases);
    }

    private static double At(Formula formula, double x, double y = 0) => formula.At(State.Of(0, new(x, y, 0), Quat.Identity));

    private static void ForPairs(Action<double, double> compare)
    {
        Array.ForEach(Edges, x => Array.ForEach(Edges, y => compare(x, y)));
        Gen.Select(Numbers, Numbers).Check(pair => compare(pair.Item1, pair.Item2), Cases);
    }

    private static void AssertNear(double exact, double found, double ulps, double x, double y = 0)
    {
        double size = Math.Abs(exact),
            ulp = Math.Min(Math.BitIncrement(size) - size, Math.ScaleB(1, 971));
        if (!exact.Equals(found) && !(Math.Abs(found - exact) <= ulps * ulp))
        {
            Assert.Fail($"At {x:R}, {y:R}: {found:R} for {exact:R}, which is {Math.Abs(found - exact) / ulp} ulps off.");
        }
    }
}
