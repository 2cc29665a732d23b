using SpinningTop.Kernels;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Statistics.Histograms;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports.Figures;

/// <summary>The figures of one histogram at one point: curves for one coordinate, and heat maps for two.</summary>
internal sealed class HistogramFigures(ResultFile file, long point, Simulation simulation, StoredHistogram histogram)
{
    private readonly double[] density = file.Read(histogram.Density.Name, point),
        errors = file.Read($"{histogram.Density.Name}_sem", point),
        outside = file.Read(histogram.Outside, point);

    /// <summary>The times that are shown, by their index.</summary>
    private readonly int[] frames = Spread.Indices(histogram.Times?.Length ?? 1, Trace.Hues);

    private string Label =>
        Caption.Of("probability density", histogram.Density.Units is null ? "" : file.Units(histogram.Density.Name));

    public IEnumerable<Figure> All() => histogram.Axes.Length == 1 ? [Curves()] : frames.Select(Map);

    private static string Remark(double share, string prefix = "") =>
        share > 0 ? $"{prefix}{NumberText.Plain(100 * share, 3)}% outside" : "";

    private Figure Curves()
    {
        double[] centers = [.. histogram.Axes[0].Values];
        Trace[] traces = histogram.Times is null
            ? [new("", Mark.Fit, 0, centers, density), new("", Mark.Dots, 0, centers, density) { Error = errors }]
            :
            [
                .. frames.Select(
                    (frame, n) =>
                        new Trace(When(frame), Mark.Line, n, centers, At(density, frame))
                        {
                            Error = At(errors, frame),
                            Part = When(frame),
                        }
                ),
            ];
        string some = frames.Length < outside.Length ? $" at {frames.Length} of {outside.Length} times" : "";
        return new(
            $"histogram.{histogram.Name}",
            $"Histogram {histogram.Name}{some}",
            AxisOf(0),
            new(Label, HasZero: true),
            traces
        )
        {
            Remark = Remark(frames.Max(frame => outside[frame]), frames.Length > 1 ? "up to " : ""),
        };
    }

    private Figure Map(int frame) =>
        new(
            $"histogram.{histogram.Name}{(histogram.Times is null ? "" : $".{frame}")}",
            $"Histogram {histogram.Name}{(histogram.Times is null ? "" : $" at {When(frame)}")}",
            AxisOf(0),
            AxisOf(1),
            []
        )
        {
            Remark = Remark(outside[frame]),
            Heat = new(Label, [.. histogram.Axes[0].Values], [.. histogram.Axes[1].Values], At(density, frame)),
        };

    private string When(int frame) => $"t = {NumberText.Plain(histogram.Times!.Values[frame], 4)}";

    private double[] At(double[] values, int frame) => values[(frame * histogram.Cells)..((frame + 1) * histogram.Cells)];

    private Axis AxisOf(int axis) =>
        simulation
            .Observables.Select(observable =>
                (observable as Histogram)?.Grid
                ?? (observable as FormulaHistogram)?.Grid
                ?? (observable as InstantHistogram)?.Grid
            )
            .Where(grid => grid?.Name == histogram.Name)
            .Select(grid => new Axis(Wording.Of(grid!.Axes[axis].Coordinate, file.Job.Units)))
            .First();
}
