using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Cluster;

public sealed class LayoutTests(UnbrokenMixedRun unbroken) : IClassFixture<UnbrokenMixedRun>
{
    [Theory]
    [InlineData("local", 1, 3, "512")]
    [InlineData("local", 1, 1, "256")]
    [InlineData("local", 1, 3, "128")]
    [InlineData("local", 1, 2, "scalar")]
    [InlineData("mpich", 1, 1, "auto")]
    [InlineData("mpich", 2, 1, "auto")]
    [InlineData("mpich", 3, 3, "auto")]
    [InlineData("openmpi", 1, 3, "auto")]
    [InlineData("openmpi", 2, 1, "auto")]
    [InlineData("openmpi", 3, 1, "auto")]
    [InlineData("openmpi", 16, 1, "auto")]
    public void Every_layout_gives_the_same_bits(string launcher, int ranks, int threads, string simd)
    {
        using Workspace workspace = With(Mixed);

        Outcome outcome = new Layout(launcher, ranks, threads, simd).Run(workspace, "job.json", "-o", Output).Succeeds();

        unbroken.AssertSameBits(workspace[Output]);
        using ResultFile result = ResultFile.Open(workspace[Output]);
        Leg leg = Assert.Single(result.Legs);
        Assert.Equal((ranks, threads, result.Job.TotalSteps), (leg.Ranks, leg.Threads, leg.Steps));
        Assert.StartsWith(
            launcher switch
            {
                "mpich" => "MPICH",
                "openmpi" => "Open MPI",
                _ => "none",
            },
            leg.MpiLibrary
        );
        Assert.Equal(1, outcome.Error.Occurrences("Wrote out.h5"));
        Assert.DoesNotContain('\e', outcome.Output + outcome.Error);
        Assert.Equal(["job.json", Output], workspace.Files());
    }

    [Fact]
    public void Pausing_all_the_time_changes_no_bit()
    {
        using Workspace workspace = With(Mixed);

        new Layout("mpich", 2).Run(workspace, "job.json", "-o", Output, "--checkpoint-every", "0.001").Succeeds();

        unbroken.AssertSameBits(workspace[Output]);
        Assert.Equal(["job.json", Output], workspace.Files());
    }

    [Fact]
    public void The_comparison_sees_one_wrong_bit()
    {
        using Workspace workspace = With(Small);
        workspace.Spintop("run", "job.json", "--quiet").Succeeds();
        using (ResultFile source = ResultFile.Open(workspace["job.h5"]))
        using (ResultWriter copy = ResultWriter.Create(workspace[Output], source.Job))
        {
            for (long point = 0; point < source.Job.PointCount; point++)
            {
                double[] values = [.. source.Job.Layout.Quantities.SelectMany(quantity => source.Read(quantity.Name, point))];
                Span<double> msd = source.Job.Layout.Slice(values, "msd");
                msd[^1] = point == 1 ? Math.BitIncrement(msd[^1]) : msd[^1];
                copy.Write(point, values);
            }

            copy.Complete(source.Legs, []);
        }

        Exception difference = Assert.ThrowsAny<Exception>(() =>
            RootDatasets.AssertSameBits(workspace["job.h5"], workspace[Output])
        );
        Assert.Contains("msd of point 1 differs", difference.Message);
    }
}
