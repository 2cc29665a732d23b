using SpinningTop.Jobs;

namespace SpinningTop.Analysis.Output;

/// <summary>What a sweep shows as a whole, gathered as its points go by.</summary>
internal sealed class SweepSummary(Job job)
{
    private readonly Dictionary<string, long> classes = [];
    private readonly Dictionary<string, long> failures = [];
    private readonly HeightLaws laws = new(job);

    /// <summary>The classes of the paths, the most frequent first.</summary>
    public IEnumerable<KeyValuePair<string, long>> Classes => ByCount(classes);

    /// <summary>
    /// Why paths are unresolved and fits failed. Reasons that differ only in their details are counted together.
    /// </summary>
    public IEnumerable<KeyValuePair<string, long>> Failures => ByCount(failures);

    public IEnumerable<HeightLaw> HeightLaws => laws.Fit();

    public void Add(PointAnalysis point)
    {
        laws.Add(point);
        if (point.Path is not null)
        {
            classes[point.Path.Title] = classes.GetValueOrDefault(point.Path.Title) + 1;
        }

        foreach (Finding? finding in (Finding?[])[point.Path, point.Spiral, point.Transport])
        {
            if (finding?.Failure is string failure)
            {
                string reason = $"{finding.Title}: {failure.Split(';', ':')[0]}";
                failures[reason] = failures.GetValueOrDefault(reason) + 1;
            }
        }
    }

    private static IEnumerable<KeyValuePair<string, long>> ByCount(Dictionary<string, long> counts) =>
        counts.OrderByDescending(entry => entry.Value).ThenBy(entry => entry.Key, StringComparer.Ordinal);
}
