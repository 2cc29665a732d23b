using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Cluster;

public sealed class ResumeTests(UnbrokenLongRun unbroken) : IClassFixture<UnbrokenLongRun>
{
    private static readonly string[] Command = ["job.json", "-o", Output, "--checkpoint-every", "0.03"];

    private static readonly Layout[] Layouts =
    [
        new("local", 1, 1, "256"),
        new("mpich", 2),
        new("local", 1, 3),
        new("openmpi", 2, 2),
        new("mpich", 3, 1, "128"),
    ];

    [Fact]
    public void Twenty_kills_at_random_moments_change_no_bit()
    {
        using Workspace workspace = With(Long);
        var random = new Random(20111013);
        // csharpier-ignore
        for (int kills = 0; kills < 20;)
        {
            Layout layout = Layouts[random.Next(Layouts.Length)];
            (int rank, int checkpoints, int milliseconds) = (random.Next(layout.Ranks), random.Next(4), random.Next(40));
            using RunningJob job = layout.Start(workspace, Command);

            // Some kills fall on the opening of the files, the others between or within checkpoints.
            job.WaitForWrite(workspace[LockFile]);
            for (int seen = 0; seen < checkpoints; seen++)
            {
                job.WaitForWrite(workspace[Checkpoint]);
            }

            Thread.Sleep(milliseconds);
            bool wasSent = job.Send(Signal.Kill, rank);
            Outcome outcome = job.Finish();
            Assert.DoesNotContain("error: ", outcome.Error);
            Assert.True(wasSent || outcome.ExitCode == 0, outcome.Error);
            kills += outcome.ExitCode == 0 ? 0 : 1;
            if (File.Exists(workspace[Output]))
            {
                // A file under the final name is whole, whenever the kill came. The kills that remain get a new run.
                Finish(workspace);
                File.Delete(workspace[Output]);
            }
        }

        Finish(workspace);
    }

    [Fact]
    public void Stops_by_signal_change_no_bit_and_repeat_no_step()
    {
        using Workspace workspace = With(Long);
        Signal[] signals = [Signal.User1, Signal.Terminate, Signal.Interrupt];
        int stops = 0;
        for (; stops < Layouts.Length; stops++)
        {
            using RunningJob job = Layouts[stops].Start(workspace, Command);
            job.WaitForWrite(workspace[Checkpoint]);
            job.Send(signals[stops % signals.Length], rank: stops);
            if (job.Finish() is { ExitCode: not 0 } outcome)
            {
                outcome.Exits(75);
                continue;
            }

            break;
        }

        Finish(workspace);
        using ResultFile result = ResultFile.Open(workspace[Output]);
        Assert.NotEqual(0, stops);
        Assert.Equal(stops + 1, result.Legs.Count);
        Assert.Equal(result.Job.TotalSteps, result.Legs.Sum(leg => leg.Steps));
    }

    [Fact]
    public void What_a_kill_leaves_around_the_last_checkpoint_does_no_harm()
    {
        using Workspace workspace = With(Long);
        workspace.Write(Journal, "from a run that was killed before its first checkpoint");
        using (RunningJob job = Layout.Local.Start(workspace, Command))
        {
            Assert.True(
                job.WaitFor(() =>
                    File.Exists(workspace[Checkpoint])
                    && File.Exists(workspace[Journal])
                    && !File.ReadAllText(workspace[Journal]).StartsWith("from", StringComparison.Ordinal)
                )
            );
            job.Send(Signal.Kill);
            job.Finish();
        }

        File.AppendAllText(workspace[Journal], "half a record, written after the checkpoint");
        (byte[] checkpoint, byte[] journal) = (File.ReadAllBytes(workspace[Checkpoint]), File.ReadAllBytes(workspace[Journal]));
        Assert.Contains("Resuming from", Finish(workspace).Error);

        // As if killed just after the output got its name, and then in the middle of clearing up.
        File.WriteAllBytes(workspace[Checkpoint], checkpoint);
        File.WriteAllBytes(workspace[Journal], journal);
        Assert.Contains("already holds this job", Finish(workspace).Error);
        File.WriteAllBytes(workspace[Journal], journal);
        Assert.Contains("already holds this job", Finish(workspace).Error);
    }

    private Outcome Finish(Workspace workspace)
    {
        Outcome outcome = Layout.Local.Run(workspace, Command).Succeeds();
        unbroken.AssertSameBits(workspace[Output]);
        Assert.Equal(["job.json", Output], workspace.Files());
        return outcome;
    }
}
