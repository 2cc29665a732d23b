using MathNet.Numerics;
using SpinningTop.Kernels;
using Xunit.Abstractions;

namespace SpinningTop.Jobs.Tests.Accuracy;

/// <summary>The error is within the request, the bias under half of it, and the work under three times the least.</summary>
public sealed class PromiseTests(ITestOutputHelper output)
{
    private static readonly int Seeds = int.Parse(Environment.GetEnvironmentVariable("SPINTOP_TEST_ACCURACY_SEEDS") ?? "4");

    [Theory]
    [InlineData("swimmer", "srk2", "relative", 0.01)]
    [InlineData("swimmer", "srk2", "relative", 0.002)]
    [InlineData("swimmer", "euler", "relative", 0.01)]
    [InlineData("trap", "srk2", "relative", 0.02)]
    [InlineData("trap", "srk2", "absolute", 0.002)]
    [InlineData("trap", "euler", "relative", 0.01)]
    [InlineData("cold trap", "srk2", "relative", 1e-6)]
    [InlineData("cold trap", "srk2", "absolute", 1e-11)]
    public void All_three_hold_against_exact_values(string name, string integrator, string kind, double request)
    {
        string json = name == "swimmer" ? ExactCase.Swimmer : ExactCase.Trap;
        string[] sets = [$"integrator={integrator}", $"accuracy.{kind}={request}"];
        sets = name == "cold trap" ? [.. sets, "fluid.temperature=0"] : sets;
        Simulation point = TestJob.Load(json, sets).Point(0);
        ExactCase exact = name == "swimmer" ? ExactCase.OfSwimmer(point) : ExactCase.OfTrap(point);
        double tolerance = request * (kind == "relative" ? Math.Abs(exact.Value) : 1),
            least = exact.LeastWork(point, tolerance);

        var ratios = Enumerable
            .Range(1, Seeds)
            .Select(seed =>
            {
                var run = new PlannedRun(json, [.. sets, $"ensemble.seed={seed}"]);
                double mean = exact.MeanAfter((long)run.Point.Time.TotalSteps(run.Point.StepLimit()));
                Assert.Equal(mean, run.Value, (4.5 * run.Error) + 1e-13);
                Assert.Empty(run.Job.Warnings);
                Assert.Equal(run.Error > run.Job.Accuracy!.Tolerance(run.Value), run.Miss is not null);
                double bias = Math.Abs(mean - exact.Value) / tolerance;
                return (Error: run.Error / tolerance, Bias: bias, Work: run.Work / least, Pilots: run.PilotWork / run.Work);
            })
            .ToArray();

        output.WriteLine(
            $"{name}, {integrator}, {kind} {request}: least work {least:g2}; "
                + $"error {Range(ratios.Select(ratio => ratio.Error))}; bias {Range(ratios.Select(ratio => ratio.Bias))}; "
                + $"work {Range(ratios.Select(ratio => ratio.Work))}; pilots {Range(ratios.Select(ratio => ratio.Pilots))}"
        );
        Assert.All(ratios, ratio => Assert.True(ratio is { Error: <= 1, Bias: <= 0.5, Work: < 3 }, $"{ratio}"));
    }

    [Theory]
    [InlineData("relative", 0.15)]
    [InlineData("absolute", 3e-4)]
    public void A_rare_passage_gets_the_ensemble_that_it_needs(string kind, double request)
    {
        // The Brownian bridge is exact for a plane, and a trajectory's chance of having arrived scatters no more than a count.
        double exact = SpecialFunctions.Erfc(3.7 / Math.Sqrt(4 * 0.3 * 2.5));
        double tolerance = request * (kind == "relative" ? exact : 1);
        var ratios = Enumerable
            .Range(1, Seeds)
            .Select(seed =>
            {
                var run = new PlannedRun(
                    ExactCase.Trap,
                    "external=null",
                    "initial=null",
                    "time.samples=32",
                    $"ensemble.seed={seed}",
                    $"accuracy.{kind}={request}",
                    "accuracy.of=first_passage_fraction",
                    """statistics.firstPassage.plane={ "point": [3.7, 0, 0], "normal": [1, 0, 0] }"""
                );
                Assert.Equal(exact, run.Value, 4.5 * run.Error);
                return (Error: run.Error / tolerance, Work: run.Work / (32 * exact / (tolerance * tolerance)));
            })
            .ToArray();

        output.WriteLine(
            $"passage, {kind} {request}: error {Range(ratios.Select(ratio => ratio.Error))}; "
                + $"work {Range(ratios.Select(ratio => ratio.Work))}"
        );
        Assert.All(ratios, ratio => Assert.InRange(ratio.Error, 0, 1));
    }

    [Fact]
    public void A_phase_that_coarse_steps_lose_is_not_taken_for_settled()
    {
        // Jeffery's orbit in the plane of shear, for 48 turns: tan φ = tan(ω t) / r, with ω = γ̇ r / (1 + r²).
        const string Orbit = """
            {
              "dimensions": 2,
              "particle": { "ellipsoid": { "semiAxes": [3, 1, 1] }, "plane": "xy" },
              "flow": { "gradient": [[0, 10], [0, 0]] },
              "time": { "end": 100, "samples": 3, "check": false },
              "accuracy": { "of": "mean_orientation", "absolute": 1e-7 }
            }
            """;
        var run = new PlannedRun(Orbit);

        double squared = 1 / (1 + Math.Pow(Math.Tan(300.0) / 3, 2));
        Assert.Equal(Math.Sqrt(Math.Max(squared, 1 - squared)), Math.Abs(run.Value), 0.5e-7);
        Assert.Empty(run.Job.Warnings);
    }

    private static string Range(IEnumerable<double> ratios) =>
        $"{ratios.Min():f2} to {ratios.Max():f2}, mean {ratios.Average():f2}";
}
