using CsCheck;
using SpinningTop.Physics;

namespace SpinningTop.Storage.Tests;

public sealed class ResultWriterTests
{
    [Theory]
    [InlineData(Scratch.Grid, 3)]
    [InlineData(Scratch.Grid, 700)]
    [InlineData("", 3)]
    [InlineData("""  "ensemble": { "keep": 0 } """, 3)]
    [InlineData("""  "sweep": [{ "parameter": "fluid.temperature", "values": [0.1, 0.2] }] """, 6000)]
    public void Points_written_in_any_order_read_back(string keys, int samples)
    {
        using var scratch = new Scratch(keys, samples);
        Gen.Shuffle(Enumerable.Range(0, (int)scratch.Job.PointCount).ToArray())
            .Check(
                order =>
                {
                    using ResultFile file = ResultFile.Open(scratch.WriteResult(order));
                    scratch.AssertHoldsResults(file);
                },
                cases: 3
            );
    }

    [Fact]
    public void A_sweep_of_more_points_than_the_buffer_holds_reads_back()
    {
        using var scratch = new Scratch(
            """
            "sweep": [
              { "parameter": "drive.force.0", "from": 1, "to": 2, "count": 67 },
              { "parameter": "drive.force.1", "from": 1, "to": 2, "count": 59 }
            ]
            """
        );
        using ResultFile file = ResultFile.Open(
            scratch.WriteResult(Enumerable.Range(0, 67 * 59).OrderBy(point => point / 100 % 7))
        );
        scratch.AssertHoldsResults(file);
    }

    [Fact]
    public void The_job_the_legs_and_the_warnings_read_back()
    {
        using var scratch = new Scratch();
        using ResultFile file = ResultFile.Open(scratch.WriteResult());
        Assert.Equal(scratch.Job.ResolvedJson, file.JobJson);
        Assert.Equivalent(Scratch.Leg, Assert.Single(file.Legs), strict: true);
        Assert.Equal(["the step is long", "σ < 1"], file.Warnings);
    }

    [Fact]
    public void Text_of_megabytes_fits_in_an_attribute()
    {
        using var scratch = new Scratch("");
        string text = new('σ', 3_000_000);
        using (ResultWriter writer = ResultWriter.Create(scratch.Output, scratch.Job))
        {
            writer.Write(0, scratch.Result(0));
            writer.Complete([Scratch.Leg], [text]);
        }

        using ResultFile file = ResultFile.Open(scratch.Output);
        Assert.Equal(text, Assert.Single(file.Warnings));
    }

    [Fact]
    public void An_unfinished_file_never_takes_the_final_name_and_leaves_nothing()
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch.Output, "older");
        using (ResultWriter writer = ResultWriter.Create(scratch.Output, scratch.Job))
        {
            writer.Write(4, scratch.Result(4));
            Assert.Throws<InvalidOperationException>(() => writer.Write(4, scratch.Result(4)));
            Assert.Throws<InvalidOperationException>(() => writer.Complete([Scratch.Leg], []));
        }

        Assert.Equal("older", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    [Fact]
    public void Of_two_writers_aimed_at_one_path_the_earlier_fails_and_harms_nothing()
    {
        using var scratch = new Scratch("");
        using (ResultWriter earlier = ResultWriter.Create(scratch.Output, scratch.Job))
        {
            scratch.WriteResult();
            earlier.Write(0, scratch.Result(9));
            Assert.Contains(
                "another process",
                Assert.Throws<RunFailedException>(() => earlier.Complete([Scratch.Leg], [])).Message
            );
        }

        using ResultFile file = ResultFile.Open(Assert.Single(Directory.GetFiles(scratch.Folder)));
        scratch.AssertHoldsResults(file);
    }

    [Fact]
    public void A_link_is_written_through()
    {
        using var scratch = new Scratch("");
        File.CreateSymbolicLink(scratch.Output, scratch["real.h5"]);
        scratch.WriteResult();
        Assert.NotNull(new FileInfo(scratch.Output).LinkTarget);
        using ResultFile file = ResultFile.Open(scratch["real.h5"]);
        scratch.AssertHoldsResults(file);
    }

    [Theory]
    [InlineData("missing/out.h5", "folder does not exist")]
    [InlineData("", "not the name of a file")]
    public void An_output_that_cannot_be_written_is_bad_input(string name, string reason)
    {
        using var scratch = new Scratch("");
        Assert.Contains(reason, Assert.Throws<BadInputException>(() => ResultWriter.Create(scratch[name], scratch.Job)).Message);
    }
}
