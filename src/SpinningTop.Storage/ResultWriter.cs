using System.Collections;
using System.ComponentModel;
using System.Runtime.InteropServices;
using SpinningTop.Jobs;
using SpinningTop.Kernels.Results;
using SpinningTop.Storage.Format;
using SpinningTop.Storage.Hdf5;

namespace SpinningTop.Storage;

/// <summary>
/// Writes a result file as its points finish, in any order, from one thread at a time. A call into HDF5 costs as much as
/// copying 100 kB, so small points wait in a buffer of fixed size and neighbours are written together.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ResultWriter : IDisposable
{
    private const int BufferValues = 1 << 19;
    private readonly PendingFile pending;
    private readonly SealedRecords records;
    private readonly Hdf5Dataset[] datasets;
    private readonly Hdf5Dataset checksums;
    private readonly int[] sizes;
    private readonly int pointSize;
    private readonly BitArray taken;
    private readonly long[] waitingPoints;
    private readonly int[] slots;
    private readonly double[] waiting,
        gathered;
    private readonly uint[] sums;
    private int waitingCount;

    private ResultWriter(PendingFile pending, Hdf5File file, Job job)
    {
        (this.pending, records) = (pending, SealedRecords.Create(file, job));
        IReadOnlyList<Quantity> quantities = job.Layout.Quantities;
        pointSize = checked((int)job.Layout.Size);
        sizes = new int[quantities.Count];
        int largest = 0;
        for (int q = 0; q < sizes.Length; q++)
        {
            sizes[q] = (int)quantities[q].Size;
            largest = Math.Max(largest, sizes[q]);
        }

        pending.RequireSpace(job.PointCount * (((double)pointSize * sizeof(double)) + (sizes.Length * sizeof(uint))));
        datasets = new ResultSchema(job).Create(file.Root);
        checksums = records.Group.CreateDataset(ResultSchema.Checksums, Hdf5Type.UInt32, job.PointCount, sizes.Length);
        file.Flush();

        int capacity = (int)Math.Min(job.PointCount, BufferValues / pointSize);
        taken = new BitArray(checked((int)job.PointCount));
        (waitingPoints, slots) = (new long[capacity], new int[capacity]);
        (waiting, gathered) = (new double[capacity * pointSize], new double[capacity * largest]);
        sums = new uint[Math.Max(1, capacity) * sizes.Length];
    }

    /// <summary>The earlier results that go into this one. <see cref="Complete"/> writes them.</summary>
    internal IReadOnlyList<Source> Sources { get; set; } = [];

    /// <summary>
    /// Starts the file under a temporary name. A file already at the path stays until <see cref="Complete"/> replaces it.
    /// </summary>
    public static ResultWriter Create(string path, Job job) =>
        PendingFile.StartWriter(path, (pending, file) => new ResultWriter(pending, file, job));

    /// <summary>Takes one point's result, laid out by the job's <see cref="ResultLayout"/>. The array is not kept.</summary>
    public void Write(long point, double[] result)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Length, pointSize);
        if (taken[checked((int)point)])
        {
            throw new InvalidOperationException($"Point {point} was written twice.");
        }

        taken[(int)point] = true;
        if (slots.Length == 0)
        {
            WriteRange(point, result, [0]);
            return;
        }

        result.CopyTo(waiting, waitingCount * pointSize);
        (waitingPoints[waitingCount], slots[waitingCount]) = (point, waitingCount);
        if (++waitingCount == slots.Length)
        {
            WriteWaiting();
        }
    }

    /// <summary>Adds the provenance, brings the file to the disk and gives it its final name.</summary>
    public void Complete(IReadOnlyList<Leg> legs, IReadOnlyList<string> warnings)
    {
        if (!taken.HasAllSet())
        {
            throw new InvalidOperationException("Some points were never written.");
        }

        WriteWaiting();
        records.WriteProvenance(legs, warnings);
        records.WriteSources(Sources);
        pending.Commit();
    }

    /// <summary>Deletes the temporary file unless it was completed.</summary>
    public void Dispose() => pending.Dispose();

    internal bool Has(long point) => taken[(int)point];

    private void WriteWaiting()
    {
        if (waitingCount > 1)
        {
            Array.Sort(waitingPoints, slots, 0, waitingCount);
        }

        for (int first = 0, end = 1; end <= waitingCount; end++)
        {
            if (end == waitingCount || waitingPoints[end] != waitingPoints[end - 1] + 1)
            {
                WriteRange(waitingPoints[first], waiting, slots.AsSpan(first..end));
                first = end;
            }
        }

        waitingCount = 0;
    }

    /// <summary>Writes consecutive points, whose results lie at the given slots of an array.</summary>
    private void WriteRange(long firstPoint, double[] results, ReadOnlySpan<int> range)
    {
        for (int q = 0, offset = 0; q < sizes.Length; offset += sizes[q++])
        {
            int size = sizes[q];
            Span<double> values =
                range.Length == 1
                    ? results.AsSpan((range[0] * pointSize) + offset, size)
                    : gathered.AsSpan(0, range.Length * size);
            for (int n = 0; n < range.Length; n++)
            {
                Span<double> own = values.Slice(n * size, size);
                results.AsSpan((range[n] * pointSize) + offset, size).CopyTo(own);
                sums[(n * sizes.Length) + q] = Checksum.Of(MemoryMarshal.AsBytes(own), firstPoint + n);
            }

            datasets[q].Write(firstPoint * size, Hdf5Type.Float64, MemoryMarshal.AsBytes(values));
        }

        checksums.Write(
            firstPoint * sizes.Length,
            Hdf5Type.UInt32,
            MemoryMarshal.AsBytes(sums.AsSpan(0, range.Length * sizes.Length))
        );
        pending.Wrote((long)range.Length * pointSize * sizeof(double));
    }
}
