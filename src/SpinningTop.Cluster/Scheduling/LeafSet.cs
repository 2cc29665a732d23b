namespace SpinningTop.Cluster.Scheduling;

/// <summary>
/// A set of leaves, kept as sorted ranges that do not touch. Work is handed out in order, so the set of finished
/// leaves has about as many ranges as there are threads, however large the job.
/// </summary>
internal sealed class LeafSet
{
    private readonly List<LeafRange> ranges = [];

    public int Count => ranges.Count;

    public void Add(LeafRange added)
    {
        if (added.IsEmpty)
        {
            return;
        }

        (Position from, Position to) = added;
        int first = FirstReaching(from),
            end = first;
        for (; end < ranges.Count && ranges[end].From <= to; end++)
        {
            from = ranges[end].From < from ? ranges[end].From : from;
            to = ranges[end].To > to ? ranges[end].To : to;
        }

        if (end == first)
        {
            ranges.Insert(first, added);
        }
        else
        {
            ranges[first] = new(from, to);
            ranges.RemoveRange(first + 1, end - first - 1);
        }
    }

    public bool Covers(LeafRange whole) =>
        whole.IsEmpty || (FirstReaching(whole.To) is int index && index < ranges.Count && ranges[index].From <= whole.From);

    /// <summary>What is missing from a range, in order.</summary>
    public List<LeafRange> Gaps(LeafRange whole)
    {
        List<LeafRange> gaps = [];
        Position from = whole.From;
        for (int i = FirstReaching(from); i < ranges.Count && ranges[i].From < whole.To; i++)
        {
            gaps.Add(new(from, ranges[i].From));
            from = ranges[i].To;
        }

        gaps.Add(new(from, whole.To));
        gaps.RemoveAll(gap => gap.IsEmpty);
        return gaps;
    }

    /// <summary>The index of the first range that ends at or after a position.</summary>
    private int FirstReaching(Position position)
    {
        int low = 0,
            high = ranges.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = ranges[middle].To < position ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
