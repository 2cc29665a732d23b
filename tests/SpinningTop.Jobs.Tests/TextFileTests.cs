using System.Text;
using CsCheck;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Tests;

public sealed class TextFileTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("spintop-test-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    [InlineData("latin1", false)]
    public void Every_encoding_and_line_end_gives_the_same_text(string name, bool marked)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        Gen.Select(Gen.String[Gen.Char["aZ09 {}\"\t\n/µöé"], 0, 40], Gen.OneOfConst("\n", "\r\n", "\r"))
            .Check(sample =>
            {
                string text = $"// {sample.Item1} Löwen\n";
                byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.Replace("\n", sample.Item2))];
                Assert.Equal(text, TextFile.Decode(bytes));
            });
    }

    [Fact]
    public void What_is_not_a_text_file_is_refused_for_its_true_reason()
    {
        string binary = Path.Combine(folder, "out.h5"),
            large = Path.Combine(folder, "large.json");
        File.WriteAllBytes(binary, [0x89, .. "HDF\r\n"u8, 0x1A, 0x0A, 0, 0, 0, 1]);
        File.WriteAllBytes(large, new byte[(1 << 20) + 1]);
        static string Refusal(string path) => Assert.Throws<BadInputException>(() => TextFile.Read(path, "job file", 1)).Message;

        Assert.Contains("binary file", Refusal(binary));
        Assert.Contains("at most 1 MB", Refusal(large));
        Assert.Contains("is a folder", Refusal(folder));
        Assert.Contains("no such job file", Refusal(Path.Combine(folder, "absent", "job.json")));
        Assert.Contains("not the name of a job file", Refusal(""));
    }
}
