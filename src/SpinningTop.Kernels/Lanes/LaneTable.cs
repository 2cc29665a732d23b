namespace SpinningTop.Kernels.Lanes;

/// <summary>Coefficients that each fill a register.</summary>
internal readonly unsafe struct LaneTable<V>(Scratch scratch, int length)
    where V : unmanaged, ILanes<V>
{
    public readonly V* Entries = scratch.Take<V>(length);

    public void Set(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < length; i++)
        {
            Entries[i] = V.All(values[i]);
        }
    }
}
