using SpinningTop.Analysis.Fits;
using SpinningTop.Analysis.Reports.Figures;
using SpinningTop.Jobs;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Physics.Geometry;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports;

/// <summary>One number for each row of a <see cref="SweepTable"/>; NaN where a point has none.</summary>
internal sealed record SweepColumn(string Name, double[] Value, double[] Error, double[] Exact);

/// <summary>Columns that belong on one axis, such as the components of a vector.</summary>
/// <param name="Group">"final", "statistics", "checks", or the kind of finding: "path", "spiral", "transport" or "step".</param>
internal sealed record SweepQuantity(string Group, string Name, string Label, List<SweepColumn> Columns)
{
    /// <summary>The label without any caveat, for a table whose title has that.</summary>
    public string Words { get; } = Label;
}

/// <summary>
/// The numbers that sum up each of a set of points: its final state, its averages, and what the analysis found.
/// </summary>
internal sealed class SweepTable(ResultFile file, IReadOnlyList<long> points)
{
    private readonly Job job = file.Job;
    private readonly Dictionary<(string Group, string Name), SweepQuantity> quantities = [];

    private readonly StoredObservable[] observables = StoredObservable.All(file.Job.Layout);

    private readonly (Quantity Quantity, List<string> Components)[] statistics =
    [
        .. file
            .Job.Layout.Quantities.Where(quantity =>
                quantity.Name != "resistance" && !quantity.Name.EndsWith("_sem", StringComparison.Ordinal)
            )
            .Where(quantity => !quantity.Name.StartsWith(StepBias.Name, StringComparison.Ordinal))
            .Where(quantity =>
                quantity.Dimensions.All(dimension => dimension.Name is "component" or "component_2" or "body_axis")
            )
            .OrderBy(quantity => quantity.Name == "average_velocity" ? 1 : quantity.Size)
            .Select(quantity => (quantity, Components.Names(quantity.Dimensions).ConvertAll(Wording.Component))),
    ];

    public IReadOnlyList<long> Points => points;

    public IEnumerable<SweepQuantity> Quantities => quantities.Values;

    public IEnumerable<(string Group, Finding Finding)> Findings(int row, PointAnalysis? analysis)
    {
        (string Group, Finding? Finding)[] all =
        [
            ("path", analysis?.Path),
            ("spiral", analysis?.Spiral),
            ("transport", analysis?.Transport),
            (StepFinding.Group, StepFinding.Of(file, points[row])),
        ];
        return all.Where(entry => entry.Finding is not null).Select(entry => (entry.Group, entry.Finding!));
    }

    public void Fill(int row, PointAnalysis? analysis)
    {
        FillFinalState(row);
        foreach (StoredObservable observable in observables)
        {
            string name = observable.Series.Name;
            double Last(string dataset) => file.Read(dataset, points[row])[^1];
            Set(row, Quantity("final", name, default), "", Last(name), Last($"{name}_sem"), null);
        }

        foreach ((Quantity quantity, List<string> components) in statistics)
        {
            double[] values = file.Read(quantity.Name, points[row]);
            double[]? errors = file.Has($"{quantity.Name}_sem") ? file.Read($"{quantity.Name}_sem", points[row]) : null;
            for (int i = 0; i < values.Length; i++)
            {
                Set(
                    row,
                    Quantity(
                        quantity.IsDiagnostic || IsCheck(quantity.Name) ? "checks" : "statistics",
                        quantity.Name,
                        quantity.Units ?? default
                    ),
                    components[i],
                    values[i],
                    errors?[i],
                    null
                );
            }
        }

        foreach ((string group, Finding finding) in Findings(row, analysis))
        {
            foreach (Measure measure in finding.Measures)
            {
                (string name, string component) = measure.Name is [.., '_', 'x' or 'y' or 'z']
                    ? (measure.Name[..^2], measure.Name[^1..])
                    : (measure.Name, "");
                SweepQuantity quantity = Quantity(group, name, measure.Units);
                Set(row, quantity, component, measure.Value, measure.Error, measure.Exact);
                if (group == "transport" && !LongTimeTransport.IsLong(finding))
                {
                    quantities[(group, name)] = quantity with { Label = $"{quantity.Words}, not all long-time" };
                }
            }
        }
    }

    /// <summary>Whether a dataset tells how the run went, and is nothing that the job asked for.</summary>
    private static bool IsCheck(string dataset) =>
        dataset is "step_taken" or "trajectory_count" or "wall_crossing_fraction"
        || (dataset.Contains("histogram_", StringComparison.Ordinal) && dataset.EndsWith("_outside", StringComparison.Ordinal));

    private void FillFinalState(int row)
    {
        if (file.Has("msd"))
        {
            FillLast(row, "mean_position", new(Length: 1), job.Dimensions);
            FillLast(row, "msd", new(Length: 2), width: 1);
        }
        else if (StoredPath.Of(file, points[row]) is [StoredPath path, ..])
        {
            Vec3 end = path.Position(job.Time.Samples);
            for (int axis = 0; axis < job.Dimensions; axis++)
            {
                Set(row, Quantity("final", "path_position", new(Length: 1)), $"{"xyz"[axis]}", end[axis], null, null);
            }
        }
    }

    private void FillLast(int row, string dataset, UnitPowers units, int width)
    {
        double[] value = file.Read(dataset, points[row]),
            error = file.Read($"{dataset}_sem", points[row]);
        double[] exact = file.Read($"exact_{dataset}", points[row]);
        for (int i = 0; i < width; i++)
        {
            Index at = ^(width - i);
            Set(row, Quantity("final", dataset, units), width == 1 ? "" : $"{"xyz"[i]}", value[at], error[at], exact[at]);
        }
    }

    private SweepQuantity Quantity(string group, string name, UnitPowers units)
    {
        if (!quantities.TryGetValue((group, name), out SweepQuantity? quantity))
        {
            string label = Caption.Of(
                group == "final" ? $"final {Wording.Of(name)}" : Wording.Of(name),
                job.Units.Label(units.Length, units.Time)
            );
            quantities.Add((group, name), quantity = new SweepQuantity(group, name, label, []));
        }

        return quantity;
    }

    private void Set(int row, SweepQuantity quantity, string component, double value, double? error, double? exact)
    {
        if (quantity.Columns.Find(own => own.Name == component) is not SweepColumn column)
        {
            double[] Blank() => [.. Enumerable.Repeat(double.NaN, points.Count)];
            quantity.Columns.Add(column = new SweepColumn(component, Blank(), Blank(), Blank()));
        }

        (column.Value[row], column.Error[row], column.Exact[row]) = (
            value,
            error > 0 ? error.Value : double.NaN,
            exact ?? double.NaN
        );
    }
}
