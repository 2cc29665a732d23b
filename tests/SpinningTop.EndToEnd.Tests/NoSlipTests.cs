using System.Text.Json.Nodes;
using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;

namespace SpinningTop.EndToEnd.Tests;

public sealed class NoSlipTests : IDisposable
{
    private const string Sphere =
            """
                {
                  "particle": { "sphere": { "radius": 0.7 } },
                  "fluid": { "temperature": 0.8, "viscosity": 0.03 },
                  "external": { "force": [0, 0, -2.4], "walls": [{ "plane": { "normal": [0, 0, 1] }, "hydrodynamic": true }] },
                  "initial": { "position": [0.4, -0.7, 1.3] },
                  "time": { "end": 4, "samples": 8 },
                  "ensemble": { "trajectories": 300 }
                }
                """,
        Dimer = """particle={"beads":[[0,0,0,0.6],[0,0,1.1,0.5]]}""";

    private readonly Workspace workspace = new();

    public NoSlipTests() => workspace.Write("job.json", Sphere);

    [Fact]
    public void The_table_is_kept_through_a_stop_and_two_ranks_give_the_bits_of_one()
    {
        string[] job = ["job.json", "--set", Dimer, "--set", "time.step=4e-4"];
        Assert.Contains("beads have no lubrication", Layout.Local.Run(workspace, job).Succeeds().Error);
        using (RunningJob first = new Layout("local", 1).Start(workspace, [.. job, "-o", "out.h5", "--checkpoint-every", "0.02"]))
        {
            Assert.True(first.WaitFor(() => File.Exists(workspace["out.h5.checkpoint"])));
            first.Send(Signal.Terminate);
            first.Finish().Exits(75);
        }

        Assert.Contains("Resuming from", new Layout("mpich", 2).Run(workspace, [.. job, "-o", "out.h5"]).Succeeds().Error);

        RootDatasets.AssertSameBits(workspace["job.h5"], workspace["out.h5"]);
        using ResultFile result = ResultFile.Open(workspace["out.h5"]);
        Assert.NotNull(result.Job.Point(0).Model.NoSlipWall!.Outline.Shape.Table);
        Assert.Equal(0, result.Job.Particles.Solved);
    }

    [Fact]
    public void A_surface_that_goes_through_a_soft_wall_earns_a_warning() =>
        Assert.Contains(
            "the body's surface went behind the no-slip wall",
            Run("external.walls.0.range=0.8", "external.walls.0.stiffness=40").Error
        );

    [Fact]
    public void A_requested_accuracy_is_reached()
    {
        Outcome outcome = Run(
            """statistics={"burnIn":2,"observables":[{"name":"height","formula":"z"}]}""",
            """accuracy={"of":"average_height","relative":0.004}"""
        );

        using ResultFile result = ResultFile.Open(workspace["job.h5"]);
        (double height, double error) = (result.Read("average_height", 0)[0], result.Read("average_height_sem", 0)[0]);
        Assert.DoesNotContain("warning", outcome.Error);
        Assert.InRange(error, 0, 0.004 * height);
        Assert.Equal(0.7 + (0.8 / 2.4), height, 4.5 * error);
    }

    [Fact]
    public void The_step_check_notices_a_long_step() =>
        Assert.Contains("the step biases", Run("fluid.temperature=1e-9", "time.end=0.5", "time.step=0.005").Error);

    /// <summary>Brenner's, O'Neill's and Jeffery's drags at 1.5431 radii. The second pose has the body's y upright.</summary>
    [Theory]
    [InlineData("1,0,0,0", 2, 1)]
    [InlineData("3,3,0,0", 1, 2)]
    public void Tensor_gives_the_drag_at_a_pose_above_the_wall(string quaternion, int normal, int along)
    {
        JsonNode tensor = JsonNode.Parse(
            workspace
                .Spintop("tensor", "job.json", "--wall-height", "1.08017", "--quaternion", quaternion, "--json")
                .Succeeds()
                .Output
        )!;
        double Entry(string matrix, int index) => (double)tensor[matrix]![index]![index]!;

        Assert.Equal(0.38017, (double)tensor["wallGap"]!, 1e-12);
        Assert.Equal(3.0360, Entry("resistance", normal) / (6 * Math.PI * 0.7), 1e-3);
        Assert.Equal(1.5675, Entry("resistance", along) / (6 * Math.PI * 0.7), 1e-3);
        Assert.Equal(1.03572, Entry("resistance", 3 + normal) / (8 * Math.PI * Math.Pow(0.7, 3)), 1e-4);
        Assert.Equal(0.6381, Entry("diffusion", along) * 6 * Math.PI * 0.03 * 0.7 / 0.8, 1e-4);
    }

    [Theory]
    [InlineData(0, "Below 0.6 beads have no lubrication", "--set", Dimer, "--wall-height", "0.7")]
    [InlineData(
        2,
        "It touches when its reference point is at 1.6,",
        "--set",
        Dimer,
        "--wall-height",
        "0.7",
        "--quaternion",
        "0,1,0,0"
    )]
    [InlineData(2, "needs --wall-height", "--quaternion", "1,0,0,0")]
    [InlineData(2, "must be four numbers", "--wall-height", "2", "--quaternion", "0,0,0,0")]
    [InlineData(
        2,
        "needs the particle's shape",
        "--wall-height",
        "2",
        "--set",
        """particle={"resistance":{"translation":[1,2,3],"rotation":[1,3,4]}}"""
    )]
    public void Tensor_objects_to_a_doubtful_pose(int exit, string words, params string[] flags) =>
        Assert.Contains(words, workspace.Spintop(["tensor", "job.json", .. flags]).Exits(exit).Error);

    public void Dispose() => workspace.Dispose();

    private Outcome Run(params string[] sets) =>
        workspace.Spintop(["run", "job.json", .. sets.SelectMany(set => (string[])["--set", set])]).Succeeds();
}
