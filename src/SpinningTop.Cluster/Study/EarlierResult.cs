using SpinningTop.Cluster.Outputs;
using SpinningTop.Jobs;
using SpinningTop.Jobs.Relations;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Kernels.Streams;
using SpinningTop.Kernels.Tallies;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Study;

/// <summary>A result given to --reuse. It offers a point only if a fresh run would give the very same bits.</summary>
internal sealed class EarlierResult : IDisposable
{
    private readonly ResultFile file;
    private readonly Job job;
    private readonly PointMatch match;
    private readonly HashSet<long>? finished;
    private readonly int numerics;

    /// <summary>What keeps all of its points from being used, or null.</summary>
    private readonly string? obstacle;

    private EarlierResult(string path, ResultFile file, Job job)
    {
        (Path, this.file, this.job, match) = (path, file, job, new(job, file.Job));
        finished = file.IsPartial ? [.. file.Points] : null;
        numerics = file.Warnings.Any(OutdatedPoints.IsWarning) ? NumericsHistory.FirstVersion : file.Provenance.NumericsVersion;
        obstacle =
            file.IsPooled ? "it pools several runs"
            : match.FixedDifferences.FirstOrDefault() is { } key ? key.Clause
            : file.Provenance.NumericsVersion > Engine.NumericsVersion ? "a newer spintop with other numerics made it"
            : file.Job.Layout.Quantities.FirstOrDefault(quantity => !file.Has(quantity.Name)) is { } lacking
                ? $"an earlier spintop made it, which did not measure {lacking.Name}"
            : null;
    }

    public string Path { get; }

    /// <summary>A finished result, or the finished points of a run.</summary>
    public static EarlierResult Open(string path, Job job) => new(path, UnfinishedRun.OpenResult(path), job);

    /// <summary>Why a point of the job cannot be copied from here, as a clause; null if it can.</summary>
    public string? Objection(long point)
    {
        if (obstacle is not null)
        {
            return obstacle;
        }

        if (match.Find(point) is not { } old)
        {
            return "it has no such point";
        }

        if (finished?.Contains(old) == false)
        {
            return "its run has not finished that point";
        }

        (Simulation own, Simulation earlier) = (job.Point(point), file.Job.Point(old));
        if (NumericsHistory.ChangeSince(numerics, earlier) is { } change)
        {
            return $"an earlier spintop computed that point, and {change}";
        }

        // Neither a solved shape nor the pilots' choice stands in the job, and a continued run may hold older points.
        return StreamKey.Of(own.Model, own.Seed) != StreamKey.Of(earlier.Model, earlier.Seed) ? "its shape was solved otherwise"
            : (own.Step(), own.Tree) != (file.Read("step_taken", old)[0], earlier.Tree) ? "it took another step or ensemble there"
            : LacksMeasurements(own, old) ? "an earlier spintop computed that point, and measured less"
            : null;
    }

    /// <summary>Only for a point without an <see cref="Objection"/>.</summary>
    public double[] Read(long point)
    {
        long old = match.Find(point)!.Value;
        var result = new double[job.Layout.Size];
        foreach (Quantity quantity in job.Layout.Quantities.Where(quantity => file.Has(quantity.Name)))
        {
            file.Read(quantity.Name, old).CopyTo(job.Layout.Slice(result, quantity.Name));
        }

        // A job has batches only if one of its points is random.
        if (job.Layout.Has("batch_size") && !file.Has("batch_size"))
        {
            PointResult.FillSingleBatch(job.Layout, result);
        }

        return result;
    }

    public Source AsSource(long points) =>
        new(SourceUse.Reused, System.IO.Path.GetFullPath(Path), points, file.JobJson, file.Provenance);

    public void Dispose() => file.Dispose();

    private bool LacksMeasurements(Simulation point, long old)
    {
        bool IsMissing(string dataset) => file.Has(dataset) && double.IsNaN(file.Read(dataset, old)[^1]);
        return (IsMissing($"{MeanDataset.Covariance}_sem") && !IsMissing(MeanDataset.Covariance))
            || (IsMissing(StepBias.Name) && ControlRun.Of(point) is not null);
    }
}
