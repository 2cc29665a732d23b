namespace SpinningTop.Kernels.Lanes;

/// <summary>A kernel's coefficients, each filling a register, so that lanes can hold the same point or different ones.</summary>
internal readonly unsafe struct LaneTable<V>(Scratch scratch, int length)
    where V : unmanaged, ILanes<V>
{
    public readonly V* Entries = scratch.Take<V>(length);

    public ReadOnlySpan<V> Span => new(Entries, length);

    /// <summary>Sets one lane, or all if none is given.</summary>
    public void Set(ReadOnlySpan<double> values, int? lane = null)
    {
        // Plain stores rather than vector code, so that this can run as compiled ahead of time.
        int count = V.Count,
            first = lane ?? 0,
            last = lane ?? (count - 1);
        for (int i = 0; i < length; i++)
        {
            for (int n = first; n <= last; n++)
            {
                if (V.IsSingle)
                {
                    ((float*)Entries)[(i * count) + n] = (float)values[i];
                }
                else
                {
                    ((double*)Entries)[(i * count) + n] = values[i];
                }
            }
        }
    }
}
