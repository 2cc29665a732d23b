using System.Buffers;
using System.Globalization;

namespace SpinningTop.Storage.Export;

/// <summary>Comma-separated cells, quoted as in RFC 4180, that a spreadsheet will not run as formulas.</summary>
internal sealed class CsvWriter(Stream stream) : IDisposable
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");
    private readonly StreamWriter writer = new(stream, leaveOpen: true);
    private bool isInRow;

    public long Rows { get; private set; }

    public void Text(string text)
    {
        Separate();
        string inert = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;
        writer.Write(inert.AsSpan().ContainsAny(NeedQuotes) ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert);
    }

    /// <summary>Each with the fewest digits that read back to the same bits. NaN is an empty cell.</summary>
    public void Numbers(ReadOnlySpan<double> numbers)
    {
        Span<char> digits = stackalloc char[32];
        foreach (double number in numbers)
        {
            Separate();
            if (double.IsFinite(number) && number.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture))
            {
                writer.Write(digits[..length]);
            }
        }
    }

    public void EndRow()
    {
        writer.Write('\n');
        isInRow = false;
        Rows++;
    }

    public void Dispose() => writer.Dispose();

    private void Separate()
    {
        if (isInRow)
        {
            writer.Write(',');
        }

        isInRow = true;
    }
}
