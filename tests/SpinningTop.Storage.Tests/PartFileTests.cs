using SpinningTop.Physics;

namespace SpinningTop.Storage.Tests;

public sealed class PartFileTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1 << 22)]
    [InlineData(9_000_001)]
    public void The_stream_reads_back(int length)
    {
        using var scratch = new Scratch();
        byte[] content = WritePart(scratch, length);
        using PartFile part = PartFile.Open(scratch.Output);
        var read = new MemoryStream();
        part.OpenRead().CopyTo(read);
        Assert.True(content.AsSpan().SequenceEqual(read.ToArray()));
        Assert.Equal((2, 5, scratch.Job.ResolvedJson), (part.Part, part.Parts, part.JobJson));
    }

    [Fact]
    public void A_damaged_stream_is_refused()
    {
        using var scratch = new Scratch();
        WritePart(scratch, 500_000);
        byte[] bytes = File.ReadAllBytes(scratch.Output);
        bytes[bytes.Length / 2] ^= 4;
        File.WriteAllBytes(scratch.Output, bytes);
        using PartFile part = PartFile.Open(scratch.Output);
        Assert.Contains("checksum", Assert.Throws<BadInputException>(() => part.OpenRead().CopyTo(Stream.Null)).Message);
    }

    [Fact]
    public void A_part_and_a_result_are_not_taken_for_each_other()
    {
        using var scratch = new Scratch();
        WritePart(scratch, 10);
        Assert.Contains("spintop merge", Assert.Throws<BadInputException>(() => ResultFile.Open(scratch.Output)).Message);
        Assert.Contains("whole result", Assert.Throws<BadInputException>(() => PartFile.Open(scratch.WriteResult())).Message);
    }

    private static byte[] WritePart(Scratch scratch, int length)
    {
        var content = new byte[length];
        new Random(3).NextBytes(content);
        using PartWriter writer = PartWriter.Create(scratch.Output, scratch.Job, part: 2, parts: 5);
        foreach (byte[] piece in content.Chunk(70_001))
        {
            writer.Write(piece);
        }

        writer.Complete([Scratch.Leg], []);
        return content;
    }
}
