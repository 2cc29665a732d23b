using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;

namespace SpinningTop.Kernels.Statistics;

/// <summary>How often the samples after the start find the body so near a no-slip wall that its mobility is in doubt.</summary>
internal sealed record WallNearness(NoSlipWall Wall) : Observable
{
    private const string Near = "wall_near_fraction",
        Overlap = "wall_overlap_fraction";

    /// <summary>A brief visit, as after the start, hardly changes a mean mobility.</summary>
    private const double HarmlessShare = 0.05;

    private readonly double trustedGap = Wall.TrustedGap,
        rounding = Wall.Outline.Reach / (1 << 18);

    public override IEnumerable<Quantity> Quantities(StandardDimensions axes) =>
        Estimates.WithErrors(
            new(Near, "fraction of samples with a gap to the no-slip wall that the mobility does not resolve", new())
            {
                IsDiagnostic = true,
            },
            new(Overlap, "fraction of samples in which the body's surface was behind the no-slip wall", new())
            {
                IsDiagnostic = true,
            }
        );

    public override int RecordLength(Simulation simulation) => 2;

    public override void AtSample(Simulation simulation, int sample, Vec3 position, Quat orientation, Span<double> record)
    {
        double gap = sample == 0 ? double.PositiveInfinity : Wall.Gap(position, orientation);
        record[0] += gap < trustedGap ? 1 : 0;
        record[1] += gap < -rounding ? 1 : 0;
    }

    public override void Report(
        Simulation simulation,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> standardError,
        ResultLayout layout,
        double[] result
    )
    {
        var estimates = new Estimates(mean, standardError, layout, result);
        estimates.Fill(Near, simulation.Time.Samples);
        estimates.Fill(Overlap, simulation.Time.Samples);
    }

    public override string? Warning(ResultLayout layout, double[] result) =>
        layout.Slice(result, Overlap)[0] > 0
            ? $"the body's surface went behind the no-slip wall (see {Overlap}), where it keeps about the mobility of contact. "
                + "Let the wall act \"on\": \"surface\", and make it hard, stiffer or of longer range."
        : layout.Slice(result, Near)[0] > HarmlessShare
            ? $"the body was often within {trustedGap:G2} of the no-slip wall (see {Near}). There {Wall.Outline.Shape.Caveat}. "
                + "An equilibrium is right all the same, but rates are not."
        : null;
}
