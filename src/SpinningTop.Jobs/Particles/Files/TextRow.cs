using System.Globalization;
using System.Text.RegularExpressions;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>A line of a file, cut into fields.</summary>
internal sealed partial class TextRow
{
    private readonly double?[] values;

    /// <param name="line">From 1.</param>
    /// <param name="text">As it stands in the file.</param>
    /// <param name="fields">Without the separators.</param>
    public TextRow(int line, string text, string[] fields)
    {
        (Line, Text, Fields) = (line, text, fields);
        values = Array.ConvertAll(fields, Parse);
        Numbers = [.. values.OfType<double>()];
    }

    public int Line { get; }

    public string Text { get; }

    public string[] Fields { get; }

    /// <summary>The fields that are numbers.</summary>
    public double[] Numbers { get; }

    /// <summary>The numbers before the first word, as in "20.  Temperature".</summary>
    public double[] Leading => Numbers[..values.TakeWhile(value => value is not null).Count()];

    /// <summary>The lines of a text whose fields are separated by blanks, but for those that are empty.</summary>
    public static IEnumerable<TextRow> Words(string text) => text.Split('\n')
        .Select((line, index) => new TextRow(index + 1, line, line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))
        .Where(row => row.Fields.Length > 0);

    /// <summary>A finite number as any program writes it: 1.5e-3, 1,5E-03, 1.5D-3, or Fortran's 1.5-103. Otherwise null.</summary>
    public static double? Parse(string field)
    {
        string plain = field.Replace('−', '-').Replace(',', '.').Replace('D', 'E').Replace('d', 'E');
        return double.TryParse(BareExponent().Replace(plain, "$1E$2"), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number) ? number : null;
    }

    /// <exception cref="BadInputException">The field is missing or no number.</exception>
    public double Number(int column) => column >= Fields.Length || Fields[column].Length == 0
        ? throw Fault($"column {column + 1} needs a number, but has nothing.")
        : values[column] ?? throw Fault($"column {column + 1} needs a finite number, but has '{Spelling.Excerpt(Fields[column])}'.");

    public BadInputException Fault(string message) => new($"line {Line}: {message}");

    [GeneratedRegex(@"^([+-]?[0-9]*\.[0-9]+)([+-][0-9]{3})$")]
    private static partial Regex BareExponent();
}
