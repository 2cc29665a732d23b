using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Scouting;

namespace SpinningTop.Jobs.Tests.Checks;

public class HardWallCheckTests
{
    /// <summary>At the speed v = 2.</summary>
    private const string Swims = "drive.force=[2.5, 0]; initial.randomOrientation=true",
        Rod = "particle.sphere=null; particle.beads=[[-1, 0, 0, 0.5], [0, 0, 0, 0.5], [1, 0, 0, 0.5]]; particle.plane='xy'",
        Pillars = "'gap': 'sqrt((mod(x, 6) - 3)^2 + (mod(y, 6) - 3)^2) - 0.2'";

    [Theory]
    [InlineData(Swims, "'plane': {'normal': [0, 1], 'point': [0, -3]}", "'gap': 'y + 3'")]
    [InlineData(Swims, "'slit': {'normal': [0, 1], 'width': 0.6}", "'gap': '0.3 - abs(y)'")]
    [InlineData(Swims, "'slit': {'normal': [0, 1], 'width': 0.6}", "'gap': '7*min(0.3 - y, y + 0.3)'")]
    [InlineData(Swims, "'tube': {'radius': 1.7}", "'gap': '1.7 - sqrt(x^2 + y^2)'")]
    [InlineData($"{Swims}; {Rod}", "'tube': {'radius': 2}, 'on': 'beads'", "'gap': '2 - sqrt(x^2 + y^2)', 'on': 'beads'")]
    [InlineData("drive.force=['2.5 + 1e-9*cos(x/50)', 0]", "'tube': {'radius': 0.7}", "'gap': '0.7 - sqrt(x^2 + y^2)'")]
    public void A_formula_gets_the_step_of_the_built_in_wall(string common, string builtIn, string formula) =>
        Assert.InRange(Point(common, formula).AutomaticStep() / Point(common, builtIn).AutomaticStep(), 0.8, 1.25);

    /// <summary>A weight of 0.1 gives the speed 0.08 and the thermal height 0.2.</summary>
    [Theory]
    [InlineData("{'gap': '0.6*y + 0.3 - 0.8*abs(x)', 'hard': true}")]
    [InlineData(
        "{'plane': {'normal': [4, 3], 'point': [0, -0.5]}, 'hard': true}, "
            + "{'plane': {'normal': [-4, 3], 'point': [0, -0.5]}, 'hard': true}"
    )]
    public void In_a_corner_a_heavy_particle_falls_by_a_hundredth_of_its_size_in_a_step(string walls)
    {
        Simulation point = FormulaJob.Point($"external.force=[0, -0.1]; external.walls=[{walls}]");
        Assert.InRange(0.08 * point.AutomaticStep() / point.Model.Particle.Size, 0.002, 0.01);
    }

    /// <summary>A swimmer that meets a pillar at the angle θ₀ slides on with tan(θ/2) = tan(θ₀/2) exp(v t/R).</summary>
    [Fact]
    public void A_lone_path_slides_round_a_pillar_to_a_part_in_ten_thousand()
    {
        Job job = FormulaJob.Load(
            "fluid.temperature=0; drive.force=[2.5, 0]; time.end=1; initial.position=['-1.5*cos(0.3)', '1.5*sin(0.3)']; "
                + Hard("'gap': 'sqrt(x^2 + y^2) - 1.5'")
        );
        double[] result = PointResult.From(job.Point(0), job.Layout, Engine.RunAll(job.Point(0), SimdWidth.Best));
        double angle = 2 * Math.Atan(Math.Tan(0.15) * Math.Exp(2 / 1.5));
        Assert.Equal(1.5 * Math.Sin(angle), job.Layout.Slice(result, "mean_position")[^1], 1e-4);
    }

    [Fact]
    public void A_plane_or_a_wide_slit_leaves_the_step_of_the_bulk()
    {
        double bulk = FormulaJob.Point(Swims).AutomaticStep();
        Assert.InRange(Point(Swims, "'gap': 'y + 3'").AutomaticStep() / bulk, 0.99, 1);
        Assert.InRange(Point(Swims, "'gap': '60 - abs(y)'").AutomaticStep() / bulk, 0.9, 1);
    }

    /// <param name="rate">v/a + 4 D/a², for the half-thickness a.</param>
    [Theory]
    [InlineData(Swims, Pillars, 11.6)]
    [InlineData(Swims, "'gap': 'abs(x - 3) - 0.05'", 65.6)]
    [InlineData(Swims, "'gap': 'min(abs(x - 3) - 0.05, 40 - sqrt(x^2 + y^2))'", 65.6)]
    [InlineData("time.end=2", "'gap': 'abs(x + 3 - 9*t) - 0.05'", 205.6)]
    public void No_step_reaches_the_middle_of_an_obstacle(string common, string wall, double rate) =>
        Assert.InRange(Point(common, wall).Rate() / rate, 0.95, 1.3);

    [Theory]
    [InlineData("time.end=200")]
    [InlineData("fluid.temperature=0; initial.randomOrientation=false")]
    public void The_tip_of_a_wedge_does_not_stall_the_run(string more) =>
        Assert.InRange(Point($"{Swims}; {more}", "'gap': '0.6*(5 - x) - 0.8*abs(y)'").Rate(), 0, 3);

    [Theory]
    [InlineData("'slit': {'normal': [0, 1], 'width': 4}")]
    [InlineData("'gap': '2 - abs(y)'")]
    [InlineData("'gap': 'sqrt(5 - y^2) - 1'")]
    public void What_lies_far_behind_a_wall_sets_no_step_and_earns_no_warning(string wall)
    {
        Job job = FormulaJob.Load($"{Swims}; external.potential='1e-9*y^12'; {Hard(wall)}");
        Simulation point = job.Point(0);

        Assert.Empty(job.Warnings);
        Assert.InRange(point.Rate(), 0.3, 12);
        Assert.All(FormulaSurvey.Of(point.Model, point.Time.End)!.Visited, spot =>
            Assert.InRange(point.Model.Fields.OfType<IWall>().Single().LeastGap(0, spot.Position, spot.Orientation), 0, 2)
        );
    }

    [Theory]
    [InlineData(Swims, "'gap': 'abs(x - 3)'", "has no thickness")]
    [InlineData(Swims, "'gap': 'y + 3', 'range': 1", "belongs to a soft wall")]
    [InlineData(Swims, "'gap': 'y - 0.25'", "starts 0.25 behind")]
    [InlineData(Rod, "'slit': {'normal': [0, 1], 'width': 1}, 'on': 'beads'", "no room")]
    [InlineData(Rod, "'tube': {'radius': 1.4}, 'on': 'beads'", "move the walls apart")]
    public void A_wall_that_cannot_work_is_refused(string common, string wall, string words) =>
        Assert.Contains(words, FormulaJob.Fault($"{common}; {Hard(wall)}"));

    [Theory]
    [InlineData("'gap': 'y - 0.1 - 0.2'")]
    [InlineData("'plane': {'normal': [0, 1], 'point': [0, '0.1 + 0.2']}")]
    public void A_start_on_the_surface_is_neither_refused_nor_a_crossing_for_its_rounding(string wall) =>
        Assert.Empty(WarningsOfRun($"initial.position=[0, 0.3]; time.end=1; ensemble.trajectories=8; {Hard(wall)}"));

    [Fact]
    public void A_hard_slit_holds_the_particle_against_an_extension() =>
        Assert.Empty(
            FormulaJob.Load($"flow.gradient=[[-3, 0], [0, 3]]; {Hard("'slit': {'normal': [0, 1], 'width': 4}")}").Warnings
        );

    /// <summary>The particle fills a box of 2 by 2, around a square obstacle of 1 by 1.</summary>
    [Theory]
    [InlineData("'of': 'formula', 'formula': ['x', 'y'], 'from': -1.5, 'to': 1.5, 'bins': 6", 400, null)]
    [InlineData("'of': 'formula', 'formula': ['x', 'y'], 'from': -1.5, 'to': 1.5, 'bins': 6", 2, "12 of 36")]
    [InlineData("'of': 'formula', 'formula': '2*y', 'from': -3, 'to': 3, 'bins': 6", 400, null)]
    [InlineData("'of': 'formula', 'formula': 'y', 'from': -1.5, 'to': 1.5, 'bins': 6, 'at': [0]", 400, "3 of 6")]
    public void Only_bins_in_the_fluid_can_rest_on_few_trajectories(string histogram, int trajectories, string? count)
    {
        string[] warnings = WarningsOfRun(
            "fluid.temperature=1; time.end=3; time.step=0.01; initial.position=[0.7, 0.7]; "
                + $"ensemble.trajectories={trajectories}; statistics.histograms=[{{{histogram}}}]; "
                + "external.walls=[{'gap': '1 - abs(x)', 'hard': true}, {'gap': '1 - abs(y)', 'hard': true}, "
                + "{'gap': 'max(abs(x), abs(y)) - 0.5', 'hard': true}]"
        );
        Assert.Equal(count is null ? [] : [count], warnings.Select(warning => warning.Split(" bins")[0]));
    }

    [Fact]
    public void A_long_gap_on_many_beads_is_refused()
    {
        string beads = string.Join(", ", Enumerable.Range(0, 30).Select(n => $"[0, 0, {n}, 0.5]")),
            gap = string.Join(" + ", Enumerable.Range(1, 60).Select(n => $"sin({n}*x)"));
        string fault = FormulaJob.Fault(
            $"particle.sphere=null; particle.beads=[{beads}]; {Hard($"'gap': '99 + {gap}', 'on': 'beads'")}"
        );
        Assert.Contains("for each of 30 beads, and the limit is 5,000", fault);
    }

    [Fact]
    public void The_messages_about_a_soft_wall_point_to_a_hard_one()
    {
        static string Soft(string stiffness) =>
            $"{Swims}; external.walls=[{{'gap': 'y + 3', 'range': 1, 'stiffness': {stiffness}}}]";
        Assert.Contains("\"hard\": true", Assert.Single(FormulaJob.Load(Soft("1")).Warnings));
        Assert.Contains("\"hard\": true", FormulaJob.Fault($"{Soft("1e4")}; time.step=0.1"));
    }

    private static string Hard(string wall) => $"external.walls=[{{{wall}, 'hard': true}}]";

    private static Simulation Point(string common, string wall) => FormulaJob.Point($"{common}; {Hard(wall)}");

    private static string[] WarningsOfRun(string settings)
    {
        Job job = FormulaJob.Load($"{settings}; time.check=false");
        Simulation point = job.Point(0);
        double[] result = PointResult.From(point, job.Layout, Engine.RunAll(point, SimdWidth.Best));
        return [.. point.Observables.Select(each => each.Warning(job.Layout, result)).OfType<string>()];
    }
}
