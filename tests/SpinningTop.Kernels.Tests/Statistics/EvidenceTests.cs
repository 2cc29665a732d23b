using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Tests.Fields;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Statistics;

/// <summary>An estimate that rests on a few trajectories says so, and comes with a bound that holds.</summary>
public class EvidenceTests
{
    private const double End = 1.3;

    private static readonly double Spread = Math.Sqrt(4 * Thermal * Translation * End);

    [Fact]
    public void Whole_events_are_counted_and_their_bound_is_no_tighter_than_the_binomial_one() =>
        Gen.Select(Gen.Int[2, 100_000], Gen.Int[0, 60])
            .Where(drawn => drawn.Item2 < drawn.Item1)
            .Check(drawn =>
            {
                (int trials, int events) = drawn;
                double mean = (double)events / trials;
                var evidence = new Evidence(mean, Math.Sqrt(mean * (1 - mean) / (trials - 1)), trials);

                Assert.Equal(events, evidence.EffectiveCount, 1e-9);
                Assert.Equal(trials - events, evidence.Complement.EffectiveCount, 1e-6);
                Assert.InRange(Binomial.CDF(evidence.UpperBound, trials, events), 0.005, 0.05 + 1e-9);
            });

    [Fact]
    public void A_rare_passage_is_warned_of_and_bounded_for_every_seed()
    {
        const double Distance = 2.39;
        Simulation run = Passage(Distance * Spread, trajectories: 1000);

        Assert.All(Enumerable.Range(0, 40), seed =>
        {
            Outcome outcome = Outcome.Of(run with { Seed = (ulong)seed });
            Assert.Contains("count of arrivals", outcome.WarningOf(run));
            Assert.InRange(outcome["upper_bound_first_passage_fraction"][0], SpecialFunctions.Erfc(Distance), 0.015);
        });
    }

    [Fact]
    public void A_few_survivors_are_warned_of_and_bound_the_survival_and_the_mean()
    {
        const double Distance = 0.002;
        Simulation run = Passage(Distance * Spread, trajectories: 300);

        Outcome outcome = Outcome.Of(run);

        Assert.Contains("count of survivors", outcome.WarningOf(run));
        Assert.InRange(outcome["upper_bound_first_passage_survival"][^1], SpecialFunctions.Erf(Distance), 0.04);
        Assert.InRange(outcome["upper_bound_first_passage_restricted_mean"][0] / End, 4 * Distance / Math.Sqrt(Math.PI), 0.05);
    }

    [Fact]
    public void A_passage_that_is_long_over_earns_no_warning()
    {
        Model model = Sphere(2);
        FirstPassage escape = FirstPassage.ToSphere(model, default, Spread / 5);
        Simulation run = Run(model, End, 300, escape) with { Time = TimeGrid.Linear(End, 10), RequestedStep = End / 2000 };

        Assert.Null(Outcome.Of(run).WarningOf(run));
    }

    [Fact]
    public void A_passage_with_many_events_is_a_measurement()
    {
        Simulation run = Passage(Spread, trajectories: 1000);

        Outcome outcome = Outcome.Of(run);

        Assert.DoesNotContain("effective count", outcome.WarningOf(run));
        Assert.InRange(outcome["effective_count_first_passage_fraction"][0], 100, 300);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    public void The_tail_of_a_histogram_is_bounded_and_earns_one_line(double reach, bool warns)
    {
        var histogram = new Histogram("x", new PositionAlong(default, Vec3.UnitX), -reach * Spread, reach * Spread, 6, new(End));
        Simulation run = Run(Sphere(2), End, 1000, histogram);

        Outcome outcome = Outcome.Of(run);

        double outermost = (SpecialFunctions.Erf(reach) - SpecialFunctions.Erf(reach * 2 / 3)) / 2;
        Assert.InRange(outcome["upper_bound_histogram_x"][0] * reach * Spread / 3, outermost, (1.5 * outermost) + 0.01);
        Assert.Equal(
            warns ? "2 of 6 bins of histogram_x rest on fewer than 25 trajectories: quote upper_bound_histogram_x there." : null,
            outcome.WarningOf(run)
        );
    }

    [Fact]
    public void A_bin_that_sees_one_pose_of_each_trajectory_has_the_binomial_error_and_count()
    {
        const int Count = 200;
        const double Width = 0.3;
        var histogram = new Histogram("x", new PositionAlong(default, Vec3.UnitX), 0, Width, 1, new(End));

        Outcome outcome = Outcome.Of(Run(Sphere(2), End, Count, histogram));

        double share = outcome["histogram_x"][0] * Width;
        Assert.Equal(Math.Sqrt(share * (1 - share) / (Count - 1)) / Width, outcome["histogram_x_sem"][0], 1e-12);
        Assert.Equal(share * Count, outcome["effective_count_histogram_x"][0], 1e-9);
        Assert.InRange(
            Binomial.CDF(outcome["upper_bound_histogram_x"][0] * Width, Count, Math.Round(share * Count)),
            0.005,
            0.05
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Bins_that_a_wall_keeps_empty_earn_no_warning(bool isTube)
    {
        Wall shape = isTube ? new TubeWall(default, Vec3.UnitZ, 1) : new SlitWall(default, Vec3.UnitX, 1);
        Wall wall = shape with { Range = 0.5, Stiffness = 70 };
        Coordinate across = isTube ? new DistanceFrom(default, Vec3.UnitZ) : new PositionAlong(default, Vec3.UnitX);
        var histogram = new Histogram("x", across, -2, 2, 8, new(0.5));
        Simulation run = Run(Sphere(3) with { Fields = [wall] }, End, 200, histogram);

        Outcome outcome = Outcome.Of(run);

        Assert.Contains($"{(isTube ? 2 : 4)} of 8 bins", outcome.WarningOf(run));
        Assert.Null(outcome.WarningOf(run with { Observables = [histogram with { Walled = run.Model }] }));
    }

    private static Simulation Passage(double distance, long trajectories)
    {
        Model model = Sphere(2);
        return Run(model, End, trajectories, FirstPassage.ToPlane(model, new(distance, 0, 0), Vec3.UnitX));
    }
}
