using System.Text;
using CsCheck;
using SpinningTop.Storage.Export;

namespace SpinningTop.Storage.Tests;

public sealed class TextTests
{
    [Theory]
    [InlineData(1.23456, 0.0123, "1.235 ± 0.012")]
    [InlineData(1.23456, 0.0999, "1.23 ± 0.10")]
    [InlineData(-0.0001, 0.052, "0.000 ± 0.052")]
    [InlineData(4321.7, 23.4, "4322 ± 23")]
    [InlineData(43217, 234, "(4.322 ± 0.023)e4")]
    [InlineData(-1.234e-7, 4.5e-9, "(-1.234 ± 0.045)e-7")]
    [InlineData(2.5, 1e-17, "2.5 ± 1e-17")]
    [InlineData(1.2345678e-7, 0, "1.23457e-7")]
    [InlineData(-0.0, double.NaN, "0")]
    public void A_value_is_printed_to_the_place_of_its_error(double value, double error, string text) =>
        Assert.Equal(text, NumberText.WithError(value, error));

    [Theory]
    [InlineData("force", "force")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @x", "' @x")]
    [InlineData("-a,\"b\"\n", "\"'-a,\"\"b\"\"\n\"")]
    public void Text_in_a_cell_stays_text(string text, string cell) => Assert.Equal(cell, Written(csv => csv.Text(text)));

    [Fact]
    public void Numbers_in_cells_keep_their_bits_and_nan_is_empty() =>
        Gen
            .Double.Where(double.IsFinite)
            .Check(number =>
            {
                string[] cells = Written(csv => csv.Numbers([double.NaN, number])).Split(',');
                Assert.Equal(("", number), (cells[0], double.Parse(cells[1])));
            });

    private static string Written(Action<CsvWriter> write)
    {
        var bytes = new MemoryStream();
        using (var csv = new CsvWriter(bytes))
        {
            write(csv);
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }
}
