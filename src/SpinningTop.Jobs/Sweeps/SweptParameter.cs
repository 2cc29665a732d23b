using SpinningTop.Jobs.Reading;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Sweeps;

/// <summary>A sweep entry in its place in the job: each of its numbers is a slot there, which every point fills.</summary>
internal sealed class SweptParameter
{
    private static readonly string[] PlanarKeys =
    [
        "parallel",
        "mixed",
        "perpendicular",
        "couplingParallel",
        "couplingPerpendicular",
        "rotation",
    ];

    private readonly JobNode[] slots;
    private double[]? table;

    private SweptParameter(SweepEntry entry, int count, JobNode[] slots) => (Entry, Count, this.slots) = (entry, count, slots);

    public SweepEntry Entry { get; }

    public int Count { get; }

    public int Size => slots.Length;

    /// <summary>The path as the readers spell it, once <see cref="Resolve"/> has run.</summary>
    public string Path { get; private set; } = "";

    /// <summary>Whether the values can label an axis.</summary>
    public bool IsCoordinate => Entry.Values is { Shape: [], IsRandom: false };

    /// <summary>All values, row-major. The first use makes them.</summary>
    public double[] Table => table ??= Tabulate();

    /// <summary>
    /// Puts the first value into the job, so that a job need not give what it sweeps. Null if there is no such place.
    /// </summary>
    public static SweptParameter? Place(SweepEntry entry, int count, JobNode job, List<double> firstPoint)
    {
        var origin = new Origin($"swept by sweep.{entry.Index}, {Spelling.Excerpt(entry.Parameter)}");
        var first = new double[entry.Values.Size];
        entry.Values.At(0, count, first);
        var slots = new JobNode[first.Length];
        for (int i = 0; i < slots.Length; i++)
        {
            slots[i] = JobNode.Swept(firstPoint.Count + i, first[i], origin);
        }

        WarnOfLostAssignment(entry, job);
        JobNode value =
            entry.Parameter == SweepEntry.Planar ? PlanarSection(slots, origin) : Nested(slots, entry.Values.Shape, origin);
        if (JobPath.Set(job, entry.Parameter, value) is { } reason)
        {
            entry.Section.Fault("parameter", $"{Spelling.Excerpt(entry.Parameter)} cannot be swept; {reason}");
            return null;
        }

        firstPoint.AddRange(first);
        return new SweptParameter(entry, count, slots);
    }

    /// <summary>Learns how the readers spell the path. False if they did not read all of the numbers.</summary>
    public bool Resolve(JobRecord record)
    {
        bool isRead = Array.TrueForAll(slots, record.SweptNumbers.ContainsKey);
        Path = isRead
            ? string.Join('.', record.SweptNumbers[slots[0]].Path.Split('.').Take(Entry.Parameter.Split('.').Length))
            : Entry.Parameter;
        return isRead;
    }

    public bool Holds(int slot) => slot >= slots[0].Slot && slot <= slots[^1].Slot;

    /// <summary>As <see cref="Fill"/>, but this makes no other value.</summary>
    public void FillOnce(int index, double[] point) => Entry.Values.At(index, Count, point.AsSpan(slots[0].Slot, Size));

    /// <summary>Writes the value at an index of the axis among the numbers of a point.</summary>
    public void Fill(int index, double[] point) => Table.AsSpan(index * Size, Size).CopyTo(point.AsSpan(slots[0].Slot));

    /// <summary>The datasets of the values, with all of them or, to learn the names, with none.</summary>
    public IEnumerable<SweepVariable> Variables(JobRecord record, UnitSystem units, bool withValues)
    {
        double[] values = withValues ? Table : [];
        string Label(int slot) => (record.SweptNumbers.GetValueOrDefault(slots[slot])?.Unit ?? default).Label(units);
        if (Entry.Parameter == SweepEntry.Planar)
        {
            return PlanarKeys.Select(
                (key, slot) =>
                    new SweepVariable(
                        $"particle_planar_{key}",
                        $"{Path}.{key}",
                        Label(slot),
                        [],
                        [.. values.Where((_, at) => at % Size == slot)]
                    )
            );
        }

        string name = Path.Replace('.', '_');
        Dimension[] extra = Entry.Values.Shape switch
        {
            [int rows, int columns] =>
            [
                Dimension.Counting($"{name}_row", $"row of {Path}", rows),
                Dimension.Counting($"{name}_column", $"column of {Path}", columns),
            ],
            [int length] => [Dimension.Counting($"{name}_index", $"component of {Path}", length)],
            _ => [],
        };
        return [new SweepVariable(name, Path, Label(0), extra, values)];
    }

    /// <summary>
    /// Whoever assigns a swept key expects a run at that value. Assigning the whole list that holds it is no such slip.
    /// </summary>
    private static void WarnOfLostAssignment(SweepEntry entry, JobNode job)
    {
        JobNode? parent = JobPath.Find(job, entry.Parameter[..entry.Parameter.LastIndexOf('.')]);
        if (
            JobPath.Find(job, entry.Parameter)?.Origin is { Line: 0 } origin
            && !(parent!.Kind == NodeKind.List && parent.Origin == origin)
        )
        {
            entry.Section.Warn(
                "",
                $"sweeps {entry.Parameter}, so {origin} has no effect. To run that value alone, add --set sweep=null."
            );
        }
    }

    private static JobNode PlanarSection(JobNode[] slots, Origin origin)
    {
        var section = new JobNode(NodeKind.Section, origin);
        for (int i = 0; i < slots.Length; i++)
        {
            section.Set(PlanarKeys[i], slots[i]);
        }

        return section;
    }

    private static JobNode Nested(ReadOnlySpan<JobNode> slots, ReadOnlySpan<int> shape, Origin origin)
    {
        if (shape.IsEmpty)
        {
            return slots[0];
        }

        var list = new JobNode(NodeKind.List, origin);
        for (int start = 0, size = slots.Length / shape[0]; start < slots.Length; start += size)
        {
            list.Add(Nested(slots.Slice(start, size), shape[1..], origin));
        }

        return list;
    }

    private double[] Tabulate()
    {
        var values = new double[Count * Size];
        for (int index = 0; index < Count; index++)
        {
            Entry.Values.At(index, Count, values.AsSpan(index * Size, Size));
        }

        return values;
    }
}
