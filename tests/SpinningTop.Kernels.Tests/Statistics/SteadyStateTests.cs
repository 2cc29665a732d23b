using CsCheck;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Tests.Fields;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Statistics;

public class SteadyStateTests
{
    private static readonly Gen<(TimeGrid Grid, double BurnIn)> Windows = Gen.Select(
        Gen.Bool,
        Gen.Int[2, 60],
        Gen.Int[0, 100],
        (even, samples, percent) =>
            (even ? TimeGrid.Linear(7.3, samples) : TimeGrid.Logarithmic(0.02, 7.3, samples), 7.3 * (percent / 100.0))
    );

    private static Model Straight =>
        Sphere(3) with
        {
            ThermalEnergy = 0,
            Drive = new(new(2.5, 0, 0), default),
            InitialPosition = new(-1, 0.4, 0),
        };

    [Fact]
    public void Averages_are_over_time_however_the_samples_are_spaced() =>
        Windows.Check(window =>
        {
            Outcome outcome = Outcome.Of(new(Straight, window.Grid) { Observables = [new TimeAverages(new(window.BurnIn))] });

            double first = window.BurnIn,
                middle = -1 + (2.5 * Translation * (first + 7.3) / 2);
            Assert.Equal(middle, outcome["average_position"][0], 1e-10);
            Assert.Equal(0.4 * middle, outcome["average_position_product"][1], 1e-10);
            Assert.Equal(first < 7.3 ? 2.5 * Translation : double.NaN, outcome["average_velocity"][0], 1e-10);
        });

    [Fact]
    public void A_histogram_and_what_lies_outside_it_add_up_to_one() =>
        Gen.Select(Windows, Gen.Int[1, 30], Gen.Int[-30, 90])
            .Check(sample =>
            {
                ((TimeGrid grid, double burnIn), int bins, int tenths) = sample;
                var histogram = new Histogram(
                    "x",
                    new PositionAlong(default, Vec3.UnitX),
                    tenths / 10.0,
                    (tenths / 10.0) + 4.5,
                    bins,
                    new(burnIn)
                );
                var run = new Simulation(Straight, grid) { Observables = [histogram] };

                Outcome outcome = Outcome.Of(run);

                Assert.Equal(1, (outcome["histogram_x"].Sum() * 4.5 / bins) + outcome["histogram_x_outside"][0], 1e-12);
                Assert.Equal(outcome["histogram_x_outside"][0] > 0.5, outcome.WarningOf(run) is not null);
            });

    [Fact]
    public void A_perfectly_aligned_axis_falls_in_the_last_bin()
    {
        var histogram = new Histogram("c", new Alignment(Vec3.UnitX, Vec3.UnitX), -1, 1, 4, new(0));

        Assert.Equal([0, 0, 0, 2], Outcome.Of(Run(Straight, 1, 1, histogram))["histogram_c"], (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void The_azimuth_is_the_arctangent() =>
        Gen.Select(Gen.Int[-3141, 3141], Gen.Int[-1500, 1500])
            .Check(
                angles =>
                    Assert.Equal(
                        angles.Item1 / 1000.0,
                        new Azimuth(Vec3.UnitX).At(default, Quat.FromEuler(angles.Item1 / 1000.0, angles.Item2 / 1000.0, 0)),
                        1e-13
                    ),
                cases: 1000
            );

    [Fact]
    public void Error_bars_match_the_scatter_between_seeds_although_samples_are_strongly_correlated()
    {
        // There are eight samples in each relaxation time: errors that took them as independent would be four times too small.
        const int Seeds = 200;
        Model model = Sphere(2) with { Fields = [new HarmonicTrap(new(1 / Translation, 1 / Translation, 0), default)] };
        Simulation run = Run(
            model,
            5,
            100,
            new TimeAverages(new(1)),
            new Histogram("x", new PositionAlong(default, Vec3.UnitX), 0, 50, 1, new(1))
        );

        Outcome[] outcomes = [.. Enumerable.Range(0, Seeds).Select(seed => Outcome.Of(run with { Seed = (ulong)seed }))];

        foreach ((string dataset, double exact) in new[] { ("average_position", 0), ("histogram_x", 0.5 / 50) })
        {
            double meanSquare = outcomes.Average(outcome =>
                Math.Pow((outcome[dataset][0] - exact) / outcome[dataset + "_sem"][0], 2)
            );
            Assert.Equal(1, meanSquare, 4.5 * Math.Sqrt(2.0 / Seeds));
        }
    }
}
