using SpinningTop.Kernels.Results;

namespace SpinningTop.Kernels.Statistics.Histograms;

/// <summary>
/// The probability density of one formula, or the joint density of two, over a window of time. Unlike the coordinate of a
/// <see cref="Histogram"/>, a formula may jump, as mod(x, L) does, so its values are never interpolated.
/// </summary>
internal sealed record FormulaHistogram(BinGrid Grid, AveragingWindow Window) : Observable, IWindowAverage
{
    /// <summary>The crossing of an edge is found to this share of an arc, or better.</summary>
    private const double CoarsestShare = 1.0 / 64;

    /// <summary>The golden section. No period aliases with both it and the middle.</summary>
    private const double Uneven = 0.3819660112501051;

    public override IEnumerable<Quantity> Quantities(StandardDimensions axes) => Grid.Quantities();

    public override int RecordLength(Simulation simulation) => Grid.RecordLength;

    public override void Report(
        Simulation simulation,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> standardError,
        ResultLayout layout,
        double[] result
    ) => Grid.Report(simulation, new(mean, standardError, layout, result), Window.TotalWeight(simulation.Time), layout, result);

    public override string? Warning(ResultLayout layout, double[] result) => Grid.Warning(layout, result);

    public void Add(int dimensions, double weight, in Sightings sightings)
    {
        for (int n = 0; n < sightings.Count; n++)
        {
            sightings.Record(n)[Grid.PlaceOf(sightings.Snapshot(n))] += weight;
        }
    }

    public void AddArc(int dimensions, double weight, in Arc arc, Span<double> record) =>
        AddPiece(weight, arc, (0, Grid.PlaceOf(arc.Start)), (1, Grid.PlaceOf(arc.End)), record);

    internal override void SeeSample(Simulation simulation, int sample, in Snapshot snapshot, Span<double> record)
    {
        if (Window.Weight(simulation.Time, sample) is > 0 and var weight)
        {
            record[Grid.PlaceOf(snapshot)] += weight;
        }
    }

    internal override int Order(Simulation simulation) => Window.Order(simulation);

    /// <summary>Halves a piece of an arc until it lies in one bin.</summary>
    private void AddPiece(
        double weight,
        in Arc arc,
        (double Share, int Place) from,
        (double Share, int Place) to,
        Span<double> record
    )
    {
        double length = to.Share - from.Share,
            center = from.Share + (length / 2);
        int place = Grid.PlaceOf(arc.At(center));
        if (
            length <= Math.Min(CoarsestShare, arc.FinestShare(Window))
            || (place == from.Place && place == to.Place && place == Grid.PlaceOf(arc.At(from.Share + (Uneven * length))))
        )
        {
            record[place] += weight * length;
            return;
        }

        AddPiece(weight, arc, from, (center, place), record);
        AddPiece(weight, arc, (center, place), to, record);
    }
}
