using SpinningTop.Jobs.Formulas;
using SpinningTop.Jobs.Reading;
using SpinningTop.Jobs.Sweeps;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Loading;

/// <summary>The third step of loading: the shape of the results. Only the first point has been read so far.</summary>
/// <param name="Layout">Null if there is no first point or the results would be too large.</param>
/// <param name="Axes">Null past a limit of size, where nothing that grows with the number of points is made.</param>
internal sealed record ResolvedJob(
    PointReader Reader,
    IReadOnlyList<Diagnostic> KeyFaults,
    ResultLayout? Layout,
    IReadOnlyList<SweepAxis>? Axes
)
{
    public JobOutline Outline => Reader.Outline;

    public bool HasFaults => KeyFaults.Count > 0 || Outline.FirstPass.FaultCount > 0;

    public static ResolvedJob Of(PointReader reader)
    {
        JobOutline outline = reader.Outline;
        bool wasReadWhole = reader.First is not null && outline.FirstPass.FaultCount == 0;
        List<Diagnostic> keyFaults = outline.KeyFaults(unusedToo: wasReadWhole);
        var axes = new SweepAxes(outline.Sweep, outline.Record, outline.FirstPass.Units);
        axes.Resolve(reportUnread: wasReadWhole && keyFaults.Count == 0);
        if (wasReadWhole)
        {
            ParameterReader.WarnOfUnused(outline.FirstPass);
        }

        ResultLayout? layout = reader.First is { } first && outline.Sweep.IsWithinLimits ? ResultPlan.Of(first, reader) : null;
        if (layout is not null)
        {
            axes.RefuseClashes(layout);
        }

        using var progress = Progress.Begin("Laying out the sweep");
        bool isWithinLimits = outline.Sweep.IsWithinLimits && (reader.First is null || layout is not null);
        return new(reader, keyFaults, layout, isWithinLimits ? axes.Build() : null);
    }

    /// <summary>A point by its coordinates, as in "temperature = 0.05".</summary>
    public string Describe(long index)
    {
        int[] indices = Outline.Sweep.Indices(index);
        return Axes is not { Count: > 0 }
            ? "the only point"
            : string.Join(", ", Axes.Select((axis, n) => $"{axis.Name} = {axis.Coordinate.Values[indices[n]]:g15}"));
    }
}
