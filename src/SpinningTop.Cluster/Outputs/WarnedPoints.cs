using SpinningTop.Jobs;

namespace SpinningTop.Cluster.Outputs;

/// <summary>
/// The points that earn one kind of warning. The worst few are listed, whatever the order in which they arrive.
/// </summary>
internal sealed class WarnedPoints(Job job, int listed)
{
    private readonly SortedList<(double Rank, long Point), string> texts = [];

    public long Count { get; private set; }

    /// <param name="size">Among equal sizes, the first points of the sweep are listed.</param>
    public void Add(double size, long point, string text)
    {
        Count++;
        texts.Add((-size, point), text);
        if (texts.Count > listed)
        {
            texts.RemoveAt(listed);
        }
    }

    /// <param name="summary">The last line, if some points are not listed.</param>
    public IEnumerable<string> Lines(string summary) =>
        texts
            .Select(entry => job.Axes.Count == 0 ? entry.Value : $"at {job.Describe(entry.Key.Point)}: {entry.Value}")
            .Concat(Count > listed ? [summary] : []);
}
