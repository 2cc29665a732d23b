using SpinningTop.Kernels.Results;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.Statistics;

/// <summary>The mean of a formula over a window of time.</summary>
internal sealed record FormulaAverage(string Name, Gauge Gauge, AveragingWindow Window) : Observable, IWindowAverage
{
    /// <summary>A piece of an arc is resolved once two rules of quadrature agree on it to this share.</summary>
    private const double Agreement = 1e-7;

    public string Dataset => $"average_{Name}";

    public override IEnumerable<Quantity> Quantities(StandardDimensions axes) =>
        Estimates.WithErrors(new Quantity(Dataset, $"time average of {Gauge.Formula.Text}", null));

    public override int RecordLength(Simulation simulation) => 1;

    public override void Report(
        Simulation simulation,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> standardError,
        ResultLayout layout,
        double[] result
    ) => new Estimates(mean, standardError, layout, result).Fill(Dataset, Window.TotalWeight(simulation.Time));

    public void Add(int dimensions, double weight, in Sightings sightings)
    {
        for (int n = 0; n < sightings.Count; n++)
        {
            sightings.Record(n)[0] += weight * Gauge.At(sightings.Snapshot(n));
        }
    }

    public void AddArc(int dimensions, double weight, in Arc arc, Span<double> record) =>
        record[0] += weight * Integral(arc, 0, 1, Gauge.At(arc.Start), Gauge.At(arc.End));

    internal override void SeeSample(Simulation simulation, int sample, in Snapshot snapshot, Span<double> record)
    {
        if (Window.Weight(simulation.Time, sample) is > 0 and var weight)
        {
            record[0] += weight * Gauge.At(snapshot);
        }
    }

    internal override int Order(Simulation simulation) => Window.Order(simulation);

    internal override double Scale(Model model, double length) => Gauge.Scale(model, length);

    /// <summary>Simpson's rule, halved until Gauss's agrees. No period aliases with the nodes of both.</summary>
    /// <param name="first">With <paramref name="last"/>, the values at the shares from and to.</param>
    private double Integral(in Arc arc, double from, double to, double first, double last)
    {
        double center = (from + to) / 2,
            offset = Math.Sqrt(0.15) * (to - from);
        double middle = Gauge.At(arc.At(center)),
            early = Gauge.At(arc.At(center - offset)),
            late = Gauge.At(arc.At(center + offset));
        double simpson = (first + (4 * middle) + last) / 6,
            gauss = ((5 * early) + (8 * middle) + (5 * late)) / 18;
        bool isRough = Math.Abs(simpson - gauss) > Agreement * (Math.Abs(first) + Math.Abs(middle) + Math.Abs(last));
        return isRough && to - from > arc.FinestShare(Window)
            ? Integral(arc, from, center, first, middle) + Integral(arc, center, to, middle, last)
            : (to - from) * gauss;
    }
}
