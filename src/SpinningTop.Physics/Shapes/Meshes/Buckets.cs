namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>The numbers below a count, sorted into buckets by a key. Within a bucket they rise.</summary>
internal sealed class Buckets
{
    private readonly int[] starts,
        members;

    public Buckets(int count, int buckets, Func<int, int> key)
    {
        (starts, members) = (new int[buckets + 1], new int[count]);
        for (int member = 0; member < count; member++)
        {
            starts[key(member)]++;
        }

        for (int bucket = 0; bucket < buckets; bucket++)
        {
            starts[bucket + 1] += starts[bucket];
        }

        for (int member = count - 1; member >= 0; member--)
        {
            members[--starts[key(member)]] = member;
        }
    }

    public ArraySegment<int> this[int bucket] => new(members, starts[bucket], starts[bucket + 1] - starts[bucket]);
}
