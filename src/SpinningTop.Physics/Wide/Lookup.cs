namespace SpinningTop.Physics.Wide;

/// <summary>
/// A function of three numbers that is read from memory, lane by lane and in single precision. It must give the same bits on
/// every processor, and stay within its memory for any input, since idle lanes hold anything.
/// </summary>
internal abstract unsafe class Lookup
{
    public const int MostLanes = 64;

    /// <summary>A multiple of 4.</summary>
    public abstract int Entries { get; }

    /// <param name="entries">Takes those of one lane after the other.</param>
    public abstract void Read(float* a, float* b, float* c, int lanes, float* entries);
}
