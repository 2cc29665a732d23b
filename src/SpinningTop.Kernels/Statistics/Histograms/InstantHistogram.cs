using SpinningTop.Kernels.Results;

namespace SpinningTop.Kernels.Statistics.Histograms;

/// <summary>A probability density at each of the grid's times.</summary>
internal sealed record InstantHistogram(BinGrid Grid) : Observable
{
    internal override IReadOnlyList<double> Instants => Grid.Times;

    public override IEnumerable<Quantity> Quantities(StandardDimensions axes) => Grid.Quantities();

    public override int RecordLength(Simulation simulation) => Grid.RecordLength;

    public override void Report(
        Simulation simulation,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> standardError,
        ResultLayout layout,
        double[] result
    ) => Grid.Report(simulation, new(mean, standardError, layout, result), total: 1, layout, result);

    public override string? Warning(ResultLayout layout, double[] result) => Grid.Warning(layout, result);

    internal override void SeeInstant(int instant, in Snapshot snapshot, Span<double> record) =>
        record[Grid.PlaceOf(snapshot, instant)] = 1;
}
