using CsCheck;
using SpinningTop.Cli.Slurm;
using SpinningTop.Jobs;

namespace SpinningTop.Cli.Tests;

public sealed class TimeRequestTests
{
    private static readonly SiteProfile Site = SiteProfileTests.Read(
        """{ "nodes": 2, "threads": 5, "parts": 3, "longestTime": "04:00:00" }"""
    );

    [Theory]
    [InlineData(30, 0.1, 21, 300, 1)]
    [InlineData(30 * 3000, 10, 3020, 4740, 1)]
    [InlineData(30 * 3000, 7000, 7020, 10_740, 1)]
    [InlineData(30 * 50_000, 10, 50_020, 14_400, 4)]
    public void The_limit_follows_the_cost_up_to_the_site_s_longest(
        double coreSeconds,
        double piece,
        double estimate,
        double limit,
        int legs
    )
    {
        var request = TimeRequest.For(Site, new JobCost(coreSeconds, piece), loadSeconds: 20);

        Assert.Equal((estimate, limit, legs), (request.Estimate, request.Limit, request.Legs));
    }

    [Fact]
    public void Every_leg_has_time_to_compute_and_to_stop() =>
        Gen.Select(Gen.Double[0, 1e9], Gen.Int[1, 14_400], Gen.Bool)
            .Check(drawn =>
            {
                (double coreSeconds, int seconds, bool isGiven) = drawn;

                var request = TimeRequest.For(
                    Site with
                    {
                        Time = isGiven ? TimeSpan.FromSeconds(seconds) : null,
                    },
                    new JobCost(coreSeconds, 0),
                    0
                );

                Assert.InRange(request.Limit, isGiven ? seconds : 300, 14_400);
                Assert.InRange(request.Margin, 15, request.Limit / 4);
                Assert.True(request.Legs * (request.Limit - request.Margin) >= coreSeconds / 30);
            });
}
