namespace SpinningTop.Cluster.Scheduling;

/// <summary>
/// How large a work unit should be. Each takes a fixed fraction of what is left, so units are few while there is
/// much to do and small at the end, where threads would otherwise wait for the last one.
/// </summary>
/// <param name="Threads">Of all ranks together.</param>
/// <param name="PointBytes">The size of a point's result, which is about that of the sums a unit sends back.</param>
/// <param name="SliceSeconds">The longest that a thread may keep its work to itself.</param>
internal sealed record UnitSizing(int Threads, double PointBytes, double SliceSeconds)
{
    /// <summary>A unit may turn out this many times slower than its share of the steps says before anyone waits for it.</summary>
    private const int Rounds = 3;

    /// <summary>Rank 0's allowance for a unit and for a byte. Units are long enough for all threads to stay within it.</summary>
    private const double SecondsPerUnit = 4e-4,
        SecondsPerByte = 4e-9;

    /// <summary>Below this, asking for work takes as long as doing it.</summary>
    private const double ShortestSeconds = 0.004;

    /// <summary>The trajectory-steps for a thread that makes so many a second.</summary>
    public double Steps(double stepsLeft, double stepsAtStart, double rate)
    {
        double shortest = Math.Max(ShortestSeconds, Threads * (SecondsPerUnit + (SecondsPerByte * PointBytes)));
        double floor = Math.Min(rate * shortest, stepsAtStart / Threads);
        return Math.Max(floor, Math.Min(stepsLeft / Rounds / Threads, rate * SliceSeconds / 2));
    }

    /// <summary>
    /// Points are limited too, since some cost far more than their steps: their exact moments, or a step at T = 0.
    /// </summary>
    public long Points(long pointsLeft) => Math.Max(1, pointsLeft / Rounds / Threads);

    /// <summary>
    /// How many deterministic points go together: enough to fill the lanes, unless that would leave threads idle.
    /// </summary>
    public long Bundle(long pointsAtStart, int lanes) => Math.Clamp((pointsAtStart + Threads - 1) / Threads, 1, lanes);
}
