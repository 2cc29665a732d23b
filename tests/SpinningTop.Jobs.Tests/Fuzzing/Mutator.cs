using System.Text;
using System.Text.RegularExpressions;

namespace SpinningTop.Jobs.Tests.Fuzzing;

/// <summary>Damages a file in a few places: by its bytes, its words and its lines.</summary>
internal sealed partial class Mutator(Random random, IReadOnlyList<byte[]> others)
{
    private static readonly string[] Numbers =
    [
        "0",
        "-0",
        "-1",
        "1",
        "2",
        "3",
        "7",
        "0.5",
        "1e-9",
        "1e9",
        "1e-160",
        "1e160",
        "1e308",
        "-1e308",
        "5e-324",
        "1e999",
        "NaN",
        "inf",
        "2147483647",
        "2147483648",
        "-2147483648",
        "4294967295",
        "9223372036854775807",
        "99999999999999999999",
        "1,5",
        "null",
        "[]",
        "{}",
    ];

    private static readonly string[] Marks =
    [
        "\n",
        "\r",
        "\t",
        " ",
        ",",
        ";",
        "\"",
        "'",
        "#",
        "%",
        "!",
        "//",
        "/*",
        "\\",
        "\\\n",
        "[",
        "]",
        "{",
        "}",
        "(",
        ":",
        "-",
        ".",
        "e",
        "\0",
        "\u00FF\u00FE",
        "\u00C2\u00A0",
        "\\ud800",
        "#N/A",
        "x",
        "radius",
        "(nm)",
        "END\n",
        "\u00FF\u00FF\u00FF\u007F",
    ];

    /// <summary>Latin-1 has a letter for each byte, so binary files pass through it unchanged.</summary>
    public byte[] Damage(byte[] sample)
    {
        string text = Encoding.Latin1.GetString(sample);
        for (int changes = 1 + random.Next(1 + random.Next(5)); changes > 0 && text.Length > 0; changes--)
        {
            text = Change(text);
        }

        return Encoding.Latin1.GetBytes(text);
    }

    private string Change(string text)
    {
        int at = random.Next(text.Length),
            end = Math.Min(text.Length, at + 1 + random.Next(12));
        string other = Encoding.Latin1.GetString(Pick(others));
        return random.Next(14) switch
        {
            0 => $"{text[..at]}{(char)random.Next(256)}{text[(at + 1)..]}",
            1 => text[..at] + text[end..],
            2 => text[..at],
            3 => text.Insert(at, Pick(Marks)),
            4 => text.Insert(at, string.Concat(Enumerable.Repeat(text[at..end], random.Next(1, 300)))),
            5 => Replace(text, Word(), _ => Any(other, Word())),
            6 => Replace(text, Line(), _ => ""),
            7 => Replace(text, Line(), line => line + Any(random.Next(2) == 0 ? text : other, Line())),
            8 => text.Replace(Any(text, Number()), Pick(Numbers)),
            9 => Replace(text, Number(), _ => Any(text, Number())),
            10 => Replace(text, Number(), number => $"{number}e{random.Next(-200, 200)}"),
            _ => Replace(text, Number(), _ => Pick(Numbers)),
        };
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private string Any(string text, Regex part) => part.Matches(text) is { Count: > 0 } matches ? Pick(matches).Value : "0";

    private string Replace(string text, Regex part, Func<string, string> change) =>
        part.Matches(text) is { Count: > 0 } matches && Pick(matches) is var match
            ? text[..match.Index] + change(match.Value) + text[(match.Index + match.Length)..]
            : text;

    [GeneratedRegex(@"-?[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex("[A-Za-z_]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^.*\n", RegexOptions.Multiline)]
    private static partial Regex Line();
}
