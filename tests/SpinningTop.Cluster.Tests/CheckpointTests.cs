using System.Text.Json.Nodes;
using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Tests;

public sealed class CheckpointTests : ScratchFiles
{
    private static readonly byte[][] Messages =
    [
        [1, 2, 3],
        [4],
        [5, 6],
    ];

    private static readonly Checkpoint Sample = new(
        "{}",
        new(2, 5),
        [7, 8],
        [new Leg("spintop run", default, default, ["n1"], 2, 3, "512", "none", "17", 1.5, 99)],
        new(40, 41),
        3,
        9,
        0.25
    );

    [Fact]
    public void It_reads_what_was_written()
    {
        Sample.Write(Files.Checkpoint, Messages);
        List<byte[]> messages = [];

        Assert.Equivalent(Sample, Checkpoint.Read(Files.Checkpoint, messages.Add), strict: true);
        Assert.Equal(Messages, messages);
    }

    [Fact]
    public void Every_cut_and_every_wrong_bit_of_a_checkpoint_is_found()
    {
        Sample.Write(Files.Checkpoint, Messages);

        AssertEveryDamageIsFound(Files.Checkpoint, () => Checkpoint.Read(Files.Checkpoint));
    }

    [Fact]
    public void Every_cut_and_every_wrong_bit_of_a_journal_is_found()
    {
        JournalMark mark = Append(new(), Messages);

        AssertEveryDamageIsFound(Files.Journal, () => Replay(mark));
    }

    [Fact]
    public void A_journal_is_continued_from_its_mark_and_not_from_its_end()
    {
        JournalMark mark = Append(new(), Messages[..1]);
        JournalMark lost = Append(
            mark,
            [
                [9],
                [9, 9],
            ]
        );

        Assert.Equal(Messages, Replay(Append(mark, Messages[1..])));
        Assert.Contains("another checkpoint", Assert.Throws<InvalidDataException>(() => Replay(lost)).Message);
    }

    [Fact]
    public void A_write_that_fails_keeps_the_last_checkpoint()
    {
        Sample.Write(Files.Checkpoint, Messages);
        IEnumerable<byte[]> failing = Messages.Select(message =>
            message.Length == 2 ? throw new IOException("No space left on device") : message
        );

        Assert.Throws<RunFailedException>(() => (Sample with { Fraction = 0.5 }).Write(Files.Checkpoint, failing));
        Assert.Equal(0.25, Checkpoint.Read(Files.Checkpoint).Fraction);
    }

    [Fact]
    public void A_checkpoint_with_other_numerics_is_named_and_kept()
    {
        Job job = TestJob.Of(10, [0.3], steps: 1);
        Checkpoint own = Sample with { JobJson = job.ResolvedJson };
        own.Write(Files.Checkpoint, []);
        Assert.False(RunOutput.Inspect(Files.Output, job, own.Part, overwrite: false));

        (own with { NumericsVersion = Engine.NumericsVersion + 1 }).Write(Files.Checkpoint, []);

        var refusal = Assert.Throws<BadInputException>(() => RunOutput.Inspect(Files.Output, job, own.Part, overwrite: false));
        Assert.Contains("other numerics", refusal.Message);
        Assert.False(RunOutput.Inspect(Files.Output, job, own.Part, overwrite: true));
        Assert.True(File.Exists(Files.Checkpoint));
    }

    [Fact]
    public void A_checkpoint_is_of_the_same_job_if_it_only_lacks_keys_that_now_have_their_default()
    {
        Job job = TestJob.Of(10, [0.3], steps: 1);
        JsonObject stored = JsonNode.Parse(job.ResolvedJson)!.AsObject();
        Assert.True(stored.Remove("integrator"));

        (Sample with { JobJson = stored.ToJsonString(), Particles = [] }).Write(Files.Checkpoint, []);
        Assert.False(RunOutput.Inspect(Files.Output, job, Sample.Part, overwrite: false));

        stored["integrator"] = "euler";
        (Sample with { JobJson = stored.ToJsonString(), Particles = [] }).Write(Files.Checkpoint, []);
        var refusal = Assert.Throws<BadInputException>(() => RunOutput.Inspect(Files.Output, job, Sample.Part, overwrite: false));
        Assert.Contains("integrator", refusal.Message);
    }

    [Fact]
    public void A_journal_makes_its_label_only_when_it_is_first_written()
    {
        byte made = 0;
        using var journal = new Journal(Files.Journal, new()) { Label = () => [101, ++made] };
        journal.Sync();
        journal.Append([1, 7]);
        Assert.Equal(0, made);

        journal.Flush();
        journal.Append([1, 8]);
        JournalMark mark = journal.Sync();
        journal.Dispose();

        Assert.Equal(
            [
                [101, 1],
                [1, 7],
                [1, 8],
            ],
            Replay(mark)
        );
    }

    [Fact]
    public void Marks_give_each_message_back_with_its_numerics()
    {
        StoredMessage[] messages = [new([1, 7], 1), new([1, 8], 3), new([2], 3), new([1, 9], 1)];
        List<byte[]> frames = [];
        var marks = new NumericsMarks();

        Array.ForEach(messages, message => marks.Write(message, frames.Add));

        Assert.Equal(messages, new NumericsMarks().Read(frames));
        Assert.Equal(messages.Length + 2, frames.Count);
    }

    [Fact]
    public void An_output_is_refused_if_its_checkpoint_could_not_be_named()
    {
        Job job = TestJob.Of(10, [0.3], steps: 1);
        string longest = Files.Output + new string('x', 220 - "out.h5".Length);

        Assert.False(RunOutput.Inspect(longest, job, null, overwrite: false));
        Sample.Write(new OutputPaths(longest).Checkpoint, Messages);
        Assert.Throws<BadInputException>(() => RunOutput.Inspect(longest + "x", job, null, overwrite: false));
    }

    private static void AssertEveryDamageIsFound(string path, Action read)
    {
        byte[] sound = File.ReadAllBytes(path);
        read();
        for (int at = 0; at < sound.Length; at++)
        {
            byte[] Flipped(int bit) => [.. sound[..at], (byte)(sound[at] ^ (1 << bit)), .. sound[(at + 1)..]];
            foreach (byte[] damaged in Enumerable.Range(0, 8).Select(Flipped).Append(sound[..at]))
            {
                File.Delete(path);
                File.WriteAllBytes(path, damaged);
                Assert.Throws<InvalidDataException>(read);
            }
        }
    }

    private JournalMark Append(JournalMark from, byte[][] messages)
    {
        using var journal = new Journal(Files.Journal, from);
        Array.ForEach(messages, journal.Append);
        return journal.Sync();
    }

    private List<byte[]> Replay(JournalMark mark)
    {
        using var journal = new Journal(Files.Journal, mark);
        return [.. journal.Replay()];
    }
}
