namespace SpinningTop.Cluster.Scheduling;

/// <summary>
/// A set of leaves, kept as sorted stretches that do not touch. Work is handed out in order, so the set of finished
/// leaves has about as many stretches as there are threads, however large the job.
/// </summary>
internal sealed class StretchSet
{
    private readonly List<Stretch> stretches = [];

    public int Count => stretches.Count;

    public void Add(Stretch added)
    {
        if (added.IsEmpty)
        {
            return;
        }

        (Position from, Position to) = added;
        int first = FirstReaching(from), end = first;
        for (; end < stretches.Count && stretches[end].From <= to; end++)
        {
            from = stretches[end].From < from ? stretches[end].From : from;
            to = stretches[end].To > to ? stretches[end].To : to;
        }

        if (end == first)
        {
            stretches.Insert(first, added);
        }
        else
        {
            stretches[first] = new(from, to);
            stretches.RemoveRange(first + 1, end - first - 1);
        }
    }

    public bool Covers(Stretch whole) =>
        whole.IsEmpty || (FirstReaching(whole.To) is int index && index < stretches.Count && stretches[index].From <= whole.From);

    /// <summary>What is missing from a stretch, in order.</summary>
    public List<Stretch> Gaps(Stretch whole)
    {
        List<Stretch> gaps = [];
        Position from = whole.From;
        for (int i = FirstReaching(from); i < stretches.Count && stretches[i].From < whole.To; i++)
        {
            gaps.Add(new(from, stretches[i].From));
            from = stretches[i].To;
        }

        gaps.Add(new(from, whole.To));
        gaps.RemoveAll(gap => gap.IsEmpty);
        return gaps;
    }

    /// <summary>The index of the first stretch that ends at or after a position.</summary>
    private int FirstReaching(Position position)
    {
        int low = 0, high = stretches.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = stretches[middle].To < position ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
