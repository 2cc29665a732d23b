using System.Runtime.InteropServices;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;
using SpinningTop.Storage.Format;
using SpinningTop.Storage.Hdf5;

namespace SpinningTop.Storage;

/// <summary>A finished result. Every number that it hands out has passed its checksum. Threads may share it.</summary>
public sealed class ResultFile : OutputFile
{
    /// <summary>Small points are read ahead, because they are mostly asked for in order.</summary>
    private const int WindowValues = 1 << 15,
        WindowPoints = 1 << 10;

    private readonly Dictionary<string, Column> columns = [];
    private readonly Hdf5Dataset checksums;
    private readonly ResultSchema schema;
    private readonly Lock gate = new();

    internal ResultFile(string path, Hdf5File file)
        : base(path, file)
    {
        schema = new ResultSchema(Job);
        foreach (Quantity quantity in Job.Layout.QuantitiesOf(Provenance.NumericsVersion))
        {
            columns.Add(
                quantity.Name,
                new Column(quantity, columns.Count, OpenWithShape(file.Root, quantity.Name, schema.Shape(quantity)))
            );
        }

        checksums = OpenWithShape(Records.Group, ResultSchema.Checksums, [Job.PointCount, columns.Count]);
    }

    /// <inheritdoc cref="OutputFile.OpenAny"/>
    public static ResultFile Open(string path, bool verify = true)
    {
        OutputFile file = OpenAny(path, verify);
        if (file is not PartFile part)
        {
            return (ResultFile)file;
        }

        part.Dispose();
        throw new BadInputException(
            $"{path} is part {part.Part}/{part.Parts} of a run. Join the parts first: spintop merge PART... -o FILE"
        );
    }

    public bool Has(string dataset) => columns.ContainsKey(dataset);

    /// <summary>The name, units and dimensions of a dataset, without the sweep's axes.</summary>
    public Quantity Describe(string dataset) =>
        Has(dataset) ? columns[dataset].Quantity : Job.Layout.Quantities.First(quantity => quantity.Name == dataset);

    /// <summary>The <c>units</c> attribute of a dataset.</summary>
    public string Units(string dataset) => schema.Units(Describe(dataset));

    /// <summary>
    /// One point's values, row-major over the quantity's dimensions; NaN for a dataset that is newer than the file.
    /// </summary>
    /// <exception cref="BadInputException">They are damaged.</exception>
    public double[] Read(string dataset, long point)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(point);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(point, Job.PointCount);
        if (!Has(dataset) && Job.Layout.Has(dataset))
        {
            return [.. Enumerable.Repeat(double.NaN, (int)Describe(dataset).Size)];
        }

        lock (gate)
        {
            return Values(columns[dataset], point).ToArray();
        }
    }

    public override void Verify()
    {
        lock (gate)
        {
            foreach (ResultSchema.Coordinate coordinate in schema.Coordinates())
            {
                using Hdf5Dataset dataset = File.Root.OpenDataset(coordinate.Name);
                var stored = new byte[Math.Min(dataset.Length, coordinate.Values.Length) * sizeof(double)];
                dataset.Read(0, Hdf5Type.Float64, stored);
                if (!MemoryMarshal.AsBytes(coordinate.Values.AsSpan()).SequenceEqual(stored))
                {
                    throw File.Failure($"the dataset {coordinate.Name} does not hold the job's values");
                }
            }

            foreach (Column column in Progress.Over("Verifying the datasets", columns.Count, columns.Values))
            {
                for (long point = 0; point < Job.PointCount; point = column.First + column.Count)
                {
                    Values(column, point);
                }

                (column.Window, column.Count) = ([], 0);
            }
        }
    }

    private Hdf5Dataset OpenWithShape(Hdf5Group group, string name, long[] shape)
    {
        Hdf5Dataset dataset = group.OpenDataset(name);
        return dataset.Shape.AsSpan().SequenceEqual(shape)
            ? dataset
            : throw File.Failure($"the dataset {name} has the wrong shape");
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
        int count = (int)Math.Min(capacity, Job.PointCount - first);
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
                throw File.Failure($"the dataset {column.Quantity.Name} fails its checksum at point {first + n}");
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
