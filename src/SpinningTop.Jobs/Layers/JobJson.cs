using System.Text;
using System.Text.Json;
using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Formulas;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Layers;

/// <summary>Parses JSON with comments and trailing commas, keeping each value's line and each number's digits.</summary>
internal sealed class JobJson
{
    private const int MostBareWords = 100;

    private readonly byte[] text;
    private readonly bool isLimited;
    private readonly List<Diagnostic> faults = [];
    private Origin origin;
    private int counted;
    private int values;

    private JobJson(byte[] text, Origin origin, bool isLimited) =>
        (this.text, this.origin, this.isLimited) = (text, origin, isLimited);

    /// <param name="json">The text, with "\n" for line ends.</param>
    /// <param name="origin">Its start. Lines are counted only if this has one.</param>
    /// <param name="faults">Receives the faults that leave the rest readable, such as a repeated key.</param>
    /// <param name="isLimited">False for a resolved job, which may hold the contents of other files.</param>
    /// <exception cref="BadInputException">The text is not JSON, or too large.</exception>
    public static JobNode Parse(string json, Origin origin, List<Diagnostic> faults, bool isLimited = true)
    {
        byte[] text = Encoding.UTF8.GetBytes(json);
        for (int attempt = 0; ; attempt++)
        {
            var parser = new JobJson(text, origin, isLimited);
            try
            {
                JobNode root = parser.Document();
                faults.AddRange(parser.faults);
                return root;
            }
            catch (JsonException failure)
            {
                int offset = OffsetOf(text, failure);
                text = (attempt < MostBareWords ? WithNonFiniteQuoted(text, offset) : null)
                    ?? throw new BadInputException(Explain(text, offset, failure, origin));
            }
        }
    }

    private static int OffsetOf(byte[] text, JsonException failure)
    {
        int start = 0;
        for (long line = 0; line < failure.LineNumber; line++)
        {
            start += text.AsSpan(start).IndexOf((byte)'\n') + 1;
        }

        return (int)Math.Min(text.Length, start + (failure.BytePositionInLine ?? 0));
    }

    /// <summary>
    /// Python writes NaN and Infinity without quotes. Quoted, they are refused by key along with every other fault.
    /// </summary>
    private static byte[]? WithNonFiniteQuoted(byte[] text, int offset)
    {
        int start = offset,
            end = offset;
        while (start > 0 && (char.IsAsciiLetter((char)text[start - 1]) || text[start - 1] == '-'))
        {
            start--;
        }

        while (end < text.Length && char.IsAsciiLetter((char)text[end]))
        {
            end++;
        }

        bool isQuoted = start > 0 && text[start - 1] == '"';
        return
            !isQuoted
            && Encoding.ASCII.GetString(text, start, end - start).TrimStart('-').ToLowerInvariant()
                is "nan"
                    or "inf"
                    or "infinity"
            ? [.. text.AsSpan(0, start), (byte)'"', .. text.AsSpan(start, end - start), (byte)'"', .. text.AsSpan(end)]
            : null;
    }

    private static string Explain(byte[] text, int offset, JsonException failure, Origin origin)
    {
        string rest = Encoding.UTF8.GetString(text.AsSpan(offset, Math.Min(text.Length - offset, 40)));
        string before = Encoding.UTF8.GetString(text.AsSpan(Math.Max(0, offset - 20)..offset));
        string reason = rest.TrimStart(' ', '\t', '\n') switch
        {
            "" when text.AsSpan().IndexOfAny("{["u8) < 0 => "it holds no job, which is a section in braces: { ... }.",
            "" => "the text ends too early: a bracket, a quote or a comment is not closed.",
            ['\'' or '“' or '”' or '„' or '‘' or '’', ..] => "keys and words need straight double quotes.",
            ['#', ..] => "a comment starts with //.",
            ['`', ..] => "remove the lines of ``` that were copied with the job.",
            [> '\u007F' and < '\u00A0', ..] => "the file is in a regional code page; save it as UTF-8.",
            [> '\u007F' and var letter, ..] =>
                $"the character U+{(int)letter:X4} cannot stand here; retype it as a plain space or minus sign.",
            _ when failure.Message.Contains("invalid after a value") => "a comma or a closing bracket is missing before this.",
            _ when failure.Message.Contains("invalid start of a property name") && char.IsAsciiDigit(rest[0]) =>
                "decimals take a point, not a comma.",
            _ => failure.Message.Split(" LineNumber:")[0] is var message && message.Length <= 160
                ? message
                : "a word needs double quotes.",
        };
        string near = Spelling.Excerpt((before.Split('\n')[^1] + rest.Split('\n')[0]).Trim());
        Origin place = origin.Line > 0 ? origin with { Line = (int)(failure.LineNumber ?? 0) + 1 } : origin;
        return $"{place}: not valid JSON{(near.Length > 0 ? $" near `{near}`" : "")}: {reason}";
    }

    private JobNode Document()
    {
        var reader = new Utf8JsonReader(
            text,
            new()
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = 16,
            }
        );
        if (!reader.Read())
        {
            throw new JsonException();
        }

        JobNode root = Value(ref reader, "");
        reader.Read();
        return root;
    }

    private JobNode Value(ref Utf8JsonReader reader, string path)
    {
        Origin place = Place(ref reader);
        if (++values > JobLimits.ValuesInFile && isLimited)
        {
            throw new BadInputException($"{place}: a job may hold at most {JobLimits.ValuesInFile:N0} values.");
        }

        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                return Section(ref reader, path, place);
            case JsonTokenType.StartArray:
                var list = new JobNode(NodeKind.List, place);
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    list.Add(Value(ref reader, reader.TokenType == JsonTokenType.StartObject ? $"{path}{list.Count}." : path));
                }

                return list;
            case JsonTokenType.Null:
                return new JobNode(NodeKind.Null, place);
            case JsonTokenType.String:
                return JobNode.Of(Text(ref reader), place);
            default:
                return JobNode.Bare(Encoding.UTF8.GetString(reader.ValueSpan), place);
        }
    }

    private JobNode Section(ref Utf8JsonReader reader, string path, Origin place)
    {
        var section = new JobNode(NodeKind.Section, place);
        for (int keys = 1; reader.Read() && reader.TokenType != JsonTokenType.EndObject; keys++)
        {
            if (keys > JobLimits.KeysInFile)
            {
                throw new BadInputException($"{place}: a job may hold at most {JobLimits.KeysInFile:N0} keys.");
            }

            string key = Text(ref reader),
                keyPath = path + Spelling.Excerpt(key);
            reader.Read();
            JobNode value = Value(ref reader, $"{keyPath}.");
            if (key.Length == 0 || key.Contains(':') || key.Contains('.'))
            {
                faults.Add(
                    new Diagnostic(keyPath, "a key is one word; in a file, write a.b as \"a\": { \"b\": ... }.", value.Origin)
                );
            }
            else if (section.Holds(key))
            {
                string message =
                    section.Keys.Contains(key) || !path.EndsWith($"{ParameterReader.Key}.", StringComparison.OrdinalIgnoreCase)
                        ? "is given twice; keep one. Keys ignore letter case."
                        : "differs only in case from another parameter. Keys ignore letter case, so rename one.";
                faults.Add(new Diagnostic(keyPath, message, value.Origin));
            }
            else
            {
                section.Set(key, value);
            }
        }

        return section;
    }

    private string Text(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw new BadInputException($"{Place(ref reader)}: not valid JSON: a \\u escape is half of a character.");
        }
    }

    private Origin Place(ref Utf8JsonReader reader)
    {
        int start = (int)reader.TokenStartIndex,
            lines = text.AsSpan(counted, start - counted).Count((byte)'\n');
        counted = start;
        return origin = lines > 0 && origin.Line > 0 ? origin with { Line = origin.Line + lines } : origin;
    }
}
