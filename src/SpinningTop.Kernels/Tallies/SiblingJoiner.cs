namespace SpinningTop.Kernels.Tallies;

/// <summary>
/// Tallies that wait for their siblings. Siblings are joined as soon as both are here, so the order of arrival leaves no trace.
/// </summary>
/// <typeparam name="T">What carries a tally.</typeparam>
/// <param name="join">Gives the carrier of the parent, once the left tally has absorbed the right.</param>
internal sealed class SiblingJoiner<T>(Func<T, Tally> tallyOf, Func<T, T, T> join)
    where T : class
{
    private readonly Dictionary<Place, T> byStart = [];

    public IReadOnlyCollection<T> Waiting => byStart.Values;

    /// <summary>Adds a node of a point's tree. If that completes the point, gives the root instead of keeping it.</summary>
    public T? Add(long point, T node)
    {
        for (Tally tally = tallyOf(node); !tally.IsRoot; tally = tallyOf(node))
        {
            var start = new Place(point, tally.FirstLeaf ^ (1L << tally.Level));
            if (!byStart.TryGetValue(start, out T? sibling) || tallyOf(sibling).Level != tally.Level)
            {
                byStart.Add(new(point, tally.FirstLeaf), node);
                return null;
            }

            byStart.Remove(start);
            (T left, T right) = start.Leaf < tally.FirstLeaf ? (sibling, node) : (node, sibling);
            tallyOf(left).Absorb(tallyOf(right));
            node = join(left, right);
        }

        return node;
    }

    public void Clear() => byStart.Clear();

    private sealed record Place(long Point, long Leaf);
}
