namespace SpinningTop.Physics;

/// <summary>
/// How far a piece of work has come that may take seconds. The work only counts: a listener decides whether and when to show it.
/// </summary>
/// <example>
/// <c>using var progress = Progress.Begin("Checking points", count);</c> and then <c>progress.Advance();</c> for each point.
/// </example>
internal sealed class Progress : IDisposable
{
    private readonly long total;
    private long done;

    private Progress(string activity, long total) => (Activity, this.total) = (activity, total);

    /// <summary>Raised on the working thread. Several pieces can be under way, one within another or side by side.</summary>
    public static event Action<Progress>? Began,
        Ended;

    /// <summary>What is being done, for the user: "Solving for 3,000 panels".</summary>
    public string Activity { get; }

    /// <summary>The share that is done, or null if the work is of unknown size or in one piece.</summary>
    public double? Fraction => total > 1 ? Math.Min(1, (double)Volatile.Read(ref done) / total) : null;

    /// <param name="activity">What is being done, with a capital and no full stop.</param>
    /// <param name="total">The amount of work, in any units that each take about as long; zero if it is not known.</param>
    public static Progress Begin(string activity, long total = 0)
    {
        var progress = new Progress(activity, total);
        Began?.Invoke(progress);
        return progress;
    }

    /// <summary>Passes the items on, and counts each as done when the next is asked for.</summary>
    public static IEnumerable<T> Over<T>(string activity, long count, IEnumerable<T> items)
    {
        using Progress progress = Begin(activity, count);
        foreach (T item in items)
        {
            yield return item;
            progress.Advance();
        }
    }

    /// <summary>Any thread may call this.</summary>
    public void Advance(long amount = 1) => Interlocked.Add(ref done, amount);

    public void Dispose() => Ended?.Invoke(this);
}
