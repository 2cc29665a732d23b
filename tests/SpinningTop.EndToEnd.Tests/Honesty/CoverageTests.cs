using SpinningTop.Coverage;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Honesty;

/// <summary>A slice of <c>make coverage</c>, and proof that its verdicts can go either way.</summary>
public class CoverageTests
{
    private static readonly Probe Truth = new("msd", 0, Exact: 7, Scale: 20);

    [Fact]
    public void Two_cheap_jobs_of_each_family_meet_the_targets()
    {
        var survey = new Survey(new ProgramRunner(Workspace.Executable), seed: 1, Survey.LeastSteps);
        var score = new Score(survey.Run(Family.All, 2 * Family.All.Count));
        Assert.False(score.MissedTargets().Any(), string.Join('\n', [.. score.MissedTargets(), .. score.Faults()]));
    }

    [Theory]
    [InlineData(8.3, 0.3, false)]
    [InlineData(8.4, 0.3, true)]
    [InlineData(7.0019, 0, false)]
    [InlineData(7.0021, 0, true)]
    [InlineData(double.NaN, 0.3, true)]
    public void A_miss_is_judged_by_the_error_or_else_by_the_scale(double value, double error, bool misses) =>
        Assert.Equal(misses, new Comparison(Truth, value, error).Misses);

    [Theory]
    [InlineData(1910, 90, 0, null)]
    [InlineData(1850, 150, 0, "within 2σ")]
    [InlineData(1950, 50, 0, "within 2σ")]
    [InlineData(1910, 89, 1, "without a warning")]
    [InlineData(100, 0, 0, null)]
    [InlineData(75, 25, 0, "within 2σ")]
    public void Error_bars_that_are_too_short_or_too_long_miss_a_target(int near, int off, int far, string? complaint)
    {
        static IEnumerable<TrialResult> Jobs(int count, double sigmas) =>
            Enumerable.Repeat(new TrialResult("", "", [new(Truth, 7 + (0.3 * sigmas), 0.3) { IsScored = true }], []), count);

        string[] missed = [.. new Score([.. Jobs(near, 1), .. Jobs(off, 3), .. Jobs(far, 5)]).MissedTargets()];
        Assert.Equal(complaint is null ? 0 : 1, missed.Length);
        Assert.All(missed, line => Assert.Contains(complaint!, line));
    }

    [Theory]
    [InlineData("the step biases msd by about 3 standard errors", "mean_position", false, true)]
    [InlineData("so first_passage_restricted_mean is only a lower bound", "first_passage_restricted_mean", false, false)]
    [InlineData("2 of 9 bins of histogram_y rest on fewer than 25 trajectories", "histogram_y", true, true)]
    [InlineData("2 of 9 bins of histogram_y rest on fewer than 25 trajectories", "histogram_y", false, false)]
    [InlineData("the effective count of arrivals is 2, too few to measure first_passage_fraction", "msd", false, false)]
    public void Only_a_warning_about_a_number_excuses_it(string text, string dataset, bool isRare, bool excuses) =>
        Assert.Equal(excuses, new Warning(text).BearsOn(dataset, isRare));
}
