using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Cluster;

public sealed class MergeTests
{
    [Theory]
    [InlineData("mixed", new[] { 2, 0, 1 })]
    [InlineData("two points", new[] { 3, 0, 4, 2, 1 })]
    [InlineData("fewer leaves than parts", new[] { 3, 2, 1, 0 })]
    [InlineData("two points", new[] { 0 })]
    public void Parts_in_any_order_give_the_bits_of_one_run(string job, int[] order)
    {
        using Workspace workspace = With(
            job switch
            {
                "mixed" => Mixed,
                "two points" => Small,
                _ => Small.Replace("701", "9"),
            }
        );
        workspace.Spintop("run", "job.json").Succeeds();
        foreach (int part in order)
        {
            (part == 1 ? new Layout("mpich", 2) : Layout.Local)
                .Run(workspace, "job.json", "--part", $"{part}/{order.Length}")
                .Succeeds();
        }

        string[] merge = ["merge", .. order.Select(part => $"job.part-{part}-of-{order.Length}.h5"), "-o", Output];
        workspace.Spintop(merge).Succeeds();

        RootDatasets.AssertSameBits(workspace["job.h5"], workspace[Output]);
        using ResultFile result = ResultFile.Open(workspace[Output]);
        Assert.Equal((order.Length, result.Job.TotalSteps), (result.Legs.Count, result.Legs.Sum(leg => leg.Steps)));
        Assert.Contains("already holds this job", workspace.Spintop(merge).Succeeds().Error);
    }

    [Fact]
    public void A_part_can_be_stopped_and_continued()
    {
        using Workspace workspace = With(Long);
        string[] first = ["job.json", "--part", "0/2", "-o", "0.h5", "--checkpoint-every", "0.02"];
        using (RunningJob job = new Layout("local", 1, 1, "scalar").Start(workspace, first))
        {
            Assert.True(job.WaitFor(() => File.Exists(workspace["0.h5.checkpoint.journal"])));
            job.Send(Signal.Terminate);
            job.Finish().Exits(75);
        }

        Layout.Local.Run(workspace, "job.json", "--part", "1/2", "-o", "1.h5").Succeeds();
        Assert.Contains("0.h5 is unfinished", workspace.Spintop("merge", "0.h5", "1.h5", "-o", Output).Exits(2).Error);
        Assert.Contains("Resuming from", Layout.Local.Run(workspace, first).Succeeds().Error);
        workspace.Spintop("merge", "0.h5", "1.h5", "-o", Output).Succeeds();

        workspace.Spintop("run", "job.json").Succeeds();
        RootDatasets.AssertSameBits(workspace["job.h5"], workspace[Output]);
    }

    [Fact]
    public void Missing_repeated_and_foreign_parts_are_all_named()
    {
        using Workspace workspace = With(Small);
        workspace.Spintop("run", "job.json", "--part", "0/6", "-o", "0.h5").Succeeds();
        workspace.Spintop("run", "job.json", "--part", "2/6", "-o", "2.h5").Succeeds();
        workspace.Spintop("run", "job.json", "--part", "1/6", "-o", "seed.h5", "--set", "ensemble.seed=8").Succeeds();
        workspace.Spintop("run", "job.json", "--part", "1/2", "-o", "split.h5").Succeeds();
        File.Copy(workspace["2.h5"], workspace["copy.h5"]);
        File.WriteAllBytes(workspace["cut.h5"], File.ReadAllBytes(workspace["2.h5"])[..^100]);
        string[] before = workspace.Files();

        string error = workspace
            .Spintop("merge", "seed.h5", "0.h5", "2.h5", "copy.h5", "split.h5", "cut.h5", "job.json", "-o", Output)
            .Exits(2)
            .Error;

        Assert.Contains("seed.h5 is from another job than 0.h5", error);
        Assert.Contains("split.h5 is part 1/2, from another split", error);
        Assert.Contains("part 2/6 is repeated: it is both 2.h5 and copy.h5", error);
        Assert.Contains("part 1/6 is missing", error);
        Assert.Contains("parts 3/6 to 5/6 are missing", error);
        Assert.Contains("cut.h5 is damaged", error);
        Assert.Contains("job.json is not a spintop result", error);
        Assert.Equal(before, workspace.Files());
        Assert.Contains(
            "already holds part 0/6 of this job",
            workspace.Spintop("run", "job.json", "--part", "1/6", "-o", "0.h5").Exits(2).Error
        );
    }

    [Fact]
    public void A_part_is_never_replaced_by_the_merge()
    {
        using Workspace workspace = With(Small);
        workspace.Spintop("run", "job.json", "--part", "0/1", "-o", "0.h5").Succeeds();

        Assert.Contains(
            "is the file being read",
            workspace.Spintop("merge", "0.h5", "-o", "./0.h5", "--overwrite").Exits(2).Error
        );
    }
}
