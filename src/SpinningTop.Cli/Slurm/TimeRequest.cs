using SpinningTop.Jobs;

namespace SpinningTop.Cli.Slurm;

/// <summary>The time limit to ask Slurm for. All are in seconds.</summary>
/// <param name="Estimate">The computing time on the cores asked for, if they are as fast as this machine's.</param>
/// <param name="Suggested">A limit within which the job should finish.</param>
/// <param name="Limit">What is asked for, in whole minutes as Slurm counts.</param>
/// <param name="Margin">The end of each leg, which is kept for the checkpoint.</param>
internal sealed record TimeRequest(double Estimate, double Suggested, double Limit, double Margin)
{
    /// <summary>Allows for busy nodes and shared cores. A miss costs only a requeue.</summary>
    private const double Slack = 1.5;

    private const double UsualMargin = 120,
        StartUp = 60,
        Shortest = 300;

    /// <summary>The starts that the job is expected to need.</summary>
    public double Legs => Math.Max(1, Math.Ceiling(Estimate / (Limit - Margin)));

    /// <summary>Slurm may signal a minute early, which in a shorter job could be before spintop has started to listen.</summary>
    public bool CanSignal => Limit - Margin >= 3 * StartUp;

    /// <param name="loadSeconds">The time to read the job and solve its shapes, which more cores do not shorten.</param>
    public static TimeRequest For(SiteProfile site, JobCost cost, double loadSeconds)
    {
        double estimate = loadSeconds + cost.Seconds(site.Cores);
        double suggested = WholeMinutes(
            Math.Max(Shortest, (Slack * estimate) + StartUp + (site.Margin?.TotalSeconds ?? UsualMargin))
        );
        double limit = WholeMinutes(site.Time?.TotalSeconds ?? Math.Min(suggested, site.LongestTime.TotalSeconds));
        return new(estimate, suggested, limit, site.Margin?.TotalSeconds ?? Math.Min(UsualMargin, limit / 4));
    }

    /// <summary>The limit for joining the parts: a merge reads and writes the result at 10 MB/s or faster.</summary>
    public static double ForMerge(SiteProfile site, double resultBytes) =>
        WholeMinutes(Math.Min(site.LongestTime.TotalSeconds, (2 * Shortest) + site.Parts + (resultBytes / 1e7)));

    private static double WholeMinutes(double seconds) => 60 * Math.Ceiling(seconds / 60);
}
