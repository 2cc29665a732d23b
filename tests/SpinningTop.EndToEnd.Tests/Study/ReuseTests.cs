using SpinningTop.EndToEnd.Tests.Promises;
using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Study;

public class ReuseTests
{
    private static readonly string[] Wider = ["--set", "sweep.0.values=[0.5,0.3,0,0.1]"];

    [Fact]
    public void A_wider_sweep_on_two_ranks_has_the_bits_of_a_fresh_run_and_computes_only_the_new_points()
    {
        using Workspace workspace = WithOldAndFresh();

        Outcome run = new Layout("mpich", 2).Run(workspace, ["job.json", "-o", Output, "--reuse", "old.h5", .. Wider]).Succeeds();

        RootDatasets.AssertSameBits(workspace["fresh.h5"], workspace[Output]);
        Assert.Contains("Reusing 2 of 4 points from old.h5.", run.Error);
        Assert.Contains("fluid_temperature = 0.5 and 1 more (not from old.h5, as it has no such point)", run.Error);
        using ResultFile result = ResultFile.Open(workspace[Output]);
        Assert.Equal(2 * 701 * 200, result.Legs.Single().Steps);
        Assert.Equal((workspace["old.h5"], 2), (result.Sources.Single().Path, result.Sources[0].Points));
    }

    [Fact]
    public void Parts_that_share_a_reused_point_do_not_compute_it()
    {
        using Workspace workspace = WithOldAndFresh();
        string[] parts = ["0.h5", "1.h5", "2.h5", "3.h5", "4.h5"];
        foreach ((int index, string part) in parts.Index())
        {
            workspace.Spintop(["run", "job.json", "-o", part, "--part", $"{index}/5", "--reuse", "old.h5", .. Wider]).Succeeds();
        }

        workspace.Spintop(["merge", .. parts, "-o", Output]).Succeeds();

        RootDatasets.AssertSameBits(workspace["fresh.h5"], workspace[Output]);
        using ResultFile result = ResultFile.Open(workspace[Output]);
        Assert.Equal((2 * 701 * 200, 2), (result.Legs.Sum(leg => leg.Steps), result.Sources.Single().Points));
    }

    [Fact]
    public void Single_runs_fill_a_sweep_even_if_one_has_no_batches_and_a_file_grows_in_place()
    {
        using Workspace workspace = With(Small);
        workspace.Spintop("run", "job.json", "-o", "fresh.h5").Succeeds();
        workspace.Spintop("run", "job.json", "-o", Output, "--set", "sweep=null", "--set", "fluid.temperature=0").Succeeds();
        workspace.Spintop("run", "job.json", "-o", "warm.h5", "--set", "sweep=null", "--set", "fluid.temperature=0.3").Succeeds();

        workspace.Spintop("run", "job.json", "--reuse", Output, "warm.h5", "-o", Output, "--overwrite").Succeeds();

        RootDatasets.AssertSameBits(workspace["fresh.h5"], workspace[Output]);
        using ResultFile result = ResultFile.Open(workspace[Output]);
        Assert.Equal((0, 2), (result.Legs.Single().Steps, result.Sources.Count));
    }

    [Fact]
    public void A_continued_run_keeps_its_copies_and_their_source_when_that_is_gone()
    {
        using Workspace workspace = With(Long);
        workspace.Spintop("run", "job.json", "-o", "old.h5", "--set", "sweep.0.values=[0.02]").Succeeds();
        string[] command = ["job.json", "-o", Output, "--reuse", "old.h5", "--set", "sweep.0.values=[0.002,0.02]"];
        using (RunningJob job = Layout.Local.Start(workspace, [.. command, "--checkpoint-every", "0.02"]))
        {
            Assert.True(job.WaitFor(() => File.Exists(workspace[Checkpoint])) && job.Send(Signal.User1));
            job.Finish().Exits(75);
        }

        File.Move(workspace["old.h5"], workspace["gone.h5"]);
        Layout.Local.Run(workspace, command).Succeeds();

        Assert.Contains($"reused    3 points of {workspace["old.h5"]}", workspace.Spintop("show", Output).Succeeds().Output);
        Assert.Contains("identical", workspace.Spintop("compare", "gone.h5", Output).Succeeds().Output);
    }

    [Fact]
    public void What_would_not_give_the_same_bits_is_computed_with_the_reason()
    {
        using Workspace workspace = Release.With("free.*");
        workspace.Spintop("run", "free.json", "-o", "short.h5", "--set", "time.end=20").Succeeds();

        string said = workspace
            .Spintop("run", "free.json", "-o", Output, "-q", "--reuse", "free.h5", "short.h5")
            .Succeeds()
            .Error;

        Assert.Contains("not from free.h5, as an earlier spintop made it, which did not measure position_covariance_sem", said);
        Assert.Contains("not from short.h5, as its time.end is 20, not 30", said);
        Assert.Contains(
            "--reuse: typo.h5 does not exist",
            workspace.Spintop("run", "free.json", "-o", "b.h5", "--reuse", "typo.h5").Exits(2).Error
        );
        Assert.DoesNotContain(workspace.Files(), name => name.StartsWith("b.h5", StringComparison.Ordinal));
    }

    private static Workspace WithOldAndFresh()
    {
        Workspace workspace = With(Small);
        workspace.Spintop("run", "job.json", "-o", "old.h5").Succeeds();
        workspace.Spintop(["run", "job.json", "-o", "fresh.h5", .. Wider]).Succeeds();
        return workspace;
    }
}
