using System.Text.Json.Nodes;
using SpinningTop.EndToEnd.Tests.Promises;
using SpinningTop.EndToEnd.Tests.Support;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Study;

public class CompareTests
{
    [Theory]
    [InlineData(0, "identical", "sweep.0.values=[0.3,0.7,0]")]
    [InlineData(0, "within_chance", "ensemble.seed=8", "ensemble.trajectories=20")]
    [InlineData(0, "within_chance", "ensemble.seed=8", "time.end=4", "time.samples=20")]
    [InlineData(1, "different", "ensemble.seed=8", "sweep.0.values=[0.3]", "drive.force.2=4.5")]
    [InlineData(2, "not_comparable", "sweep.0.values=[0.2]")]
    [InlineData(2, "not_comparable", "units=paper")]
    public void The_verdict_follows_what_was_changed(int status, string verdict, params string[] changes)
    {
        using Workspace workspace = WithBoth(changes);

        JsonNode json = JsonNode.Parse(workspace.Spintop("compare", "a.h5", "b.h5", "--json").Exits(status).Output)!;

        Assert.Equal(verdict, (string?)json["verdict"]);
        Assert.Equal(
            changes.Select(change => change.Split('=')[0]).Order(),
            json["keys"]!.AsArray().Select(key => (string)key!["key"]!).Order()
        );
    }

    [Fact]
    public void Without_noise_a_small_difference_counts_and_is_placed()
    {
        using Workspace workspace = WithBoth(["drive.force.2=3.0003"]);

        string said = workspace.Spintop("compare", "a.h5", "b.h5").Exits(1).Output;

        Assert.Contains("drive.force.2: 3 in A, 3.0003 in B", said);
        Assert.Matches(
            @"mean_position, in \d+ values; most by 0.0001 relative at fluid_temperature = 0, time = 2, component = z",
            said
        );
    }

    /// <summary>Diffusion rules the MSD only below 10⁻⁶ of its last value. There, twice the noise doubles it.</summary>
    [Fact]
    public void The_earliest_times_of_an_MSD_over_many_decades_are_tested()
    {
        using Workspace workspace = With(
            """
            {
              "particle": { "sphere": { "radius": 0.5 } },
              "fluid": { "temperature": 0.3 },
              "drive": { "force": [0, 0, 3000] },
              "time": { "end": 10, "samples": 16, "spacing": "log", "first": 1e-7, "step": 0.05 },
              "ensemble": { "trajectories": 300 }
            }
            """
        );
        workspace.Spintop("run", "job.json", "-o", "a.h5").Succeeds();
        workspace.Spintop("run", "job.json", "-o", "b.h5", "--set", "ensemble.seed=8").Succeeds();
        workspace.Spintop("run", "job.json", "-o", "noisier.h5", "--set", "fluid.noise.translation=2").Succeeds();

        Assert.Contains("agree within chance", workspace.Spintop("compare", "a.h5", "b.h5").Succeeds().Output);
        Assert.Matches(
            @"msd, in \d values; most by .* σ at time = [\d.]+e-[67]:",
            workspace.Spintop("compare", "a.h5", "noisier.h5").Exits(1).Output
        );
    }

    [Theory]
    [InlineData("ensemble.trajectories=1")]
    [InlineData("output.pathsOnly=true")]
    public void Random_paths_without_errors_are_not_said_to_agree(string both)
    {
        using Workspace workspace = With(Small);
        workspace.Spintop("run", "job.json", "-o", "a.h5", "--set", both).Succeeds();
        workspace.Spintop("run", "job.json", "-o", "b.h5", "--set", both, "--set", "ensemble.seed=8").Succeeds();

        Assert.Contains("not comparable", workspace.Spintop("compare", "a.h5", "b.h5").Exits(2).Output);
    }

    [Fact]
    public void A_released_result_is_compared_where_both_have_data()
    {
        using Workspace workspace = Release.With("free.*");
        workspace.Spintop("run", "free.json", "-o", "same.h5").Succeeds();
        workspace.Spintop("run", "free.json", "-o", "other.h5", "--set", "ensemble.seed=70").Succeeds();

        Assert.Contains("The data are identical", workspace.Spintop("compare", "free.h5", "same.h5").Succeeds().Output);
        Assert.Contains("agree within chance", workspace.Spintop("compare", "free.h5", "other.h5").Succeeds().Output);
    }

    private static Workspace WithBoth(string[] changes)
    {
        Workspace workspace = With(Small);
        workspace.Spintop("run", "job.json", "-o", "a.h5").Succeeds();
        workspace
            .Spintop(["run", "job.json", "-o", "b.h5", .. changes.SelectMany(change => (string[])["--set", change])])
            .Succeeds();
        return workspace;
    }
}
