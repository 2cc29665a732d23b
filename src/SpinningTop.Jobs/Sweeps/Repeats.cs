namespace SpinningTop.Jobs.Sweeps;

/// <summary>Two indices with the same hash, and how many indices in all repeat an earlier one.</summary>
internal sealed record Repeats(long First, long Second, long Count)
{
    /// <summary>Null if all hashes differ.</summary>
    /// <param name="hashes">One for each index. They are sorted in place, since a copy would double the memory.</param>
    /// <param name="hashAt">Gives them again, to find the indices.</param>
    public static Repeats? Among(long[] hashes, Func<long, long> hashAt)
    {
        Array.Sort(hashes);
        long count = 0,
            repeated = 0;
        for (int i = 1; i < hashes.Length; i++)
        {
            (count, repeated) = hashes[i] == hashes[i - 1] ? (count + 1, hashes[i]) : (count, repeated);
        }

        long Next(long index)
        {
            while (hashAt(index) != repeated)
            {
                index++;
            }

            return index;
        }

        return count > 0 && Next(0) is long first ? new Repeats(first, Next(first + 1), count) : null;
    }
}
