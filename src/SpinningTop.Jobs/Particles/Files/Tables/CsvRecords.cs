using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Particles.Files.Tables;

/// <summary>Cuts text into cells by the rules of CSV, where a cell in quotes may hold separators, quotes and line ends.</summary>
internal static class CsvRecords
{
    /// <summary>Each record with the number of its first line, from 1, and its text.</summary>
    /// <exception cref="BadInputException">A quote swallows rows of numbers.</exception>
    public static IEnumerable<(int Line, string Text, string[] Cells)> Of(string text, char separator)
    {
        using var parser = new CsvParser(
            new StringReader(text),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = $"{separator}",
                IgnoreBlankLines = false,
                TrimOptions = TrimOptions.Trim,

                // An inch sign in a name is harmless, and one in a number is refused as no number.
                BadDataFound = null,
            }
        );
        for (int line = 1; parser.Read(); line += parser.RawRecord.AsSpan().Count('\n'))
        {
            string[] cells = parser.Record ?? [];
            if (Array.Exists(cells, cell => cell.Contains('\n') && cell.Split('\n', separator).Count(Cell.IsNumeric) >= 3))
            {
                throw new BadInputException($"line {line}: a quote is not closed, so rows of numbers would be taken for text.");
            }

            yield return (line, parser.RawRecord.TrimEnd('\n'), cells);
        }
    }
}
