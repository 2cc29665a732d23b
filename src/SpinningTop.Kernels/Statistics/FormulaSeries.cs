using SpinningTop.Kernels.Results;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.Statistics;

/// <summary>The mean of a formula at each sample.</summary>
internal sealed record FormulaSeries(string Name, Gauge Gauge) : Observable
{
    public string Dataset => $"observable_{Name}";

    public override IEnumerable<Quantity> Quantities(StandardDimensions axes) =>
        Estimates.WithErrors(new Quantity(Dataset, $"mean of {Gauge.Formula.Text}", null, axes.Time));

    public override int RecordLength(Simulation simulation) => simulation.Time.Samples + 1;

    public override void Report(
        Simulation simulation,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> standardError,
        ResultLayout layout,
        double[] result
    ) => new Estimates(mean, standardError, layout, result).Fill(Dataset);

    internal override void SeeSample(Simulation simulation, int sample, in Snapshot snapshot, Span<double> record) =>
        record[sample] = Gauge.At(snapshot);

    internal override double Scale(Model model, double length) => Gauge.Scale(model, length);
}
