using System.Globalization;
using CsCheck;
using SpinningTop.Jobs.Formulas;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Tests.Formulas;

public sealed class ParserTests
{
    private const double T = 0.75,
        X = -1.5,
        Y = 2.25;

    /// <summary>How tightly the outermost operator of a sample binds.</summary>
    private const int Comparison = 0,
        Sum = 1,
        Product = 2,
        Sign = 3,
        Power = 4,
        Atom = 5;

    private static readonly Gen<Sample> Leaves = Gen.OneOf(
        Gen.Int[0, 40].Select(n => new Sample((n / 8.0).ToString(CultureInfo.InvariantCulture), Atom, n / 8.0)),
        Gen.OneOfConst<Sample>(new("t", Atom, T), new("x", Atom, X), new("y", Atom, Y), new("25e-2", Atom, 0.25))
    );

    /// <summary>These operations are exactly rounded, so the two evaluations must agree to the bit.</summary>
    private static readonly Gen<Sample> Trees = Gen.Recursive<Sample>(
        (depth, tree) =>
            depth > 4 ? Leaves : Gen.Frequency((1, Leaves), (4, Gen.Select(Gen.Int[0, 15], tree, tree, Leaves, Combined)))
    );

    [Fact]
    public void A_printed_tree_parses_to_its_own_value() =>
        Trees.Where(tree => tree.IsFinite).Check(tree => Assert.Equal(tree.Value, Value(tree.Text)), cases: 500);

    [Fact]
    public void Spaces_and_brackets_change_no_instruction() =>
        Trees.Check(tree => Assert.Equal(Identifier(tree.Text.Replace(" ", "")), Identifier($"\t( {tree.Text} )\n")));

    [Theory]
    [InlineData("-x^2", -2.25)]
    [InlineData("(-2)^2 - 2^2", 0)]
    [InlineData("-2^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**3**2", 512)]
    [InlineData("4^-x", 8)]
    [InlineData("2^-2^2", 0.0625)]
    [InlineData("2^-1*6", 3)]
    [InlineData("12/3/2 - 5 - 4", -7)]
    [InlineData("+-+-x * -2", 3)]
    [InlineData("1 + 2 < 4 - 0.5", 1)]
    [InlineData(".5 + 2. + 1E+1 + 1.5e-1", 12.65)]
    [InlineData("min(3, y, t, 4) + max(x, 7, y)", 7.75)]
    [InlineData("mod(x, 4) + round(y) + sign(x)", 3.5)]
    [InlineData("sin(pi/6) + cos(pi/3) + tan(pi/4)", 2)]
    [InlineData("(asin(0.5) + 10*acos(0.5) + 100*atan(1) + atan2(1, 0))/pi", 29)]
    [InlineData("sinh(log(2)) + 10*cosh(log(2)) + 100*tanh(log(2))", 73.25)]
    [InlineData("exp(2*log(3)) + sqrt(y)", 10.5)]
    public void Operators_and_functions_have_their_usual_meaning(string text, double expected) =>
        Assert.Equal(expected, Value(text), 1e-12);

    [Fact]
    public void Equal_parts_are_computed_once_and_a_negative_exponent_is_a_number()
    {
        Instruction[] expected =
        [
            new(Operation.Variable, (int)Variable.X),
            new(Operation.Number, Number: -2),
            new(Operation.Power, 0, 1),
            new(Operation.Sin, 2),
            new(Operation.Multiply, 3, 3),
            new(Operation.Add, 4, 2),
        ];

        Assert.Equal(expected, Link("sin(x^-2)*sin(x**(-2.0)) + x^-2").Expression.Instructions.ToArray());
    }

    [Fact]
    public void Every_variable_reads_its_own_part_of_the_state() => Assert.All(Enum.GetValues<Variable>(), variable =>
        {
            string name = variable.ToString().ToLowerInvariant();
            Assert.Equal(new Instruction(Operation.Variable, (int)variable), Vocabulary.Variable(name));
            Assert.Equal(
                variable == Variable.T ? null : new Instruction(Operation.StartVariable, (int)variable),
                Vocabulary.Variable($"{name}0")
            );
        });

    [Theory]
    [InlineData("3 + 2x", "     ^", "as in 2*x")]
    [InlineData("2 um", "  ^^", "without its unit")]
    [InlineData("(x)(y)", "   ^", "operator is missing")]
    [InlineData("x(y + 1)", "^", "x*(...)")]
    [InlineData("sin x", "    ^", "as in sin(x)")]
    [InlineData("2*sin", "  ^^^", "as in sin(x)")]
    [InlineData("sin^2(x)", "     ^", "sin(x)^2")]
    [InlineData("1 + ln(x)", "    ^^", "logarithm is log")]
    [InlineData("pow(x, 2)", "^^^", "a^b")]
    [InlineData("arctan(x)", "^^^^^^", "Did you mean atan?")]
    [InlineData("Sqrt(x)", "^^^^", "Did you mean sqrt?")]
    [InlineData("2*π", "  ^", "write pi")]
    [InlineData("2*Pi", "  ^^", "Did you mean pi?")]
    [InlineData("ω*t", "^", "Spell this one out")]
    [InlineData("x − 1", "  ^", "plain minus")]
    [InlineData("2×x", " ^", "multiply with *")]
    [InlineData("x²", " ^", "x^2")]
    [InlineData("1,5*x", " ^", "Decimals take a point")]
    [InlineData("sin(1,5*x)", "^^^", "takes 1 argument, but has 2. Decimals take a point")]
    [InlineData("min(x)", "^^^", "2 or more arguments")]
    [InlineData("cos()", "^^^", "but has 0")]
    [InlineData("x>0 && y>0", "    ^", "(x > 0)*(y > 0)")]
    [InlineData("x>0 and y>0", "    ^^^", "(x > 0)*(y > 0)")]
    [InlineData("x = 1", "  ^", "write ==")]
    [InlineData("0 < x <= 1", "      ^^", "(a < b)*(b < c)")]
    [InlineData("x>0 ? 1 : 2", "    ^", "if(condition, a, b)")]
    [InlineData("1 - |x|", "    ^", "abs(x)")]
    [InlineData("np.sin(x)", "  ^", "leave out \"np.\"")]
    [InlineData("Sin[x]", "   ^", "round brackets")]
    [InlineData("cos(theta)", "    ^^^^^", "called angle")]
    [InlineData("1/r", "  ^", "sqrt(x^2 + y^2).")]
    [InlineData("e^x", "^", "exp(a)")]
    [InlineData("x + z", "    ^", "z is for three dimensions")]
    [InlineData("e3x", "^^^", "e3x is for three dimensions")]
    [InlineData("cos(omgea*t)", "    ^^^^^", "Did you mean omega?")]
    [InlineData("cos(omegat)", "    ^^^^^^", "Did you mean omega*t?")]
    [InlineData("2*(x + sin(y)", "  ^", "never closed")]
    [InlineData("x + y)", "     ^", "closes nothing")]
    [InlineData("x * / y", "    ^", "must come before this")]
    [InlineData("x + ", "   ^", "ends too early")]
    [InlineData("x*1e999", "  ^^^^^", "too large")]
    [InlineData("", "^", "is empty")]
    public void A_slip_is_marked_and_given_its_remedy(string text, string mark, string remedy)
    {
        string[] lines = Link(text).Fault!.Message.Split('\n');

        Assert.Contains(remedy, lines[0]);
        Assert.Equal([$"    {text}", $"    {mark}"], lines[1..]);
    }

    [Fact]
    public void A_long_formula_is_shown_only_near_its_fault_and_without_control_characters()
    {
        string sum = string.Join('+', Enumerable.Repeat("x", 200));
        string[] lines = Link($"{sum}+\n\u001b+{sum}").Fault!.Message.Split('\n');

        Assert.Contains("U+001B", lines[0]);
        Assert.Matches(@"^    \.\.\.[x+]{44}  [x+]{44}\.\.\.$", lines[1]);
        Assert.Equal(new string(' ', 52) + "^", lines[2]);
    }

    [Theory]
    [InlineData("(", ")", 50, "nested 50 deep")]
    [InlineData("-", "", 9999, "10,000 characters")]
    [InlineData("x^", "", 1999, "2,000 operations")]
    [InlineData("", "+x", 1999, "2,000 operations")]
    public void A_formula_may_reach_each_limit_but_not_pass_it(string before, string after, int most, string limit)
    {
        LinkedFormula Repeated(int count) =>
            Link(string.Concat([.. Enumerable.Repeat(before, count), "x", .. Enumerable.Repeat(after, count)]));

        Assert.Null(Repeated(most).Fault);
        Assert.Contains(limit, Repeated(most + 1).Fault!.Message);
    }

    private static LinkedFormula Link(string text) =>
        new FormulaScope([new("omega", "parameters.omega", JobNode.Of(3))], dimensions: 2).Link(JobNode.Of(text), "key");

    private static string Identifier(string text) =>
        Link(text) is { Fault: null } linked ? linked.Expression.Identifier : throw new FormatException(text);

    private static double Value(string text)
    {
        LinkedFormula linked = Link(text);
        Assert.Null(linked.Fault);
        return new Formula(linked.Expression, [], "key", text).At(State.Of(T, new Vec3(X, Y, 0), Quat.Identity));
    }

    /// <summary>Prints an operation with no more brackets than it needs, and computes it in C#.</summary>
    private static Sample Combined(int kind, Sample a, Sample b, Sample c)
    {
        Sample Infix(string symbol, int binding, double value) =>
            new($"{a.Within(Math.Max(binding, Sum))} {symbol} {b.Within(binding + 1)}", binding, value);
        Sample Compared(string symbol, bool holds) => Infix(symbol, Comparison, holds ? 1 : 0);
        (double x, double y) = (a.Value, b.Value);
        Sample sample = kind switch
        {
            0 => Infix("+", Sum, x + y),
            1 => Infix("-", Sum, x - y),
            2 => Infix("*", Product, x * y),
            3 => Infix("/", Product, x / y),
            4 => Compared("<", x < y),
            5 => Compared("<=", x <= y),
            6 => Compared(">", x > y),
            7 => Compared(">=", x >= y),
            8 => Compared("==", x == y),
            9 => Compared("!=", x != y),
            10 => new($"-{a.Within(Sign)}", Sign, -x),
            11 => new($"{a.Within(Atom)}^2", Power, x * x),
            12 => new($"abs({a.Text})", Atom, Math.Abs(x)),
            13 => new($"floor({a.Text})", Atom, Math.Floor(x)),
            14 => new($"max({a.Text}, {b.Text}, {c.Text})", Atom, Math.Max(Math.Max(x, y), c.Value)),
            _ => new($"if({a.Text}, {b.Text}, {c.Text})", Atom, x != 0 ? y : c.Value),
        };
        return sample with { IsFinite = a.IsFinite && b.IsFinite && double.IsFinite(sample.Value) };
    }

    private sealed record Sample(string Text, int Binding, double Value, bool IsFinite = true)
    {
        public string Within(int binding) => Binding < binding ? $"({Text})" : Text;
    }
}
