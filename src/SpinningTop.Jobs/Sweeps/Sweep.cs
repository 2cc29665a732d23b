using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Reading;

namespace SpinningTop.Jobs.Sweeps;

/// <summary>
/// The grid of a job's points, row-major over its axes. It holds the values along each axis and nothing for each point.
/// </summary>
internal sealed class Sweep
{
    private readonly List<List<SweptParameter>> axes = [];
    private readonly List<double> firstPoint = [];

    private Sweep() { }

    /// <summary>For each axis, the parameters that advance along it.</summary>
    public IReadOnlyList<IReadOnlyList<SweptParameter>> Axes => axes;

    public IEnumerable<SweptParameter> Parameters => axes.SelectMany(axis => axis);

    /// <summary>A double, because an absurd grid must be counted before it can be refused.</summary>
    public double PointCount { get; private set; } = 1;

    /// <summary>The numbers of point 0, which are known before any others are made.</summary>
    public double[] FirstPoint => [.. firstPoint];

    /// <summary>Whether the points are few enough to be made.</summary>
    public bool IsWithinLimits { get; private set; }

    /// <summary>Reads the sweep, and marks the swept places in the job. Entries that are at fault are left out.</summary>
    public static Sweep Read(JobSection job, JobNode root)
    {
        var sweep = new Sweep();
        IReadOnlyList<JobSection> sections = job.Sections("sweep");
        if (sections.Count > JobLimits.SweepEntries)
        {
            job.Fault("sweep", $"may have at most {JobLimits.SweepEntries} entries, but has {sections.Count:N0}.");
            return sweep;
        }

        List<SweepEntry> entries = [];
        for (int index = 0; index < sections.Count; index++)
        {
            if (SweepEntry.Read(sections[index], index, root) is { } entry && IsNew(entry, entries))
            {
                entries.Add(entry);
            }
        }

        foreach (IGrouping<string, SweepEntry> axis in entries.GroupBy(entry => entry.Axis ?? entry.Parameter.Replace('.', '_')))
        {
            sweep.AddAxis([.. axis], root);
        }

        sweep.CheckSize(job);
        return sweep;
    }

    /// <summary>A point's index along each axis.</summary>
    public int[] Indices(long point)
    {
        var indices = new int[axes.Count];
        for (int axis = axes.Count - 1; axis >= 0; axis--)
        {
            (point, long index) = Math.DivRem(point, axes[axis][0].Count);
            indices[axis] = (int)index;
        }

        return indices;
    }

    /// <summary>A point's numbers, by slot.</summary>
    public double[] Numbers(long point)
    {
        var numbers = new double[firstPoint.Count];
        int[] indices = Indices(point);
        for (int axis = 0; axis < axes.Count; axis++)
        {
            foreach (SweptParameter parameter in axes[axis])
            {
                parameter.Fill(indices[axis], numbers);
            }
        }

        return numbers;
    }

    /// <summary>
    /// The numbers of the points that differ from the first only along the axes of these slots. Each is made on demand.
    /// </summary>
    public IEnumerable<double[]> NumbersAlong(int[] slots)
    {
        List<List<SweptParameter>> moving = axes.FindAll(axis => Fills(axis, slots));
        long count = 1;
        moving.ForEach(axis => count *= axis[0].Count);
        for (long point = 1; point < count; point++)
        {
            double[] numbers = FirstPoint;
            long rest = point;
            foreach (List<SweptParameter> axis in moving)
            {
                (rest, long index) = Math.DivRem(rest, axis[0].Count);
                axis.ForEach(parameter => parameter.FillOnce((int)index, numbers));
            }

            yield return numbers;
        }
    }

    /// <summary>The first axis that fills any of these slots, or −1.</summary>
    public int AxisOf(int[] slots) => axes.FindIndex(axis => Fills(axis, slots));

    /// <summary>Reports each axis that has the same values in two places.</summary>
    public void RefuseRepeatedValues()
    {
        foreach (List<SweptParameter> axis in axes)
        {
            long HashAt(long index)
            {
                ulong hash = 0;
                foreach (SweptParameter parameter in axis)
                {
                    foreach (double number in parameter.Table.AsSpan((int)index * parameter.Size, parameter.Size))
                    {
                        hash = SplitMix.Mix(hash, number);
                    }
                }

                return (long)hash;
            }

            var hashes = new long[axis[0].Count];
            for (int index = 0; index < hashes.Length; index++)
            {
                hashes[index] = HashAt(index);
            }

            if (Repeats.Among(hashes, HashAt) is { } repeats)
            {
                string value = axis[0].Size == 1 ? $"the value {axis[0].Table[repeats.First]}" : "a value";
                axis[0]
                    .Entry.Section.Fault(
                        "",
                        $"repeats {value} of {axis[0].Path}, at indices {repeats.First} and {repeats.Second}. "
                            + "Equal points give equal results; for more statistics raise ensemble.trajectories."
                    );
            }
        }
    }

    private static bool Fills(List<SweptParameter> axis, int[] slots) =>
        axis.Exists(parameter => Array.Exists(slots, parameter.Holds));

    private static bool IsNew(SweepEntry entry, List<SweepEntry> earlier)
    {
        static bool Within(SweepEntry part, SweepEntry whole) =>
            $"{part.Parameter}.".StartsWith($"{whole.Parameter}.", StringComparison.OrdinalIgnoreCase);
        SweepEntry? other = earlier.Find(other => Within(entry, other) || Within(other, entry));
        if (other is not null)
        {
            entry.Section.Fault(
                "parameter",
                $"{Spelling.Excerpt(entry.Parameter)} is swept twice, by sweep.{other.Index} too; keep one entry."
            );
        }

        return other is null;
    }

    private void AddAxis(List<SweepEntry> entries, JobNode root)
    {
        SweepEntry? counted = entries.Find(entry => entry.Values.Count is not null);
        if (counted is null)
        {
            entries[0].Section.Fault("count", "is missing; give the number of draws, here or in another entry of the same axis.");
        }

        int count = counted?.Values.Count ?? 1;
        List<SweptParameter> axis = [];
        foreach (SweepEntry entry in entries)
        {
            if (entry.Values.Count is int own && own != count)
            {
                entry.Section.Fault(
                    "",
                    $"has {own:N0} values, but sweep.{counted!.Index} has {count:N0}. Entries of one axis advance together."
                );
            }
            else if (SweptParameter.Place(entry, count, root, firstPoint) is { } parameter)
            {
                axis.Add(parameter);
            }
        }

        if (axis.Count > 0)
        {
            axes.Add(axis);
            PointCount *= count;
        }
    }

    private void CheckSize(JobSection job)
    {
        double values = 0;
        foreach (SweptParameter parameter in Parameters)
        {
            values += (double)parameter.Count * parameter.Size;
        }

        string? excess =
            axes.Count > JobLimits.Axes ? $"has {axes.Count} axes, and the limit is {JobLimits.Axes}."
            : PointCount > JobLimits.Points
                ? $"has {PointCount:g4} points, and the limit is {JobLimits.Points:N0}. Split the job, or use fewer values."
            : values > JobLimits.SweptValues
                ? $"draws {values:N0} numbers, and the limit is {JobLimits.SweptValues:N0}. Split the job by seeds."
            : null;
        IsWithinLimits = excess is null;
        if (excess is not null)
        {
            job.Fault("sweep", excess);
        }
    }
}
