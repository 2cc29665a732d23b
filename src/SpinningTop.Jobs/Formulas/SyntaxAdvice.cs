using SpinningTop.Jobs.Reading;

namespace SpinningTop.Jobs.Formulas;

/// <summary>Says what to write instead, where the parser stopped. Most slips are habits from paper or other languages.</summary>
internal static class SyntaxAdvice
{
    private const string Logic = "for \"and\" multiply two comparisons, as in (x > 0)*(y > 0). For \"or\" take their max.";

    public static FormulaException At(string text, int at)
    {
        string before = text[..at].TrimEnd(),
            rest = text[at..],
            next = string.Concat(rest.TakeWhile(Vocabulary.ContinuesName));
        return rest.Length > 0 ? new(OfSymbol(before, rest) ?? OfOrder(before, rest, next), at, next.Length)
            : before.Length == 0 ? new("is empty; give a number or a formula.", 0)
            : EndsValue(before) && OpenBracket(text) is >= 0 and int open ? new("this bracket is never closed.", open)
            : new("the formula ends too early: a number or a name must follow.", before.Length);
    }

    /// <summary>For a character that formulas do not have, or not in this role.</summary>
    private static string? OfSymbol(string before, string rest) =>
        rest[0] switch
        {
            'π' => "write pi.",
            '−' or '–' or '—' or '‐' or '‑' => "this is a dash; retype it as the plain minus sign, -.",
            '×' or '·' or '⋅' or '∗' or '∙' => "multiply with *.",
            '÷' or '∕' or '⁄' => "divide with /.",
            '²' or '³' or '¹' or (>= '⁰' and <= '⁻') => "write a power with ^, as in x^2.",
            '√' => "write sqrt(...).",
            '°' => "angles are in radians. For 30°, write 30*pi/180.",
            '&' or '∧' or '∨' => Logic,
            '|' => rest.StartsWith("||", StringComparison.Ordinal) ? Logic : "for |x|, write abs(x).",
            '≤' or '≥' or '≠' or '!' or '~' => "the comparisons are <, <=, >, >=, == and !=.",
            '=' => "to compare, write ==, <= or >=. A formula has no left side such as \"U =\".",
            '%' => "for a remainder write mod(a, b), and for 5% write 0.05.",
            '?' or ':' => "for a choice, write if(condition, a, b).",
            '[' or ']' or '{' or '}' => "a formula has only round brackets. A vector is a list of formulas: [\"a\", \"b\"].",
            '\\' or '$' => "a formula is plain text, such as a*sin(x)/2, with no \\ or $.",
            '.' when Vocabulary.IsName(LastWord(before)) && rest is [_, var letter, ..] && char.IsAsciiLetter(letter) =>
                $"names have no prefix; leave out \"{Spelling.Excerpt(LastWord(before))}.\".",
            '.' => "a point belongs only in a number, as in 1.5.",
            ',' when before is [.., >= '0' and <= '9'] && rest is [_, >= '0' and <= '9', ..] =>
                "must be a number or a formula. Decimals take a point, and a list takes brackets.",
            ',' when EndsValue(before) => "a comma only separates a function's arguments. A vector is a list: [\"a\", \"b\"].",
            > '~' when char.IsLetter(rest[0]) => "names take only the letters a to z. Spell this one out, as in omega.",
            var other when !Vocabulary.ContinuesName(other) && !"+-*/^<>(),".Contains(other) =>
                $"the character U+{(int)other:X4} cannot stand in a formula.",
            _ => null,
        };

    /// <summary>For parts that are fine in themselves.</summary>
    private static string OfOrder(string before, string rest, string next)
    {
        string last = LastWord(before),
            raised = LastWord(before[..^last.Length].TrimEnd('^', '*'));
        return rest[0] == ')' && OpenBracket(before) < 0 ? "this bracket closes nothing."
            : !EndsValue(before) ? "a number, a name or a bracket must come before this."
            : next is "and" or "or" ? Logic
            : next is "if" && !rest.StartsWith("if(", StringComparison.Ordinal) ? "for a choice, write if(condition, a, b)."
            : Vocabulary.Function(last) is not null ? $"a function needs brackets, as in {last}(x)."
            : Vocabulary.Function(raised) is not null ? $"the power comes after the brackets, as in {raised}(x)^2."
            : last is [>= '0' and <= '9', ..] && Vocabulary.IsName(next)
                ? "an operator is missing before this. Write a product with *, as in 2*x, and a number without its unit."
            : "an operator is missing before this. Write a product with *.";
    }

    private static bool EndsValue(string text) =>
        text is [.., var last] && (Vocabulary.ContinuesName(last) || last is ')' or '.');

    private static string LastWord(string text) => text[^text.Reverse().TakeWhile(Vocabulary.ContinuesName).Count()..];

    /// <summary>The place of the last bracket that is still open, or −1.</summary>
    private static int OpenBracket(string text)
    {
        int at = text.Length - 1;
        for (int closed = 0; at >= 0 && (text[at] != '(' || closed > 0); at--)
        {
            closed += (text[at] == ')' ? 1 : 0) - (text[at] == '(' ? 1 : 0);
        }

        return at;
    }
}
