using System.Diagnostics;
using System.Text;
using CsCheck;
using SpinningTop.Cli.Slurm;

namespace SpinningTop.Cli.Tests;

public sealed class QuotingTests
{
    private static readonly Gen<string> Text = Gen.String[
        Gen.Char["ab1f '\"\\$`!*?[]{},~#%;&|<>()=-\n\r\t\u0001\u007f\u0085ü→"],
        0,
        12
    ];

    [Fact]
    public void Bash_reads_a_word_back_as_the_same_text() =>
        Text.Array[40]
            .Check(
                texts =>
                {
                    string words = string.Join(' ', texts.Select(Quoting.Word));
                    using Process bash = Process.Start(
                        new ProcessStartInfo("bash", ["-c", $"printf '%s\\0' {words}"])
                        {
                            RedirectStandardOutput = true,
                            StandardOutputEncoding = Encoding.UTF8,
                        }
                    )!;

                    Assert.Equal([.. texts, ""], bash.StandardOutput.ReadToEnd().Split('\0'));
                    Assert.DoesNotContain(words, Quoting.IsControl);
                },
                cases: 25
            );

    [Theory]
    [InlineData("cpu,long", "cpu,long")]
    [InlineData("a #b", "\"a #b\"")]
    [InlineData("\"\\'", "\"\\\"\\\\'\"")]
    [InlineData("a\r\nb", "\"a??b\"")]
    public void A_directive_value_is_quoted_as_sbatch_reads_it(string text, string expected) =>
        Assert.Equal(expected, Quoting.DirectiveValue(text));
}
