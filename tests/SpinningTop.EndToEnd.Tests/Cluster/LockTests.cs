using SpinningTop.EndToEnd.Tests.Support;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Cluster;

/// <summary>What others see of a run through its lock, also on file systems that strace imitates.</summary>
public sealed class LockTests
{
    /// <summary>As on SMB, where a locked file cannot be read through a second descriptor.</summary>
    private const string Unreadable = "pread64:error=EACCES";

    private static readonly string[] Run = ["run", "job.json", "-o", Output];

    [Fact]
    public void A_run_without_a_finished_point_is_said_to_be_running()
    {
        using Workspace workspace = With(Endless.Replace("[0.01, 1e-10", "[1e-10, 1e-10", StringComparison.Ordinal));
        using RunningJob job = Start(workspace);

        foreach (
            string[] command in (string[][])
                [
                    ["report", Output],
                    ["analyze", Output],
                    ["export", Output, "-o", "out.csv"],
                ]
        )
        {
            Assert.Contains($"{Output} is not finished. It is running, as process", workspace.Spintop(command).Exits(2).Error);
        }

        Assert.Contains("It is running", workspace.Spintop("show", Output).Succeeds().Output);
        job.Send(Signal.Kill);
        job.Finish();
        Assert.Contains("does not exist", workspace.Spintop("analyze", Output).Exits(2).Error);
    }

    /// <summary>The sync itself sends the signal that stops the run.</summary>
    [Fact]
    public void The_beat_is_synced_so_that_NFS_does_not_hold_it_back()
    {
        using Workspace workspace = With(Endless);

        Outcome outcome = workspace.Inject("fdatasync:signal=USR1", [.. Run, "--max-time", "00:01:00"], LockFile);

        Assert.Contains("Stopped by SIGUSR1", outcome.Exits(75).Error);
    }

    [Fact]
    public void A_lock_that_its_holder_cannot_read_still_serves_it()
    {
        using Workspace workspace = With(Small);

        workspace.Inject(Unreadable, Run, LockFile).Succeeds();

        Assert.Equal(["job.json", Output], workspace.Files());
    }

    [Fact]
    public void A_lock_that_others_cannot_read_still_tells_them_of_the_run()
    {
        using Workspace workspace = With(Endless);
        using RunningJob job = Start(workspace);

        Assert.Contains("It is running", workspace.Inject(Unreadable, ["show", Output], LockFile).Succeeds().Output);
        Assert.Contains("holds the lock", workspace.Inject("flock,pread64:error=EACCES", Run, LockFile).Exits(2).Error);
    }

    private static RunningJob Start(Workspace workspace)
    {
        RunningJob job = new Layout("local", 1).Start(workspace, Run[1..]);
        Assert.True(job.WaitFor(() => Directory.GetFiles(workspace.Folder, "*.writing").Length > 0));
        return job;
    }
}
