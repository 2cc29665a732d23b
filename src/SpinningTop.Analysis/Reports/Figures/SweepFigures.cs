using SpinningTop.Jobs;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports.Figures;

/// <summary>The figures that compare the points of a sweep.</summary>
internal static class SweepFigures
{
    private const int MostLaws = 8;

    /// <summary>A swept number, on a log scale if its values are spaced for one.</summary>
    public static Axis AxisOf(string name, SweepVariable variable)
    {
        double[] sorted = [.. variable.Values.Order()];
        (double low, double middle, double high) = (sorted[0], sorted[sorted.Length / 2], sorted[^1]);
        return new Axis(Caption.Of(name, variable.Units), IsLog: low > 0 && high >= 30 * low && middle < high / 4);
    }

    /// <summary>Whether a line through the points of an axis means something, which it does not for drawn values.</summary>
    public static bool IsOrdered(SweepAxis axis) =>
        axis
            .Others.Prepend(axis.Coordinate)
            .All(variable =>
                variable.Extra.Count == 0
                && (
                    variable.Values.SequenceEqual(variable.Values.Order())
                    || variable.Values.SequenceEqual(variable.Values.OrderDescending())
                )
            );

    /// <summary>Each quantity along each axis, with the other axes as at the given point.</summary>
    /// <param name="points">The job's point for each row of the table, which may be another result's.</param>
    public static IEnumerable<Figure> Slices(Job job, IReadOnlyList<long> points, SweepTable table, long through)
    {
        SweepQuantity[] results =
        [
            .. table.Quantities.Where(quantity =>
                quantity.Group != StepFinding.Group
                && !Evidence.IsCountOrBound(quantity.Name)
                && quantity.Name is not ("step_taken" or "trajectory_count")
            ),
        ];
        for (int a = 0; a < job.Axes.Count; a++)
        {
            (SweepAxis axis, int along) = (job.Axes[a], a);
            int[] others = [.. Enumerable.Range(0, job.Axes.Count).Where(other => other != along)];
            int[] rows =
            [
                .. Enumerable
                    .Range(0, points.Count)
                    .Where(row => others.All(other => job.IndexOn(other, points[row]) == job.IndexOn(other, through))),
            ];
            double[] x = [.. rows.Select(row => job.ValueOn(along, points[row]))];
            string where = string.Join(
                ", ",
                others.Select(other => $"{job.Axes[other].Name} = {NumberText.Plain(job.ValueOn(other, through))}")
            );
            bool IsCurve(SweepColumn column) => rows.Count(row => double.IsFinite(column.Value[row])) > 1;
            foreach (SweepQuantity quantity in results.Where(quantity => quantity.Columns.Any(IsCurve)))
            {
                string prefix = quantity.Group is "final" or "statistics" or "checks" ? "" : $"{quantity.Group}_";
                yield return new Figure(
                    $"sweep.{prefix}{quantity.Name}.{axis.Name}",
                    where,
                    AxisOf(axis.Name, axis.Coordinate),
                    new(quantity.Label),
                    [.. Traces(quantity, rows, x, IsOrdered(axis)).Where(trace => !trace.IsEmpty)]
                );
            }
        }
    }

    /// <summary>H_max against temperature, for a few of the lines along a temperature axis.</summary>
    public static IEnumerable<(HeightLaw Law, Figure Figure)> Heights(Job job, IReadOnlyList<HeightLaw> laws) =>
        Spread.Of(laws, MostLaws).Select((law, n) => (law, Height(job, law, laws.Count == 1 ? "height" : $"height.{n}")));

    private static IEnumerable<Trace> Traces(SweepQuantity quantity, int[] rows, double[] x, bool isOrdered)
    {
        double[] Pick(double[] values) => [.. rows.Select(row => values[row])];
        foreach ((int index, SweepColumn column) in quantity.Columns.Index())
        {
            string label = column.Name == "" && quantity.Columns.Count > 1 ? "mean" : column.Name;
            var line = new Trace("", Mark.Fit, index, x, Pick(column.Value)) { Part = label };
            if (isOrdered)
            {
                yield return line;
                yield return line with
                {
                    Label = "exact",
                    Mark = Mark.Exact,
                    Color = Trace.Ink,
                    Y = Pick(column.Exact),
                };
            }

            yield return line with
            {
                Label = label,
                Mark = Mark.Dots,
                Error = Pick(column.Error),
            };
        }
    }

    private static Figure Height(Job job, HeightLaw law, string name)
    {
        double[] temperatures = [.. law.Temperatures];
        Measure[] heights = [.. law.Heights];
        Array.Sort(temperatures, heights);
        List<Trace> traces =
        [
            new("simulated", Mark.Dots, 0, temperatures, [.. heights.Select(height => height.Value)])
            {
                Error = [.. heights.Select(height => height.Error ?? double.NaN)],
            },
        ];
        if (law.Finding["amplitude"] is Measure amplitude && law.Finding["exponent"] is Measure exponent)
        {
            string label = $"fit, exponent {NumberText.WithError(exponent.Value, exponent.Error ?? 0)}";
            traces.Add(
                new(
                    label,
                    Mark.Fit,
                    1,
                    temperatures,
                    [.. temperatures.Select(t => amplitude.Value * Math.Pow(t, exponent.Value))]
                )
            );
        }

        traces.Add(new("exact", Mark.Exact, Trace.Ink, temperatures, [.. heights.Select(height => height.Exact ?? double.NaN)]));
        return new Figure(
            name,
            law.Where.Length == 0 ? "Height of the mean path" : $"Height of the mean path, {law.Where}",
            new(Caption.Of("temperature", job.Units.Temperature), IsLog: true),
            new(Caption.Of("H_max", job.Units.Length), IsLog: heights.All(height => height.Value > 0)),
            [.. traces.Where(trace => !trace.IsEmpty)]
        );
    }
}
