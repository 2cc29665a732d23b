using System.Globalization;
using System.Text.RegularExpressions;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>A line of a file, cut into fields.</summary>
internal sealed partial class TextRow
{
    /// <summary>A longer line is no row of any format, and its fields would take many times its size.</summary>
    private const int LongestLine = 1_000_000;

    private readonly double?[] values;

    /// <param name="line">From 1.</param>
    /// <param name="text">As it stands in the file.</param>
    /// <param name="fields">Without the separators.</param>
    public TextRow(int line, string text, string[] fields)
    {
        (Line, Text, Fields) = (line, text, fields);
        values = Array.ConvertAll(fields, Parse);
        Numbers = [.. values.Where(value => value is not null).Select(value => value!.Value)];
        Filled = Array.FindLastIndex(fields, field => field.Length > 0) + 1;
    }

    public int Line { get; }

    public string Text { get; }

    public string[] Fields { get; }

    /// <summary>How many fields there are without the empty ones at the end.</summary>
    public int Filled { get; }

    /// <summary>The fields that are numbers.</summary>
    public double[] Numbers { get; }

    /// <summary>The numbers before the first word, as in "20.  Temperature".</summary>
    public double[] Leading => Numbers[..values.TakeWhile(value => value is not null).Count()];

    /// <summary>The lines of a text whose fields are separated by blanks, but for those that are empty.</summary>
    /// <exception cref="BadInputException">A line is far too long.</exception>
    public static IEnumerable<TextRow> Words(string text)
    {
        using var reader = new StringReader(text);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            if (line.Length > LongestLine)
            {
                throw new BadInputException($"line {number}: a line may have at most {LongestLine:N0} characters.");
            }

            if (!string.IsNullOrWhiteSpace(line))
            {
                yield return new TextRow(number, line, line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            }
        }
    }

    /// <summary>The number of the line that holds a place in a text.</summary>
    public static int LineAt(string text, int index) => text.AsSpan(0, index).Count('\n') + 1;

    /// <summary>The number of the last line that is not empty.</summary>
    public static int LastLine(string text) => LineAt(text, text.AsSpan().TrimEnd().Length);

    /// <summary>
    /// A finite number as any program writes it: 1.5e-3, 1,5E-03, 1.5D-3, or Fortran's 1.5-103. Otherwise null.
    /// </summary>
    public static double? Parse(string field)
    {
        static double? Finite(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
                ? number
                : null;
        string Plain() => field.Replace('−', '-').Replace(',', '.').Replace('D', 'E').Replace('d', 'E');
        return Finite(field)
            ?? (field.AsSpan().ContainsAnyInRange('0', '9') ? Finite(BareExponent().Replace(Plain(), "$1E$2")) : null);
    }

    /// <exception cref="BadInputException">The field is missing or no number.</exception>
    public double Number(int column) =>
        column >= Fields.Length || Fields[column].Length == 0
            ? throw Fault($"column {column + 1} needs a number, but has nothing.")
            : values[column]
                ?? throw Fault($"column {column + 1} needs a finite number, but has '{Spelling.Excerpt(Fields[column])}'.");

    public BadInputException Fault(string message) => new($"line {Line}: {message}");

    [GeneratedRegex(@"^([+-]?[0-9]*\.[0-9]+)([+-][0-9]{3})$")]
    private static partial Regex BareExponent();
}
