using CsCheck;

namespace SpinningTop.Cluster.Tests;

public sealed class OptionTextTests
{
    private static readonly Gen<string> Scribbles = Gen.String[Gen.Char["0123456789999-:/ +."], 0, 24];

    [Theory]
    [InlineData("00:00:01", 1)]
    [InlineData("1:02:03", 3723)]
    [InlineData("48:00:00", 172_800)]
    [InlineData("2-03:04:05", 183_845)]
    public void A_time_is_read_as_Slurm_reads_it(string text, int seconds) =>
        Assert.Equal(TimeSpan.FromSeconds(seconds), WallTime.TryParse(text));

    [Theory]
    [InlineData("30")]
    [InlineData("1:30")]
    [InlineData("00:60:00")]
    [InlineData("-00:00:05")]
    [InlineData("1-2-00:00:00")]
    [InlineData("99999999999:00:00")]
    public void An_ambiguous_or_impossible_time_is_refused(string text) => Assert.Null(WallTime.TryParse(text));

    [Fact]
    public void A_time_reads_back_as_it_was_written() =>
        Gen.Int[0, 100_000_000]
            .Check(seconds => Assert.Equal(TimeSpan.FromSeconds(seconds), WallTime.TryParse(WallTime.Format(seconds))));

    [Fact]
    public void Only_parts_that_exist_are_read() =>
        Gen.Select(Gen.Int[-3, 9], Gen.Int[-3, 9])
            .Check(pair =>
                Assert.Equal(
                    pair.Item1 >= 0 && pair.Item1 < pair.Item2 ? new Part(pair.Item1, pair.Item2) : null,
                    Part.TryParse($"{pair.Item1}/{pair.Item2}")
                )
            );

    [Fact]
    public void No_text_gives_a_negative_time_or_a_part_outside_its_array() =>
        Scribbles.Check(
            text =>
                Assert.False(
                    WallTime.TryParse(text) < TimeSpan.Zero
                        || (Part.TryParse(text) is { } part && (part.Index < 0 || part.Index >= part.Count))
                ),
            cases: 5000
        );
}
