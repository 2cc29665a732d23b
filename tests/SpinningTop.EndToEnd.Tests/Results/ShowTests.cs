using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Results;

[Collection(SampleResults.Collection)]
public sealed class ShowTests(SampleResults results) : IDisposable
{
    private readonly Workspace work = new();

    [Fact]
    public void The_table_gives_the_final_values_and_their_distance_from_theory()
    {
        string[] expected = work.Python(
                """
                import sys, h5py, numpy as np
                file = h5py.File(sys.argv[1])
                value, error, exact = (np.append(file[form % "mean_position"][3, -1], file[form % "msd"][3, -1]) for form in ("%s", "%s_sem", "exact_%s"))
                print(value[3], error[3], f"{max(abs(value - exact) / error):.1f}")
                """,
                results.Spiral
            )
            .Succeeds()
            .Output.Split();
        string[][] rows = Rows(results.Spiral);
        double[] msd = [.. rows[3][5].Split('±').Select(double.Parse)];
        Assert.Equal(double.Parse(expected[0]), msd[0], 0.05 * msd[1]);
        Assert.Equal(double.Parse(expected[1]), msd[1], 0.05 * msd[1]);
        Assert.Equal(["3", "0.3", $"{expected[2]} σ"], [rows[3][0], rows[3][1], rows[3][6]]);

        // At T = 0 the helix climbs by its pitch π in each period 2π.
        Assert.Equal("40", rows[0][4]);
        Assert.InRange(double.Parse(rows[0][6].Replace(" relative", "")), 0, 1e-6);
    }

    [Fact]
    public void Values_that_all_trajectories_share_are_not_judged_by_their_rounding()
    {
        work.Spintop(
                "run",
                work.Write(
                    "job.json",
                    """
                    { "particle": { "sphere": { "radius": 0.4 } }, "drive": { "force": [1, 2, 0], "torque": [0.5, 0, 1] },
                      "initial": { "randomOrientation": true }, "time": { "end": 5, "samples": 5, "step": 0.1 } }
                    """
                ),
                "-o",
                "out.h5"
            )
            .Succeeds();
        Assert.InRange(double.Parse(Assert.Single(Rows("out.h5"))[^1].Replace(" σ", "")), 0, 4.5);
    }

    [Fact]
    public void A_large_sweep_shows_its_ends_unless_asked_for_more()
    {
        string[][] rows = Rows(results.Many);
        Assert.Equal((20, "0", "9999"), (rows.Length, rows[0][0], rows[^1][0]));
        Assert.Equal(10_000, Rows(results.Many, "--all").Length);
    }

    [Theory]
    [InlineData("4", "4")]
    [InlineData("3-5,0", "3 4 5 0")]
    [InlineData("time_step=0.02", "1 4")]
    [InlineData("Force=0.04, time_step=2.5e-2", "5")]
    public void Points_are_chosen_by_number_or_by_value(string choice, string points) =>
        Assert.Equal(points, string.Join(' ', Rows(results.Planar, "--point", choice).Select(row => row[0])));

    [Fact]
    public void Every_bad_choice_of_points_is_named()
    {
        string[] choices = ["6", "3-1", "x", "force=0.035", "speed=1", "force=0,04", "force=NaN"];
        string error = work.Spintop(["show", results.Planar, .. choices.SelectMany(choice => new[] { "--point", choice })])
            .Exits(2)
            .Error;
        Assert.All(choices, choice => Assert.Contains($"--point {choice}:", error));
        Assert.Contains("the nearest is force=0.04", error);
    }

    [Fact]
    public void A_part_says_which_it_is_and_that_it_lists_no_points()
    {
        work.Spintop("run", Path.ChangeExtension(results.Planar, ".json"), "--part", "1/3", "-o", "part.h5").Succeeds();
        Assert.Contains("part 1/3", work.Spintop("show", "part.h5").Succeeds().Output);
        Assert.Contains("spintop merge", work.Spintop("report", "part.h5").Exits(2).Error);
        Assert.Contains("--point 6:", work.Spintop("show", "part.h5", "--point", "6").Exits(2).Error);
        Assert.Contains("--point has no effect", work.Spintop("show", "part.h5", "--point", "5").Succeeds().Error);
        Assert.Contains("--point has no effect", work.Spintop("show", "part.h5", "--job", "--point", "5").Succeeds().Error);
    }

    public void Dispose() => work.Dispose();

    private string[][] Rows(params string[] arguments) =>
        [
            .. work.Spintop(["show", .. arguments])
                .Succeeds()
                .Output.Split("\n\n")[1]
                .Split('\n')
                .Select(line => line.Split("  ", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
                .Where(cells => cells.Length > 1 && int.TryParse(cells[0], out _)),
        ];
}
