using System.ComponentModel;
using SpinningTop.Jobs;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics;

namespace SpinningTop.Storage.Export;

[EditorBrowsable(EditorBrowsableState.Never)]
public enum CsvTable
{
    /// <summary>A row for each point and time.</summary>
    Moments,

    /// <summary>A row for each point, kept trajectory and time.</summary>
    Paths,

    /// <summary>A row for each point.</summary>
    Points,

    /// <summary>A row for each point, histogram and bin.</summary>
    Histograms,
}

/// <summary>Tidy tables: each row is one observation and each column one variable.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CsvExport
{
    private const string Activity = "Writing the table";

    private readonly ResultFile file;
    private readonly CsvWriter csv;
    private readonly bool hasDrawnArrays;

    private CsvExport(ResultFile file, CsvWriter csv, bool hasDrawnArrays) =>
        (this.file, this.csv, this.hasDrawnArrays) = (file, csv, hasDrawnArrays);

    /// <summary>Returns the number of rows, with the header.</summary>
    public static long Write(ResultFile file, IReadOnlyList<long> points, CsvTable table, string path) =>
        Write(file, points, table, path, new FurtherColumns());

    /// <param name="further">For the table of points.</param>
    internal static long Write(ResultFile file, IReadOnlyList<long> points, CsvTable table, string path, FurtherColumns further)
    {
        Quantity[] quantities =
        [
            .. file.Job.Layout.Quantities.Where(quantity => TableOf(quantity) == table && quantity.Size > 0),
        ];
        if (quantities.Length == 0)
        {
            string remedy = table switch
            {
                CsvTable.Histograms => "Ask for some under statistics in the job.",
                CsvTable.Paths => "Set ensemble.keep in the job.",
                _ => "Its job has output.pathsOnly; use --table paths.",
            };
            throw new BadInputException($"{file.Path} holds no {table.ToString().ToLowerInvariant()}. {remedy}");
        }

        long rows = 0;
        PendingFile.Write(path, stream =>
        {
            using var csv = new CsvWriter(stream);
            var export = new CsvExport(file, csv, hasDrawnArrays: table == CsvTable.Points);
            if (table == CsvTable.Histograms)
            {
                export.WriteHistograms(points);
            }
            else if (table == CsvTable.Points)
            {
                export.WritePoints(points, quantities, further);
            }
            else
            {
                export.WriteColumns(points, quantities, table == CsvTable.Paths ? ["path", "time"] : ["time"]);
            }

            rows = csv.Rows;
        });
        return rows;
    }

    /// <summary>The batches serve the error estimates of fits, and are in no table.</summary>
    private static CsvTable? TableOf(Quantity quantity) =>
        (quantity.Dimensions.Count == 0 ? "" : quantity.Dimensions[0].Name) switch
        {
            "time" => CsvTable.Moments,
            "path" => CsvTable.Paths,
            "batch" => null,
            _ when quantity.Dimensions.Any(StoredHistogram.IsBins) => CsvTable.Histograms,
            _ => CsvTable.Points,
        };

    private static IEnumerable<string> ColumnNames(string name, IEnumerable<Dimension> dimensions)
    {
        string suffix = name.EndsWith("_sem", StringComparison.Ordinal) ? "_sem" : "";
        return Components.Names(dimensions).Select(component => Components.Join(name[..^suffix.Length], component) + suffix);
    }

    /// <summary>The leading dimensions of the quantities run down the rows, and the others across the columns.</summary>
    private void WriteColumns(IReadOnlyList<long> points, Quantity[] quantities, string[] down)
    {
        WriteHeader([
            .. down,
            .. quantities.SelectMany(quantity => ColumnNames(quantity.Name, quantity.Dimensions.Skip(down.Length))),
        ]);
        int[] widths = [.. quantities.Select(quantity => Components.Names(quantity.Dimensions.Skip(down.Length)).Count)];
        IReadOnlyList<double> times = file.Job.Time.Times;
        foreach (long point in Progress.Over(Activity, points.Count, points))
        {
            double[][] values = [.. quantities.Select(quantity => file.Read(quantity.Name, point))];
            double[] place = Place(point);
            int rows = (down.Length == 1 ? 1 : StoredPath.Count(file, point)) * times.Count;
            foreach (int row in Progress.Over($"Point {point}", rows, Enumerable.Range(0, rows)))
            {
                csv.Numbers(place);
                ReadOnlySpan<double> pathAndTime = [row / times.Count, times[row % times.Count]];
                csv.Numbers(pathAndTime[^down.Length..]);
                for (int q = 0; q < values.Length; q++)
                {
                    csv.Numbers(values[q].AsSpan(row * widths[q], widths[q]));
                }

                EndRow();
            }
        }
    }

    /// <summary>After a point's own datasets come the last values of those over time, or of its first path.</summary>
    private void WritePoints(IReadOnlyList<long> points, Quantity[] own, FurtherColumns further)
    {
        CsvTable overTime = file.Has("msd") ? CsvTable.Moments : CsvTable.Paths;
        (Quantity Quantity, string[] Names)[] finals =
        [
            .. file
                .Job.Layout.Quantities.Where(quantity =>
                    (TableOf(quantity) == CsvTable.Moments || TableOf(quantity) == overTime) && quantity.Size > 0
                )
                .Select(quantity =>
                    (
                        quantity,
                        ColumnNames(
                                $"final_{quantity.Name}",
                                quantity.Dimensions.SkipWhile(each => each.Name is "path" or "time")
                            )
                            .ToArray()
                    )
                ),
        ];
        WriteHeader([
            .. own.SelectMany(quantity => ColumnNames(quantity.Name, quantity.Dimensions)),
            .. finals.SelectMany(final => final.Names),
            .. further.Names,
        ]);
        foreach (long point in Progress.Over(Activity, points.Count, points))
        {
            csv.Numbers(Place(point));
            Array.ForEach(own, quantity => csv.Numbers(file.Read(quantity.Name, point)));
            foreach ((Quantity quantity, string[] names) in finals)
            {
                csv.Numbers(file.Read(quantity.Name, point).AsSpan(file.Job.Time.Samples * names.Length, names.Length));
            }

            further.Write(point, csv);
            EndRow();
        }
    }

    /// <summary>A table from an unfinished run has a last column that says so.</summary>
    private void EndRow(string ifPartial = "true")
    {
        if (file.IsPartial)
        {
            csv.Text(ifPartial);
        }

        csv.EndRow();
    }

    /// <summary>The columns of the time and of the second coordinate come last, and only if some histogram has them.</summary>
    private void WriteHistograms(IReadOnlyList<long> points)
    {
        StoredHistogram[] histograms = StoredHistogram.All(file.Job.Layout);
        string[] second = histograms.Any(histogram => histogram.Axes.Length > 1) ? ["bin_center_2"] : [],
            time = histograms.Any(histogram => histogram.Times is not null) ? ["time"] : [];
        WriteHeader([
            "histogram",
            "bin_center",
            "density",
            "density_sem",
            "effective_count",
            "density_upper_bound",
            .. second,
            .. time,
        ]);
        foreach (long point in Progress.Over(Activity, points.Count, points))
        {
            double[] place = Place(point);
            foreach (StoredHistogram histogram in histograms)
            {
                string name = histogram.Density.Name;
                double[] density = file.Read(name, point),
                    error = file.Read($"{name}_sem", point);
                double[] count = file.Read(Evidence.CountOf(name), point);
                double[] bound = file.Read(Evidence.BoundOf(name), point);
                IReadOnlyList<double> inner = histogram.Axes is [_, Dimension other] ? other.Values : [double.NaN];
                for (int n = 0, cells = histogram.Cells; n < density.Length; n++)
                {
                    csv.Numbers(place);
                    csv.Text(histogram.Name);
                    csv.Numbers([histogram.Axes[0].Values[n % cells / inner.Count], density[n], error[n], count[n], bound[n]]);
                    csv.Numbers(second.Length > 0 ? [inner[n % inner.Count]] : []);
                    csv.Numbers(time.Length > 0 ? [histogram.Times?.Values[n / cells] ?? double.NaN] : []);
                    EndRow();
                }
            }
        }
    }

    private void WriteHeader(string[] own)
    {
        // An axis may be called "point" or "density", and a table with two columns of one name is ambiguous.
        HashSet<string> taken = ["point", .. own];
        csv.Text("point");
        IEnumerable<string> Names(SweepAxis axis) =>
            Others(axis).SelectMany(other => ColumnNames(other.Name, other.Extra)).Prepend(axis.Name);
        foreach (string name in file.Job.Axes.SelectMany(Names))
        {
            csv.Text(taken.Add(name) ? name : $"sweep_{name}");
        }

        Array.ForEach(own, csv.Text);
        EndRow("partial_result");
    }

    /// <summary>
    /// Drawn vectors and matrices would repeat on every row of a long table, so only the table of points has them.
    /// </summary>
    private IEnumerable<SweepVariable> Others(SweepAxis axis) =>
        axis.Others.Where(other => hasDrawnArrays || other.Extra.Count == 0);

    private double[] Place(long point)
    {
        List<double> place = [point];
        for (int a = 0; a < file.Job.Axes.Count; a++)
        {
            SweepAxis axis = file.Job.Axes[a];
            foreach (SweepVariable variable in Others(axis).Prepend(axis.Coordinate))
            {
                int width = variable.Values.Length / axis.Length;
                place.AddRange(variable.Values.AsSpan(file.Job.IndexOn(a, point) * width, width));
            }
        }

        return [.. place];
    }
}
