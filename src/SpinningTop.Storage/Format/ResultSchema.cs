using SpinningTop.Jobs;
using SpinningTop.Kernels.Results;
using SpinningTop.Storage.Hdf5;

namespace SpinningTop.Storage.Format;

/// <summary>The datasets at the root of a job's result file, with their names, shapes, labels and dimension scales.</summary>
internal sealed class ResultSchema(Job job)
{
    /// <summary>In the subgroup: one checksum for each point and quantity, in the layout's order.</summary>
    public const string Checksums = "checksums";

    /// <summary>
    /// A dataset whose values follow from the job alone. It is a dimension scale if it is its own one dimension.
    /// </summary>
    public sealed record Coordinate(string Name, string LongName, string Units, double[] Values, string[] Dimensions)
    {
        public bool IsScale => Dimensions is [string only] && only == Name;
    }

    /// <summary>Scales come before the datasets that use them.</summary>
    public IEnumerable<Coordinate> Coordinates()
    {
        foreach (SweepAxis axis in job.Axes)
        {
            string meaning = axis.Coordinate.Parameter.Length > 0 ? axis.Coordinate.Parameter : "index along the sweep axis";
            yield return new(axis.Name, meaning, axis.Coordinate.Units, axis.Coordinate.Values, [axis.Name]);
        }

        IEnumerable<Dimension> extra = job.Axes.SelectMany(axis => axis.Others).SelectMany(variable => variable.Extra);
        foreach (Dimension own in job.Layout.Dimensions.Concat(extra).DistinctBy(dimension => dimension.Name))
        {
            yield return new(own.Name, own.LongName, Units(own.HasUnits ? own.Units : null), [.. own.Values], [own.Name]);
        }

        foreach (SweepAxis axis in job.Axes)
        {
            foreach (SweepVariable other in axis.Others)
            {
                yield return new(
                    other.Name,
                    other.Parameter,
                    other.Units,
                    other.Values,
                    [axis.Name, .. other.Extra.Select(own => own.Name)]
                );
            }
        }
    }

    public long[] Shape(Quantity quantity)
    {
        var shape = new long[job.Axes.Count + quantity.Dimensions.Count];
        for (int d = 0; d < shape.Length; d++)
        {
            shape[d] = d < job.Axes.Count ? job.Axes[d].Length : quantity.Dimensions[d - job.Axes.Count].Length;
        }

        return shape;
    }

    /// <summary>Writes the coordinates, and returns the empty dataset of each quantity.</summary>
    public Hdf5Dataset[] Create(Hdf5Group root)
    {
        Dictionary<string, Hdf5Dataset> scales = [];
        foreach (Coordinate coordinate in Coordinates())
        {
            long[] shape = coordinate.IsScale
                ? [coordinate.Values.Length]
                : Array.ConvertAll(coordinate.Dimensions, name => scales[name].Length);
            Hdf5Dataset dataset = root.WriteDataset(coordinate.Name, Hdf5Type.Float64, coordinate.Values, shape);
            if (coordinate.IsScale)
            {
                dataset.MakeScale(coordinate.Name);
                scales.Add(coordinate.Name, dataset);
            }

            Label(dataset, coordinate.LongName, coordinate.Units, coordinate.IsScale ? [] : coordinate.Dimensions, scales);
        }

        return
        [
            .. job.Layout.Quantities.Select(quantity =>
            {
                Hdf5Dataset dataset = root.CreateDataset(
                    quantity.Name,
                    quantity.IsCount ? Hdf5Type.Int64 : Hdf5Type.Float64,
                    Shape(quantity)
                );
                string[] dimensions =
                [
                    .. job.Axes.Select(axis => axis.Name),
                    .. quantity.Dimensions.Select(dimension => dimension.Name),
                ];
                Label(dataset, quantity.LongName, Units(quantity), dimensions, scales);
                return dataset;
            }),
        ];
    }

    public string Units(Quantity quantity) => Units(quantity.Units);

    private string Units(UnitPowers? units) =>
        units is UnitPowers powers ? job.Units.Label(powers.Length, powers.Time)
        : job.Units.Metres is null ? "1"
        : "mixed";

    private static void Label(
        Hdf5Dataset dataset,
        string longName,
        string units,
        string[] dimensions,
        Dictionary<string, Hdf5Dataset> scales
    )
    {
        dataset.SetAttribute("long_name", longName);
        dataset.SetAttribute("units", units);
        for (int d = 0; d < dimensions.Length; d++)
        {
            dataset.AttachScale(d, scales[dimensions[d]]);
        }
    }
}
