using SpinningTop.EndToEnd.Tests.Support;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Cluster;

public sealed class StopTests
{
    private static readonly string[] Saved = ["job.json", Checkpoint];

    [Theory]
    [InlineData("local", 1, Signal.User1, "SIGUSR1")]
    [InlineData("local", 1, Signal.Terminate, "SIGTERM")]
    [InlineData("local", 1, Signal.Interrupt, "SIGINT")]
    [InlineData("mpich", 2, Signal.User1, "SIGUSR1 on rank 1")]
    [InlineData("openmpi", 3, Signal.Terminate, "SIGTERM on rank 2")]
    public void A_signal_to_any_one_rank_even_twice_stops_very_long_trajectories(
        string launcher,
        int ranks,
        Signal signal,
        string name
    )
    {
        using Workspace workspace = With(Endless);
        using RunningJob job = new Layout(launcher, ranks).Start(workspace, "job.json", "-o", Output);
        Assert.True(job.WaitFor(() => IsComputing(workspace)));

        job.Send(signal, rank: ranks - 1);
        job.Send(signal, rank: ranks - 1);

        Assert.Contains($"Stopped by {name} ", job.Finish().Exits(75).Error);
        Assert.Equal(Saved, workspace.Files().Except([Journal]));
    }

    [Theory]
    [InlineData("mpich")]
    [InlineData("openmpi")]
    public void Mpiexec_passes_on_the_signal_and_the_status(string launcher)
    {
        using Workspace workspace = With(Endless);
        using RunningJob job = new Layout(launcher, 2).Start(workspace, "job.json", "-o", Output);
        Assert.True(job.WaitFor(() => IsComputing(workspace)));

        job.SendToLauncher(Signal.User1);

        Assert.Equal(1, job.Finish().Exits(75).Error.Occurrences("Stopped by SIGUSR1"));
        Assert.Equal(Saved, workspace.Files().Except([Journal]));
    }

    [Fact]
    public void Max_time_stops_a_run_and_show_tells_how_far_it_is()
    {
        using Workspace workspace = With(Endless);

        Outcome outcome = new Layout("mpich", 2).Run(workspace, "job.json", "-o", Output, "--max-time", "0-00:00:01").Exits(75);

        Assert.Contains("Stopped by --max-time", outcome.Error);
        string shown = workspace.Spintop("show", Output).Output;
        Assert.Contains("out.h5 is unfinished: 0.0% done", shown);
        Assert.Contains("To continue it: spintop run job.json -o out.h5 --max-time 0-00:00:01", shown);
    }

    [Fact]
    public void A_signal_while_the_job_is_still_loading_is_obeyed()
    {
        // Reading a pipe that nobody writes stands for a shape that takes minutes to solve.
        using var workspace = new Workspace();
        workspace.Run("mkfifo", "job.json").Succeeds();
        using RunningJob job = Layout.Local.Start(workspace, "job.json", "-o", Output);
        Assert.True(job.WaitFor(() => File.Exists(workspace[LockFile])));

        job.Send(Signal.Terminate);

        Assert.Contains("Stopped by SIGTERM before any computing", job.Finish().Exits(75).Error);
        Assert.Equal(["job.json"], workspace.Files());
    }

    [Fact]
    public void A_second_run_on_one_output_is_refused_and_a_dead_run_blocks_nobody()
    {
        using Workspace workspace = With(Endless);
        workspace.Write("small.json", Small);
        File.CreateSymbolicLink(workspace["link.h5"], Output);
        using RunningJob first = new Layout("local", 1).Start(workspace, "job.json", "-o", Output);
        Assert.True(first.WaitFor(() => IsComputing(workspace)));

        Assert.Contains(
            "another run (process",
            workspace.Spintop("run", "small.json", "-o", "link.h5", "--overwrite").Exits(2).Error
        );
        Assert.Contains("It is running, as process", workspace.Spintop("show", Output).Output);
        Assert.True(IsComputing(workspace) && !first.HasExited);

        first.Send(Signal.Kill);
        first.Finish();
        workspace.Spintop("run", "small.json", "-o", Output).Succeeds();
        Assert.Equal(["job.json", "link.h5", Output, "small.json"], workspace.Files());
    }

    /// <summary>The output has been started under its temporary name.</summary>
    private static bool IsComputing(Workspace workspace) =>
        Directory.GetFiles(workspace.Folder, $"{Output}.*.writing").Length > 0;
}
