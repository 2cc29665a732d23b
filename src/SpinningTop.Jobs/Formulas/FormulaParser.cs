using System.Globalization;
using Pidgin;
using SpinningTop.Jobs.Checks;
using static Pidgin.Parser;
using Letters = Pidgin.Parser<char>;

namespace SpinningTop.Jobs.Formulas;

/// <summary>The grammar of formulas. Only this type uses the parser library, so a job without formulas never loads it.</summary>
internal static class FormulaParser
{
    private static readonly Parser<char, Syntax> Whole = Grammar();

    /// <exception cref="FormulaException">The text is no formula.</exception>
    public static Syntax Parse(string text)
    {
        CheckSize(text);
        Result<char, Syntax> result = Whole.Parse(text);
        return result.Success ? result.Value : throw SyntaxAdvice.At(text, result.Error!.ErrorOffset);
    }

    /// <summary>Only brackets make the parser recurse, so this also bounds its stack.</summary>
    private static void CheckSize(string text)
    {
        if (text.Length > JobLimits.FormulaLength)
        {
            throw new FormulaException(
                $"a formula may have {JobLimits.FormulaLength:N0} characters, but this has {text.Length:N0}. "
                    + "Name its parts under parameters.",
                JobLimits.FormulaLength
            );
        }

        for (int at = 0, depth = 0; at < text.Length; at++)
        {
            depth += (text[at] == '(' ? 1 : 0) - (text[at] == ')' ? 1 : 0);
            if (depth > JobLimits.FormulaDepth)
            {
                throw new FormulaException(
                    $"brackets may be nested {JobLimits.FormulaDepth} deep. Name the inner parts under parameters.",
                    at
                );
            }
        }
    }

    private static Parser<char, Syntax> Grammar()
    {
        Parser<char, Syntax>? comparison = null;
        Parser<char, Syntax> inner = Rec(() => comparison!);
        Parser<char, Unit> digits = Letters.Token(char.IsAsciiDigit).SkipAtLeastOnce(),
            fraction = Try(Char('.').Then(digits)),
            exponent = Try(OneOf("eE").Then(OneOf("+-").Optional()).Then(digits)),
            mantissa = digits.Before(fraction.Or(Char('.').IgnoreResult()).Optional()).Or(fraction);
        Parser<char, Syntax> number = Word(mantissa.Before(exponent.Optional()))
            .Select(word => word with { Number = double.Parse(word.Symbol, CultureInfo.InvariantCulture) });
        Parser<char, Syntax> nameOrCall = Map(
            (name, arguments) => arguments.HasValue ? name with { Arguments = [.. arguments.Value] } : name,
            Word(Letters.Token(Vocabulary.StartsName).Then(Letters.Token(Vocabulary.ContinuesName).SkipMany())),
            inner.Separated(Symbol(",")).Between(Symbol("("), Symbol(")")).Optional()
        );
        Parser<char, Syntax> atom = OneOf(number, nameOrCall, inner.Between(Symbol("("), Symbol(")")));
        Parser<char, Syntax> power = Map((signs, node) => new Signed([.. signs], node), Symbol("+", "-").Many(), atom)
            .SeparatedAtLeastOnce(Symbol("^", "**"))
            .Select(Tower);
        Parser<char, Syntax> sum = Chain(Chain(power, Symbol("*", "/"), FromLeft), Symbol("+", "-"), FromLeft);
        comparison = Chain(sum, Symbol("<=", ">=", "==", "!=", "<", ">"), Compared);
        return SkipWhitespaces.Then(comparison).Before(Letters.End);
    }

    /// <summary>What a parser matches, with its place. Spaces after it are skipped.</summary>
    private static Parser<char, Syntax> Word(Parser<char, Unit> letters) =>
        Map((at, word) => new Syntax(at, word), Letters.CurrentOffset, letters.Slice((span, _) => span.ToString()))
            .Before(SkipWhitespaces);

    private static Parser<char, Syntax> Symbol(params string[] symbols) =>
        Word(OneOf(symbols.Select(symbol => Try(String(symbol)))).IgnoreResult());

    /// <summary>Operands with operators between them. Each link is an operator that so far has only its right operand.</summary>
    private static Parser<char, Syntax> Chain(
        Parser<char, Syntax> operand,
        Parser<char, Syntax> symbol,
        Func<Syntax, IEnumerable<Syntax>, Syntax> join
    ) => Map(join, operand, Map((link, right) => link with { Arguments = [right] }, symbol, operand).Many());

    private static Syntax FromLeft(Syntax first, IEnumerable<Syntax> links) =>
        links.Aggregate(first, (left, link) => link with { Arguments = [left, link.Arguments![0]] });

    private static Syntax Compared(Syntax first, IEnumerable<Syntax> links) =>
        links.ElementAtOrDefault(1) is { } second
            ? throw second.Fault("comparisons cannot be chained. For a < b < c, write (a < b)*(b < c).")
            : FromLeft(first, links);

    /// <summary>−a^−b^c is −(a^(−(b^c))). The sign of a number becomes part of it.</summary>
    private static Syntax Tower(IEnumerable<Signed> levels)
    {
        Syntax? above = null;
        foreach ((Syntax[] signs, Syntax node) in levels.Reverse())
        {
            above = above is null ? node : new Syntax(node.At, "^", [node, above]);
            if (signs.Count(sign => sign.Symbol == "-") % 2 == 1)
            {
                above = above.Number is { } number ? above with { Number = 0 - number } : new Syntax(signs[0].At, "-", [above]);
            }
        }

        return above!;
    }

    private sealed record Signed(Syntax[] Signs, Syntax Syntax);
}
