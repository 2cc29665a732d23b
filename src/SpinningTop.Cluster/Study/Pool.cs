using SpinningTop.Cluster.Outputs;
using SpinningTop.Jobs;
using SpinningTop.Jobs.Relations;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Study;

/// <summary>Joins finished runs that differ only in seed and ensemble size into one result.</summary>
internal sealed class Pool : IDisposable
{
    /// <summary>A run's check sees a bias of about one of its own errors, which is then three of the pool's.</summary>
    private const double CheckedGrowth = 9;

    private readonly List<ResultFile> files = [];

    /// <summary>Whether the files are whole results rather than parts. One that cannot be read says nothing.</summary>
    public static bool IsAskedBy(IReadOnlyList<string> paths)
    {
        static bool? IsResult(string path)
        {
            try
            {
                using OutputFile file = OutputFile.OpenAny(path);
                return file is ResultFile;
            }
            catch (BadInputException)
            {
                return null;
            }
        }

        return paths.Count > 1 && paths.Select(IsResult).OfType<bool>().DefaultIfEmpty().All(isResult => isResult);
    }

    public static void Execute(IReadOnlyList<string> paths, string output, bool overwrite, Action<string> warn)
    {
        using var pool = new Pool();
        pool.Open(paths);
        foreach (string path in paths)
        {
            PendingFile.CheckReplaceable(output, overwrite, path);
        }

        using var claim = new RunOutput(output, overwrite);
        claim.Lock.Confirm();
        pool.Write(output).ForEach(warn);
    }

    public void Dispose() => files.ForEach(file => file.Dispose());

    private static bool WasChecked(ResultFile file) =>
        file.Points.Any(point => !double.IsNaN(file.Read(StepBias.Name, point)[0]));

    private void Open(IReadOnlyList<string> paths)
    {
        List<string> faults = [];
        foreach (string path in Progress.Over("Opening the runs", paths.Count, paths))
        {
            try
            {
                files.Add(ResultFile.Open(path, verify: false));
            }
            catch (BadInputException refusal)
            {
                faults.AddRange(refusal.Faults);
            }
        }

        faults.AddRange(Objections());
        if (faults.Count > 0)
        {
            throw new BadInputException(faults);
        }

        // The order of the arguments changes no bit, and what runs share comes from the newest.
        files.Sort(
            (a, b) => (-a.Provenance.NumericsVersion, a.Seeds.Min()).CompareTo((-b.Provenance.NumericsVersion, b.Seeds.Min()))
        );
    }

    private IEnumerable<string> Objections()
    {
        Dictionary<ulong, ResultFile> seeds = [];
        foreach (ResultFile file in files)
        {
            if (PooledJob.Obstacle(file.Job, files[0].Job) is { } key)
            {
                yield return $"{file.Path} cannot be pooled with {files[0].Path}: {key.Clause}. "
                    + "Runs may differ only in ensemble.seed and ensemble.trajectories.";
                continue;
            }

            foreach (ulong seed in file.Seeds.Where(seed => !seeds.TryAdd(seed, file)).Take(1))
            {
                yield return $"{file.Path} and {seeds[seed].Path} both have the seed {seed}, so they share their trajectories. "
                    + "Run one of them again with another ensemble.seed.";
            }
        }

        if (files.Count > 1 && files[0].Points.All(point => files[0].Job.Point(point).Model.IsDeterministic))
        {
            yield return $"nothing in {files[0].Path} is random, so there is nothing to pool. Use one of the runs alone.";
        }
    }

    /// <summary>Returns the warnings.</summary>
    private List<string> Write(string output)
    {
        Job job = PooledJob.Of([.. files.Select(file => file.Job)]);
        using var writer = ResultWriter.Create(output, job);
        writer.Sources = [.. files.SelectMany(file => file.Runs)];
        var ofPoints = new PointWarnings(job);
        foreach (long point in Progress.Over("Pooling the points", files[0].Points.Count, files[0].Points))
        {
            double[] result = PointPool.Join(
                job.Point(point),
                job.Layout,
                [.. files.Select(file => (DatasetReader)(name => file.Read(name, point)))]
            );
            ofPoints.Note(point, result, Engine.NumericsVersion);
            writer.Write(point, result);
        }

        List<string> warnings = [.. job.Warnings, .. ofPoints.Lines(), .. Caveats(job, writer.Sources)];
        writer.Complete([.. files.SelectMany(file => file.Legs)], warnings);
        return warnings;
    }

    private IEnumerable<string> Caveats(Job job, IReadOnlyList<Source> runs)
    {
        IEnumerable<string> outdated = files.SelectMany(file =>
            OutdatedPoints
                .Of(file.Job, file.Provenance.NumericsVersion)
                .Warnings()
                .Select(text => $"in {file.Path}, {text}")
                .Concat(file.Warnings.Where(OutdatedPoints.IsWarning))
        );
        foreach (string warning in outdated)
        {
            yield return warning;
        }

        double[] shared = files[0].Read("resistance", 0);
        double apart = files.Max(file => file.Read("resistance", 0).Zip(shared, (own, first) => Math.Abs(own - first)).Max());
        if (apart > Tolerance.Rounding * shared.Max())
        {
            yield return $"the runs solved the shape differently, and their resistances differ by {apart / shared.Max():g1} "
                + $"of the largest entry. The pool stores that of {files[0].Path}.";
        }

        long[] sizes = [.. runs.Select(run => PooledJob.EnsembleOf(run.JobJson).Trajectories)];
        if (job.Layout.Has(StepBias.Name) && !files.Exists(WasChecked))
        {
            yield return "none of these runs checked its step, so the step's bias is unknown. Pool a new run with them.";
        }
        else if (job.Layout.Has(StepBias.Name) && sizes.Sum() >= CheckedGrowth * sizes.Max())
        {
            double factor = Math.Sqrt((double)sizes.Sum() / sizes.Max());
            yield return $"each run checked the step against its own errors, which are {factor:0.#} "
                + $"times the pool's, so a bias of a few pooled errors could have passed (see {StepBias.Name}_sem). "
                + "Compare with a run at a shorter time.step.";
        }
    }
}
