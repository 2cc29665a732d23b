using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics;

/// <summary>
/// The probability density of a coordinate over a window of time, in equal bins. What falls outside them is reported
/// on its own and stays in the normalisation, so the density does not depend on the range.
/// </summary>
public sealed record Histogram(string Name, Coordinate Coordinate, double From, double To, int Bins, AveragingWindow Window) : Observable
{
    private string Density => $"histogram_{Name}";

    private string Outside => $"histogram_{Name}_outside";

    private double BinWidth => (To - From) / Bins;

    public override IEnumerable<Quantity> Quantities(StandardDimensions axes)
    {
        double[] centers = [.. Enumerable.Range(0, Bins).Select(bin => From + ((bin + 0.5) * BinWidth))];
        var bins = new Dimension($"{Name}_bin", Coordinate.LongName, centers, Coordinate.Units);
        return Estimates.WithErrors(
            new(Density, $"probability density of the {Coordinate.LongName}", new(Length: -Coordinate.Units.Length), bins) { IsProbability = true },
            new(Outside, "probability outside the bins", new()) { IsProbability = true });
    }

    public override int RecordLength(Simulation simulation) => Bins + 1;

    public override void AtSample(Simulation simulation, int sample, Vec3 position, Quat orientation, Span<double> record)
    {
        double weight = Window.Weight(simulation.Time, sample);
        if (weight > 0)
        {
            double value = Coordinate.At(position, orientation);
            record[value >= From && value <= To ? Math.Min(Bins - 1, (int)((value - From) / BinWidth)) : Bins] += weight;
        }
    }

    public override void Report(
        Simulation simulation, ReadOnlySpan<double> mean, ReadOnlySpan<double> standardError, ResultLayout layout, double[] result)
    {
        double total = Window.TotalWeight(simulation.Time);
        var estimates = new Estimates(mean, standardError, layout, result);
        estimates.Fill(Density, total * BinWidth);
        estimates.Fill(Outside, total);
    }

    public override string? Warning(ResultLayout layout, double[] result) => layout.Slice(result, Outside)[0] > 0.5
        ? $"most of the distribution lies outside the bins of the histogram \"{Name}\" (see {Outside}). Widen its from and to."
        : null;
}
