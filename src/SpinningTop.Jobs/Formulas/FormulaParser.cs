using System.Globalization;
using Pidgin;
using SpinningTop.Jobs.Checks;
using static Pidgin.Parser;
using static Pidgin.Parser<char>;

namespace SpinningTop.Jobs.Formulas;

/// <summary>The grammar of formulas. Only this type uses the parser library, so a job without formulas never loads it.</summary>
internal static class FormulaParser
{
    private static readonly Parser<char, Term> Whole = Grammar();

    /// <exception cref="FormulaException">The text is no formula.</exception>
    public static Term Parse(string text)
    {
        CheckSize(text);
        Result<char, Term> result = Whole.Parse(text);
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

    private static Parser<char, Term> Grammar()
    {
        Parser<char, Term>? comparison = null;
        Parser<char, Term> inner = Rec(() => comparison!);
        Parser<char, Unit> digits = Token(char.IsAsciiDigit).SkipAtLeastOnce(),
            fraction = Try(Char('.').Then(digits)),
            exponent = Try(OneOf("eE").Then(OneOf("+-").Optional()).Then(digits)),
            mantissa = digits.Before(fraction.Or(Char('.').IgnoreResult()).Optional()).Or(fraction);
        Parser<char, Term> number = Word(mantissa.Before(exponent.Optional()))
            .Select(word => word with { Number = double.Parse(word.Symbol, CultureInfo.InvariantCulture) });
        Parser<char, Term> nameOrCall = Map(
            (name, arguments) => arguments.HasValue ? name with { Arguments = [.. arguments.Value] } : name,
            Word(Token(Vocabulary.StartsName).Then(Token(Vocabulary.ContinuesName).SkipMany())),
            inner.Separated(Symbol(",")).Between(Symbol("("), Symbol(")")).Optional()
        );
        Parser<char, Term> atom = OneOf(number, nameOrCall, inner.Between(Symbol("("), Symbol(")")));
        Parser<char, Term> power = Map((signs, term) => new Signed([.. signs], term), Symbol("+", "-").Many(), atom)
            .SeparatedAtLeastOnce(Symbol("^", "**"))
            .Select(Tower);
        Parser<char, Term> sum = Chain(Chain(power, Symbol("*", "/"), FromLeft), Symbol("+", "-"), FromLeft);
        comparison = Chain(sum, Symbol("<=", ">=", "==", "!=", "<", ">"), Compared);
        return SkipWhitespaces.Then(comparison).Before(End);
    }

    /// <summary>What a parser matches, with its place. Spaces after it are skipped.</summary>
    private static Parser<char, Term> Word(Parser<char, Unit> letters) =>
        Map((at, word) => new Term(at, word), CurrentOffset, letters.Slice((span, _) => span.ToString())).Before(SkipWhitespaces);

    private static Parser<char, Term> Symbol(params string[] symbols) =>
        Word(OneOf(symbols.Select(symbol => Try(String(symbol)))).IgnoreResult());

    /// <summary>Operands with operators between them. Each link is an operator that so far has only its right operand.</summary>
    private static Parser<char, Term> Chain(
        Parser<char, Term> operand,
        Parser<char, Term> symbol,
        Func<Term, IEnumerable<Term>, Term> join
    ) => Map(join, operand, Map((link, right) => link with { Arguments = [right] }, symbol, operand).Many());

    private static Term FromLeft(Term first, IEnumerable<Term> links) =>
        links.Aggregate(first, (left, link) => link with { Arguments = [left, link.Arguments![0]] });

    private static Term Compared(Term first, IEnumerable<Term> links) =>
        links.ElementAtOrDefault(1) is { } second
            ? throw second.Fault("comparisons cannot be chained. For a < b < c, write (a < b)*(b < c).")
            : FromLeft(first, links);

    /// <summary>−a^−b^c is −(a^(−(b^c))). The sign of a number becomes part of it.</summary>
    private static Term Tower(IEnumerable<Signed> levels)
    {
        Term? above = null;
        foreach ((Term[] signs, Term term) in levels.Reverse())
        {
            above = above is null ? term : new Term(term.At, "^", [term, above]);
            if (signs.Count(sign => sign.Symbol == "-") % 2 == 1)
            {
                above = above.Number is { } number ? above with { Number = 0 - number } : new Term(signs[0].At, "-", [above]);
            }
        }

        return above!;
    }

    private sealed record Signed(Term[] Signs, Term Term);
}
