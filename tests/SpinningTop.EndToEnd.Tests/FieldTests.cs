using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;

namespace SpinningTop.EndToEnd.Tests;

public sealed class FieldTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void The_gravitaxis_example_rises_as_the_Langevin_function_says()
    {
        using ResultFile result = RunExample("gravitaxis", "ensemble.trajectories=500");

        const double Friction = 6 * Math.PI * 0.001 * 2,
            Thermal = 1.380649e-5 * 298;
        for (int point = 0; point < result.Job.PointCount; point++)
        {
            double xi = -0.345 * result.Job.Axes[0].Coordinate.Values[point] / Thermal,
                upright = xi == 0 ? 0 : (1 / Math.Tanh(xi)) - (1 / xi);
            double error = result.Read("average_velocity_sem", point)[2];
            Assert.InRange(error, 0, 0.05);
            Assert.Equal(((0.19 * upright) + 0.329 - 0.345) / Friction, result.Read("average_velocity", point)[2], 4.5 * error);
        }
    }

    [Fact]
    public void In_the_channel_example_swimmers_gather_at_the_walls_and_none_gets_through()
    {
        using ResultFile result = RunExample(
            "swimmer-in-channel",
            "ensemble.trajectories=64",
            "time.end=30",
            "statistics.burnIn=10"
        );

        // The bins are 0.2 µm wide: 7 lies where a rod along the wall is first repelled, and 20 in the middle.
        double[] density = result.Read("histogram_height", 2),
            error = result.Read("histogram_height_sem", 2);
        Assert.True(
            density[7] - density[20] > 4.5 * (error[7] + error[20]),
            $"{density[7]} ± {error[7]}, {density[20]} ± {error[20]}"
        );
        Assert.Equal(0, result.Read("wall_crossing_fraction", 2)[0]);
    }

    [Fact]
    public void In_the_shear_example_the_two_hands_part()
    {
        using ResultFile result = RunExample("chiral-separation", "ensemble.trajectories=128", "time.end=40");

        Assert.True(result.Read("average_velocity", 0)[2] > 4.5 * result.Read("average_velocity_sem", 0)[2]);
        Assert.True(result.Read("average_velocity", 1)[2] < -4.5 * result.Read("average_velocity_sem", 1)[2]);
    }

    [Fact]
    public void A_wall_that_gives_way_and_the_printed_equation_are_reported_on_screen_and_in_the_file()
    {
        workspace.Write(
            "job.json",
            """
            {
              "particle": { "sphere": { "radius": 0.2 } },
              "fluid": { "temperature": 0.1 },
              "drive": { "force": [0, 0, 9] },
              "external": { "walls": [{ "tube": { "axis": [0, 0, 1], "radius": 1 }, "range": 0.3, "stiffness": 5 }] },
              "initial": { "euler": [0, 1.5, 0] },
              "integrator": "platen-euler-angles",
              "time": { "end": 2, "samples": 4 },
              "ensemble": { "trajectories": 40 },
              "statistics": { "histograms": [{ "name": "r", "of": "distance", "axis": [0, 0, 1], "to": 5, "bins": 10 }] }
            }
            """
        );

        Outcome run = workspace.Spintop("run", "job.json", "-o", "out.h5").Succeeds();

        using ResultFile result = ResultFile.Open(workspace["out.h5"]);
        foreach (string words in new[] { "too soft", "through the surface of a wall", "Boltzmann distribution" })
        {
            Assert.Contains(words, run.Error);
            Assert.Contains(words, string.Join('\n', result.Warnings));
        }

        const string Script =
            "import xarray; d = xarray.open_dataset('out.h5'); print(round(float(d.histogram_r.sum('r_bin')) / 2, 9), float(d.r_bin[0]))";
        Assert.Equal("1.0 0.25", workspace.Python(Script).Succeeds().Output.Trim());
    }

    private ResultFile RunExample(string name, params string[] assignments)
    {
        string job = Path.Combine(Workspace.Repository, "jobs", $"{name}.json");
        workspace
            .Spintop(["run", job, "-o", "out.h5", .. assignments.SelectMany(assignment => new[] { "--set", assignment })])
            .Succeeds();
        ResultFile result = ResultFile.Open(workspace["out.h5"]);

        // The tests shrink the ensembles, which leaves the tails of the histograms thin.
        Assert.All(result.Warnings, text => Assert.Matches("bins of histogram_.* rest on fewer|more points have such", text));
        return result;
    }
}
