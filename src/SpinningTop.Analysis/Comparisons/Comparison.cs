using SpinningTop.Jobs.Relations;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Comparisons;

internal enum Verdict
{
    Identical,
    WithinChance,
    Different,
    NotComparable,
}

/// <summary>Two results side by side: the keys in which their jobs differ, and whether their shared data do.</summary>
internal sealed class Comparison
{
    /// <summary>No fewer standard errors are ever beyond chance.</summary>
    private const double LeastSignificance = 3;

    private readonly List<string> notes = [];
    private readonly OrderedDictionary<string, Discrepancy> worst = [];

    /// <summary>The points in which some bit differs, and those in which some difference has a measure.</summary>
    private readonly HashSet<long> unequal = [],
        judged = [];

    public Comparison(ResultFile first, ResultFile second)
    {
        (First, Second) = (first, second);
        Keys = [.. KeyDifference.Between(first.Job, second.Job)];
        Points = Pairs(first, second);
        if (Obstacle() is { } obstacle)
        {
            (Verdict, notes) = (Verdict.NotComparable, [obstacle]);
            return;
        }

        SharedEntries[] shared = SharedDatasets();
        double tests =
            (double)Points.Count * shared.Where(each => IsEstimate(each.Quantity)).Sum(each => (long)each.Places.Length);
        foreach ((long own, long other) in Progress.Over("Comparing the points", Points.Count, Points))
        {
            (bool, bool) areExact = (first.Job.Point(own).Model.IsDeterministic, second.Job.Point(other).Model.IsDeterministic);
            Array.ForEach(shared, entries => Compare(entries, own, other, areExact, tests));
        }

        Verdict =
            worst.Count > 0 ? Verdict.Different
            : !shared.Any(each => IsEstimate(each.Quantity) || each.Quantity.Name == "path_position") ? Verdict.NotComparable
            : unequal.Count == 0 ? Verdict.Identical
            : judged.IsSupersetOf(unequal) ? Verdict.WithinChance
            : Verdict.NotComparable;
        notes.AddRange(Caveats());
    }

    public ResultFile First { get; }

    public ResultFile Second { get; }

    public IReadOnlyList<KeyDifference> Keys { get; }

    public IReadOnlyList<(long First, long Second)> Points { get; }

    public Verdict Verdict { get; }

    /// <summary>How many were tested.</summary>
    public long Values { get; private set; }

    /// <summary>The one that lies farthest apart in standard errors, if any has a scatter.</summary>
    public Discrepancy? Farthest { get; private set; }

    /// <summary>The worst of each dataset that differs.</summary>
    public IEnumerable<Discrepancy> Differences => worst.Values;

    /// <summary>What was left out, and what else bears on the verdict.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>The points that have the same swept values in both.</summary>
    public static List<(long First, long Second)> Pairs(ResultFile first, ResultFile second)
    {
        var match = new PointMatch(first.Job, second.Job);
        HashSet<long> finished = [.. second.Points];
        return [.. first.Points.Select(point => (point, match.Find(point) ?? -1)).Where(pair => finished.Contains(pair.Item2))];
    }

    /// <summary>Why the two cannot be set side by side at all, or null.</summary>
    public string? Obstacle() =>
        First.Job.Units.Name != Second.Job.Units.Name ? "They are in different units."
        : First.Job.Dimensions != Second.Job.Dimensions ? "One is in two dimensions and the other in three."
        : Points.Count == 0 ? "No point has the same swept values in both."
        : null;

    private bool IsEstimate(Quantity quantity) => First.Job.Layout.CheckedDatasets.Contains(quantity.Name);

    private SharedEntries[] SharedDatasets()
    {
        SharedEntries[] shared =
        [
            .. First
                .Job.Layout.Quantities.Where(quantity => First.Has(quantity.Name) && Second.Has(quantity.Name))
                .Select(quantity => SharedEntries.Of(quantity, Second.Describe(quantity.Name)))
                .OfType<SharedEntries>(),
        ];
        string[] omitted =
        [
            .. First
                .Job.Layout.CheckedDatasets.Where(First.Has)
                .Union(Second.Job.Layout.CheckedDatasets.Where(Second.Has))
                .Except(shared.Select(each => each.Quantity.Name)),
        ];
        if (omitted.Length > 0)
        {
            notes.Add(
                $"Left out, since the files do not hold the same thing at the same times or bins: {string.Join(", ", omitted)}."
            );
        }

        return shared;
    }

    /// <param name="areExact">Whether nothing is random in each point. If so in both, the paths can be compared too.</param>
    /// <param name="tests">The number of values that chance can strike.</param>
    private void Compare(SharedEntries entries, long own, long other, (bool First, bool Second) areExact, double tests)
    {
        bool isExact = areExact.First && areExact.Second;
        string name = entries.Quantity.Name;
        (double[] a, double[] b) = (First.Read(name, own), Second.Read(name, other));
        if (!Array.TrueForAll(entries.Places, place => a[place.First].Equals(b[place.Second])))
        {
            unequal.Add(own);
        }

        if (!IsEstimate(entries.Quantity) && !(isExact && name.StartsWith("path_", StringComparison.Ordinal)))
        {
            return;
        }

        Sample first = Sample.Of(First, name, own, a, areExact.First),
            second = Sample.Of(Second, name, other, b, areExact.Second);
        double scale = a.Concat(b).Select(Math.Abs).Aggregate(0.0, double.MaxNumber);

        // A probability is a count, so even the far tail of a histogram is no rounding.
        double[] rounding = Rounding.Limits(
            entries.Sizes(first, second),
            isExact || entries.Quantity.IsProbability ? Tolerance.Rounding : Rounding.SingleShare
        );
        bool hasMeasure = isExact;
        foreach ((int i, int j) in entries.Places)
        {
            double distance = Math.Abs(a[i] - b[j]),
                error = Sample.ErrorOfDifference(first, i, second, j);
            if (double.IsNaN(distance + error))
            {
                continue;
            }

            (Values, hasMeasure) = (Values + 1, hasMeasure || error > 0);
            double size = distance <= rounding[entries.TimeOf(i)] ? 0 : distance / (error > 0 ? error : scale);
            bool differs =
                error > 0
                    ? size > LeastSignificance && Tolerance.IsBeyondChance(size, Sample.Freedom(first, second), tests)
                    : size > 0;
            Discrepancy Found() => new(name, own, other, entries.Describe(i), first[i], second[j], size, IsRelative: error == 0);
            Farthest = error > 0 && size > (Farthest?.Size ?? 0) ? Found() : Farthest;
            if (differs)
            {
                Discrepancy? known = worst.GetValueOrDefault(name);
                bool isWorse = known is null || (known.IsRelative == (error == 0) ? size > known.Size : error > 0);
                worst[name] = (isWorse ? Found() : known!) with { Count = (known?.Count ?? 0) + 1 };
            }
        }

        if (hasMeasure)
        {
            judged.Add(own);
        }
    }

    private IEnumerable<string> Caveats()
    {
        if (Verdict == Verdict.NotComparable)
        {
            yield return "Some points share no value that has an error to judge it by, as with single trajectories.";
        }

        if (Points.Count < Math.Max(First.Job.PointCount, Second.Job.PointCount))
        {
            yield return $"A has {First.Job.PointCount} points and B {Second.Job.PointCount}; they share {Points.Count}.";
        }

        if (Verdict == Verdict.WithinChance && Farthest is not null && First.Seeds.Intersect(Second.Seeds).Any())
        {
            yield return "They share a seed, and so perhaps their noise. Another seed would be a sharper test.";
        }

        int older = Math.Min(First.Provenance.NumericsVersion, Second.Provenance.NumericsVersion);
        if (
            Verdict != Verdict.Identical
            && First.Provenance.NumericsVersion != Second.Provenance.NumericsVersion
            && Points
                .Select(pair => NumericsHistory.ChangeSince(older, First.Job.Point(pair.First)))
                .FirstOrDefault(text => text is not null)
                is { } change
        )
        {
            yield return $"One is from an earlier spintop, and for at least one point {change}.";
        }
    }
}
