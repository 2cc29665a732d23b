using System.Runtime.InteropServices;
using SpinningTop.Jobs;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;
using SpinningTop.Storage.Hdf5;

namespace SpinningTop.Storage.Format;

/// <summary>The datasets of a finished result, each point of which is checked as it is read.</summary>
internal sealed class StoredDatasets : IPointValues
{
    /// <summary>Small points are read ahead, because they are mostly asked for in order.</summary>
    private const int WindowValues = 1 << 15,
        WindowPoints = 1 << 10;

    private readonly Dictionary<string, Column> columns = [];
    private readonly Hdf5File file;
    private readonly Job job;
    private readonly Hdf5Dataset checksums;
    private readonly ResultSchema schema;

    public StoredDatasets(Hdf5File file, SealedRecords records, Job job, int numerics)
    {
        (this.file, this.job, schema) = (file, job, new(job));
        foreach (Quantity quantity in job.Layout.QuantitiesOf(numerics))
        {
            columns.Add(
                quantity.Name,
                new Column(quantity, columns.Count, OpenWithShape(file.Root, quantity.Name, schema.Shape(quantity)))
            );
        }

        checksums = OpenWithShape(records.Group, ResultSchema.Checksums, [job.PointCount, columns.Count]);
    }

    public IReadOnlyList<long>? Finished => null;

    public bool Has(string dataset) => columns.ContainsKey(dataset);

    public double[] Read(string dataset, long point) => Values(columns[dataset], point).ToArray();

    public void Dispose() => file.Dispose();

    public void Verify()
    {
        foreach (ResultSchema.Coordinate coordinate in schema.Coordinates())
        {
            using Hdf5Dataset dataset = file.Root.OpenDataset(coordinate.Name);
            var stored = new byte[Math.Min(dataset.Length, coordinate.Values.Length) * sizeof(double)];
            dataset.Read(0, Hdf5Type.Float64, stored);
            if (!MemoryMarshal.AsBytes(coordinate.Values.AsSpan()).SequenceEqual(stored))
            {
                throw file.Failure($"the dataset {coordinate.Name} does not hold the job's values");
            }
        }

        foreach (Column column in Progress.Over("Verifying the datasets", columns.Count, columns.Values))
        {
            for (long point = 0; point < job.PointCount; point = column.First + column.Count)
            {
                Values(column, point);
            }

            (column.Window, column.Count) = ([], 0);
        }
    }

    private Hdf5Dataset OpenWithShape(Hdf5Group group, string name, long[] shape)
    {
        Hdf5Dataset dataset = group.OpenDataset(name);
        return dataset.Shape.AsSpan().SequenceEqual(shape)
            ? dataset
            : throw file.Failure($"the dataset {name} has the wrong shape");
    }

    private Span<double> Values(Column column, long point)
    {
        if (point < column.First || point >= column.First + column.Count)
        {
            Load(column, point);
        }

        return column.Window.AsSpan((int)(point - column.First) * column.Size, column.Size);
    }

    private void Load(Column column, long point)
    {
        int size = column.Size,
            capacity = Math.Clamp(WindowValues / Math.Max(1, size), 1, WindowPoints);
        long first = point / capacity * capacity;
        int count = (int)Math.Min(capacity, job.PointCount - first);
        column.Count = 0;
        column.Window = column.Window.Length < count * size ? new double[count * size] : column.Window;
        Span<byte> bytes = MemoryMarshal.AsBytes(column.Window.AsSpan(0, count * size));
        column.Dataset.Read(first * size, Hdf5Type.Float64, bytes);
        var sums = new uint[count * columns.Count];
        checksums.Read(first * columns.Count, Hdf5Type.UInt32, MemoryMarshal.AsBytes(sums.AsSpan()));
        for (int n = 0; n < count; n++)
        {
            if (
                Checksum.Of(bytes.Slice(n * size * sizeof(double), size * sizeof(double)), first + n)
                != sums[(n * columns.Count) + column.Index]
            )
            {
                throw file.Failure($"the dataset {column.Quantity.Name} fails its checksum at point {first + n}");
            }
        }

        (column.First, column.Count) = (first, count);
    }

    /// <summary>One dataset, and the checked points of it that are in memory.</summary>
    private sealed record Column(Quantity Quantity, int Index, Hdf5Dataset Dataset)
    {
        public int Size { get; } = (int)Quantity.Size;

        public double[] Window { get; set; } = [];

        public long First { get; set; }

        public int Count { get; set; }
    }
}
