using SpinningTop.EndToEnd.Tests.Support;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Cluster;

public sealed class CheckpointFaultTests
{
    [Theory]
    [InlineData(Checkpoint)]
    [InlineData(Journal)]
    public void A_damaged_file_is_named_and_left_alone(string name)
    {
        using Workspace workspace = Stopped();
        byte[] sound = File.ReadAllBytes(workspace[name]),
            flipped = [.. sound];
        flipped[^20] ^= 0x10;
        foreach (
            (byte[] bytes, string expected) in new[]
            {
                (sound[..^1], "is truncated"),
                (flipped, "is damaged"),
                ([], "is truncated"),
            }
        )
        {
            File.WriteAllBytes(workspace[name], bytes);

            string error = workspace.Spintop("run", "job.json", "-o", Output).Exits(2).Error;

            Assert.Contains(name, error);
            Assert.Contains(expected, error);
            Assert.Equal(bytes, File.ReadAllBytes(workspace[name]));
            Assert.Equal(["job.json", Checkpoint, Journal], workspace.Files());
        }
    }

    [Fact]
    public void A_finished_point_is_recorded_however_often_the_unfinished_ones_are_saved()
    {
        using Workspace workspace = With(Endless);
        using RunningJob job = Layout.Local.Start(workspace, "job.json", "-o", Output, "--checkpoint-every", "0.01");
        Assert.True(job.WaitFor(() => File.Exists(workspace[Journal])));
    }

    [Fact]
    public void A_checkpoint_of_other_work_is_replaced_only_on_request()
    {
        using Workspace workspace = Stopped();
        byte[] before = File.ReadAllBytes(workspace[Checkpoint]);
        workspace.Write("small.json", Small);

        Assert.Contains(
            "out.h5.checkpoint is from another job (its ensemble.seed is 7, not 8)",
            workspace.Spintop("run", "job.json", "-o", Output, "--set", "ensemble.seed=8").Exits(2).Error
        );
        Assert.Contains(
            "is from the whole of this job",
            workspace.Spintop("run", "job.json", "-o", Output, "--part", "0/2").Exits(2).Error
        );
        Assert.Equal(before, File.ReadAllBytes(workspace[Checkpoint]));

        Assert.Contains(
            "the checkpoint is deleted",
            workspace.Spintop("run", "small.json", "-o", Output, "--overwrite", "--quiet").Succeeds().Error
        );
        Assert.Equal(["job.json", Output, "small.json"], workspace.Files());
    }

    [Fact]
    public void Overwrite_continues_a_sound_checkpoint_and_replaces_one_without_its_journal()
    {
        using Workspace workspace = Stopped();
        string RunBriefly()
        {
            using RunningJob job = Layout.Local.Start(
                workspace,
                "job.json",
                "-o",
                Output,
                "--overwrite",
                "--checkpoint-every",
                "0.05"
            );
            DateTime before = File.GetLastWriteTimeUtc(workspace[Checkpoint]);
            Assert.True(job.WaitFor(() => File.GetLastWriteTimeUtc(workspace[Checkpoint]) > before));
            job.Send(Signal.User1);
            return job.Finish().Exits(75).Error;
        }

        Assert.Contains("Resuming from", RunBriefly());

        File.Delete(workspace[Journal]);
        Assert.Contains("is missing", workspace.Spintop("run", "job.json", "-o", Output).Exits(2).Error);
        Assert.Contains("starts afresh", RunBriefly());
    }

    /// <summary>The small disk is mounted in a namespace of the script's own, and so goes with it.</summary>
    [SkippableFact]
    public void A_full_disk_is_named_and_the_last_checkpoint_stays_good()
    {
        using Workspace workspace = With(Long);
        Directory.CreateDirectory(workspace["disk"]);
        Skip.If(
            workspace.Run("unshare", "-m", "mount", "-t", "tmpfs", "tmpfs", "disk").ExitCode != 0,
            "Mounting a small disk needs root."
        );

        Outcome outcome = workspace
            .Run(
                "unshare",
                "-m",
                "bash",
                "-c",
                """
                mount -t tmpfs -o size=4m tmpfs disk
                "$0" run job.json -o disk/out.h5 --checkpoint-every 0.02 --threads 1 --simd scalar & run=$!
                until [ -e disk/out.h5.checkpoint ] || ! kill -0 $run; do sleep 0.01; done
                while kill -0 $run; do cat /dev/zero >> disk/ballast; done 2>/dev/null
                wait $run; echo "status $?"
                rm disk/ballast
                "$0" run job.json -o disk/out.h5 >/dev/null && cp disk/out.h5 .
                """,
                Workspace.Executable
            )
            .Succeeds();

        Assert.Equal("status 1\n", outcome.Output);
        Assert.Contains("could not be written: No space left on device", outcome.Error);
        Assert.Contains("Resuming from", outcome.Error);
        workspace.Spintop("run", "job.json").Succeeds();
        RootDatasets.AssertSameBits(workspace["job.h5"], workspace[Output]);
    }
}
