using System.Buffers;
using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Study;

/// <summary>Takes a job's points from earlier results. They enter the run as if a rank had just computed them.</summary>
internal sealed class Reuse : IDisposable
{
    private const int BatchBytes = 256 << 10,
        MostReasons = 4;

    private readonly Job job;
    private readonly List<EarlierResult> results = [];
    private readonly List<(string Path, BadInputException Refusal)> unreadable = [];

    /// <summary>The points that are left to compute, by the reason.</summary>
    private readonly OrderedDictionary<string, (long Count, long First)> left = [];

    public Reuse(Job job, IReadOnlyList<string> paths)
    {
        this.job = job;
        foreach (string path in paths.DistinctBy(Path.GetFullPath))
        {
            try
            {
                results.Add(EarlierResult.Open(path, job));
            }
            catch (BadInputException refusal)
            {
                unreadable.Add((path, refusal));
            }
        }
    }

    /// <summary>The solved shapes in those of the files that can be read.</summary>
    public static IEnumerable<ParticleCache> ParticlesOf(IEnumerable<string> paths) =>
        paths
            .Where(File.Exists)
            .Select(path =>
            {
                try
                {
                    using OutputFile file = OutputFile.OpenAny(path);
                    return file.Job.Particles;
                }
                catch (BadInputException)
                {
                    return new();
                }
            });

    /// <param name="taken">What an earlier leg has copied, and so is no longer needed.</param>
    public void RequireReadable(IReadOnlyList<Source> taken)
    {
        string[] faults = [.. unreadable.Where(each => !IsAmong(taken, each.Path)).SelectMany(each => each.Refusal.Faults)];
        if (faults.Length > 0)
        {
            throw new BadInputException([.. faults.Select(fault => $"--reuse: {fault}")]);
        }
    }

    /// <summary>Says what a run would copy, and returns the share of the job's steps that it would still take.</summary>
    public double Foresee(Action<string> say)
    {
        List<long>[] chosen = Choose(Enumerable.Sequence(0, job.PointCount - 1, 1));
        Explain(chosen, job.PointCount, "Will reuse", say, say);
        return Math.Max(
            0,
            1 - (chosen.SelectMany(points => points).Sum(point => job.Point(point).TotalSteps()) / job.TotalSteps)
        );
    }

    /// <summary>Copies the points that the run has not begun. A part takes all of a point that it shares with others.</summary>
    public void Fill(RunRecord record, IRunObserver observer, Func<bool> isCancelled)
    {
        RequireReadable(record.Sources);
        if (results.TrueForAll(result => IsAmong(record.Sources, result.Path)))
        {
            return;
        }

        LeafRange share = record.Share.Range;
        long[] open = [.. share.Points.Where(point => record.Ledger.Lacks(share.PartOf(point)))];
        List<long>[] chosen = Choose(open);
        using var progress = Progress.Begin("Copying the points", chosen.Sum(points => points.Count));
        foreach ((EarlierResult result, List<long> points) in results.Zip(chosen).Where(each => each.Second.Count > 0))
        {
            foreach (long[] some in points.Chunk((int)Math.Max(1, BatchBytes / sizeof(double) / job.Layout.Size)))
            {
                var batch = new ArrayBufferWriter<byte>();
                foreach (long point in isCancelled() ? throw new OperationCanceledException() : some)
                {
                    Simulation simulation = job.Point(point);
                    (long first, long end) = share.LeavesOf(point, simulation.Tree.Leaves);
                    ResultBatch.Append(
                        batch,
                        point,
                        Share.StepsOf(simulation.Tree, simulation.TotalSteps(), first, end),
                        result.Read(point)
                    );
                }

                record.Enter(batch.WrittenSpan.ToArray());
                progress.Advance(some.Length);
            }

            // Of the parts that share a point, the first counts it.
            record.Add(result.AsSource(points.Count(point => share.Contains(new(point)))));
        }

        Explain(
            chosen,
            open.Length,
            "Reusing",
            observer.Note,
            record.IsFresh && record.IsWholeJob ? observer.Warn : observer.Note
        );
    }

    public void Dispose() => results.ForEach(result => result.Dispose());

    private static bool IsAmong(IReadOnlyList<Source> sources, string path) =>
        sources.Any(source => source.Path == Path.GetFullPath(path));

    /// <summary>For each result, the points that it is the first to offer.</summary>
    private List<long>[] Choose(IEnumerable<long> points)
    {
        using var progress = Progress.Begin("Looking for points to reuse");
        List<long>[] chosen = [.. results.Select(_ => new List<long>())];
        foreach (long point in points)
        {
            string[] objections = [.. results.Select(result => result.Objection(point)).TakeWhile(text => text is not null)!];
            if (objections.Length < results.Count)
            {
                chosen[objections.Length].Add(point);
                continue;
            }

            string reason = string.Join("; ", results.Zip(objections, (result, text) => $"not from {result.Path}, as {text}"));
            (long count, long first) = left.GetValueOrDefault(reason, (0, point));
            left[reason] = (count + 1, first);
        }

        return chosen;
    }

    /// <param name="disappoint">Gets the reasons instead, if nothing at all can be reused.</param>
    private void Explain(List<long>[] chosen, long wanted, string verb, Action<string> say, Action<string> disappoint)
    {
        foreach ((EarlierResult result, List<long> points) in results.Zip(chosen).Where(each => each.Second.Count > 0))
        {
            say($"{verb} {points.Count:N0} of {wanted:N0} points from {result.Path}.");
        }

        foreach ((string reason, (long count, long first)) in left.Take(MostReasons))
        {
            string which = job.Describe(first) + (count > 1 ? $" and {count - 1:N0} more" : "");
            (Array.Exists(chosen, points => points.Count > 0) ? say : disappoint)($"To be computed: {which} ({reason}).");
        }

        if (left.Count > MostReasons)
        {
            say($"To be computed for other reasons: {left.Values.Skip(MostReasons).Sum(each => each.Count):N0} more.");
        }
    }
}
