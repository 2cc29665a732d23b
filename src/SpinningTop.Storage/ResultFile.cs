using SpinningTop.Jobs;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;
using SpinningTop.Storage.Format;
using SpinningTop.Storage.Hdf5;

namespace SpinningTop.Storage;

/// <summary>A result. Every number that it hands out has passed its checksum. Threads may share it.</summary>
public sealed class ResultFile : OutputFile
{
    private readonly IPointValues values;
    private readonly Lock gate = new();

    internal ResultFile(string path, OutputHead head, Job job, IPointValues values)
        : base(path, head, values, job) => this.values = values;

    /// <summary>Whether it is an early look at an unfinished run. Its first warning then says so.</summary>
    internal bool IsPartial => values.Finished is not null;

    /// <summary>Those that can be read, in rising order: all, unless it <see cref="IsPartial"/>.</summary>
    internal IReadOnlyList<long> Points => field ??= values.Finished ?? [.. Enumerable.Sequence(0, Job.PointCount - 1, 1)];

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

    public bool Has(string dataset) => values.Has(dataset);

    /// <summary>The name, units and dimensions of a dataset, without the sweep's axes.</summary>
    public Quantity Describe(string dataset) => Job.Layout.Describe(dataset);

    /// <summary>The <c>units</c> attribute of a dataset.</summary>
    public string Units(string dataset) => new ResultSchema(Job).Units(Describe(dataset));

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
            return values.Read(dataset, point);
        }
    }

    public override void Verify()
    {
        lock (gate)
        {
            values.Verify();
        }
    }

    internal static ResultFile Of(string path, Hdf5File file, SealedRecords records)
    {
        OutputHead head = records.ReadHead();
        Job job = head.ResolveJob(path);
        return new(path, head, job, new StoredDatasets(file, records, job, head.Provenance.NumericsVersion));
    }
}
