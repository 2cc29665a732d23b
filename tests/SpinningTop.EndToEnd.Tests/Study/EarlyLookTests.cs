using System.Text.Json;
using SpinningTop.EndToEnd.Tests.Support;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Study;

public class EarlyLookTests
{
    private const string Partial = "PARTIAL RESULT: only 1 of the 3 points";

    private static readonly string[] FirstPointAlone = ["--set", "sweep=null", "--set", "fluid.temperature=0.3"];

    [Fact]
    public void A_run_that_is_going_shows_its_finished_point_before_any_checkpoint()
    {
        using Workspace workspace = With(Endless);
        using RunningJob job = Layout.Local.Start(workspace, "job.json", "-o", Output, "--set", "description=Rods, in brine");
        Assert.True(job.WaitFor(() => new FileInfo(workspace[Journal]) is { Exists: true, Length: > 0 }));

        string shown = workspace.Spintop("show", Output).Succeeds().Output;
        Outcome analysed = workspace.Spintop("analyze", Output, "--json").Succeeds();
        workspace.Spintop("report", Output).Succeeds();

        Assert.Contains($"{Partial} are finished, and the run is still going.", shown);
        Assert.Contains("Rods, in brine", shown);
        Assert.Contains(Partial, analysed.Error);
        Assert.Equal(1, JsonDocument.Parse(analysed.Output).RootElement.GetProperty("points").GetArrayLength());
        Assert.Contains(Partial, File.ReadAllText(workspace["out.html"]));
        Assert.False(job.HasExited || File.Exists(workspace[Checkpoint]));
        job.Send(Signal.User1);
        job.Finish().Exits(75);
    }

    [Fact]
    public void A_stopped_run_gives_the_numbers_of_a_finished_one_and_is_left_as_it_was()
    {
        using Workspace workspace = Stopped();
        byte[][] Stored() => [File.ReadAllBytes(workspace[Checkpoint]), File.ReadAllBytes(workspace[Journal])];
        byte[][] before = Stored();
        workspace.Spintop(["run", "job.json", "-o", "whole.h5", .. FirstPointAlone]).Succeeds();

        Assert.Contains("the run is stopped", workspace.Spintop("export", Output, "-o", "early.csv").Succeeds().Error);
        workspace.Spintop("export", "whole.h5", "-o", "whole.csv").Succeeds();

        const string SameNumbers = """
            import csv
            early, whole = (list(csv.DictReader(open(f"{name}.csv", encoding="utf-8-sig"))) for name in ("early", "whole"))
            assert len(early) == 3 and [{key: row[key] for key in whole[0]} for row in early] == whole
            """;
        workspace.Python(SameNumbers).Succeeds();
        Assert.Contains(
            "none of these points is finished",
            workspace.Spintop("analyze", Output, "--point", "1-2").Exits(2).Error
        );
        Assert.Equal(before, Stored());
    }

    [Fact]
    public void Before_any_point_is_finished_a_choice_of_points_is_still_checked()
    {
        using Workspace workspace = With(Endless);
        string[] arguments = ["job.json", "-o", Output, "--set", "sweep.0.values.0=1e-10", "--checkpoint-every", "0.05"];
        using RunningJob job = Layout.Local.Start(workspace, arguments);
        Assert.True(job.WaitFor(() => File.Exists(workspace[Checkpoint])));
        job.Send(Signal.User1);
        job.Finish().Exits(75);

        Assert.Contains("--point 3:", workspace.Spintop("show", Output, "--point", "3").Exits(2).Error);
        Assert.Contains("no point is finished yet", workspace.Spintop("show", Output, "--point", "2").Succeeds().Error);
    }

    [Fact]
    public void A_frame_that_is_half_written_is_passed_over_but_damage_is_not()
    {
        using Workspace workspace = Stopped();
        byte[] journal = File.ReadAllBytes(workspace[Journal]);

        File.WriteAllBytes(workspace[Journal], [.. journal, .. journal[..40]]);
        Assert.Contains(Partial, workspace.Spintop("analyze", Checkpoint).Succeeds().Error);

        journal[^20] ^= 1;
        File.WriteAllBytes(workspace[Journal], journal);
        Assert.Contains("fails its checksum", workspace.Spintop("analyze", Output).Exits(2).Error);
    }
}
