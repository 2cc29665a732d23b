using System.ComponentModel;
using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Cluster.Outputs;
using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster;

/// <summary>
/// A claim on an output: its lock, and what already lies there. It decides what may be continued, kept or replaced.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RunOutput : IDisposable
{
    /// <summary>A finished file up to this size is checked against its checksums before it is called finished.</summary>
    private const long VerifiedBytes = 256L << 20;

    private readonly bool overwrite;
    private readonly OutputLock? outputLock;

    /// <summary>
    /// Why there is no lock. It waits until the lock is needed, since a finished file in a read-only folder is no fault.
    /// </summary>
    private readonly BadInputException? refusal;

    private Checkpoint? checkpoint;
    private string? checkpointFault;
    private Finished? finished;
    private string? finishedFault;

    internal RunOutput(string path, bool overwrite)
    {
        (Paths, this.overwrite) = (new OutputPaths(path), overwrite);
        try
        {
            Paths.CheckNameLength();
            outputLock = OutputLock.Take(Paths);
        }
        catch (BadInputException fault)
        {
            refusal = fault;
        }

        try
        {
            ReadCheckpoint();
            ReadFinished();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    internal OutputPaths Paths { get; }

    internal OutputLock Lock => outputLock ?? throw refusal!;

    /// <summary>The faults that hold whatever the job is.</summary>
    internal IReadOnlyList<string> Faults => refusal?.Faults ?? (finishedFault is null ? [] : [finishedFault]);

    /// <summary>The shapes that an earlier run has solved.</summary>
    internal ParticleCache? Particles => checkpoint is null ? finished?.Particles : ParticleCache.Import(checkpoint.Particles);

    /// <summary>
    /// Looks, without changing anything, whether a run could start: true if it has no need to, because the file is finished.
    /// </summary>
    /// <exception cref="BadInputException">
    /// The output cannot be written, or it or its checkpoint holds something else.
    /// </exception>
    public static bool Inspect(string path, Job job, Part? part, bool overwrite)
    {
        using var output = new RunOutput(path, overwrite);
        if (output.Holds(job, part))
        {
            return true;
        }

        if (!overwrite && output.Objection(job, part) is { } objection)
        {
            throw output.Refusal(objection);
        }

        return false;
    }

    public void Dispose() => outputLock?.Dispose();

    /// <summary>True if the file is this job, finished, and false if it may be written.</summary>
    /// <exception cref="BadInputException">It is neither.</exception>
    internal bool Holds(Job job, Part? part)
    {
        string? other =
            finished is null ? null
            : finished.IsPooled ? "a pool of several runs"
            : JobDifference.Describe(finished.JobJson, finished.Part, job.ResolvedJson, part);
        if (finished is not null && other is null)
        {
            return true;
        }

        List<string> faults = [.. Faults];
        if (other is not null)
        {
            faults.Add($"{Paths.Output} already holds {other}. Choose another output, or replace it with --overwrite.");
        }

        return faults.Count == 0 ? false : throw new BadInputException(faults);
    }

    /// <summary>Where the finished file that <see cref="Holds"/> the job has numbers that this version would not give.</summary>
    internal IEnumerable<string> OutdatedWarnings(Job job) => OutdatedPoints.Of(job, finished!.Numerics).Warnings();

    /// <summary>Removes what a run of this job left behind when it was killed just after it had finished.</summary>
    internal void TidyUp(Job job, Part? part)
    {
        if (outputLock is not null && Objection(job, part) is null)
        {
            Paths.DeleteCheckpoint();
        }
    }

    /// <summary>The checkpoint to continue from, if any. One of the same job is continued even with --overwrite.</summary>
    internal Checkpoint? CheckpointFor(Job job, Part? part, Action<string> warn)
    {
        if (Objection(job, part) is { } objection)
        {
            Reject(objection, warn);
        }

        return checkpoint;
    }

    /// <summary>Refuses to go on because of the checkpoint, or with --overwrite says so and deletes it.</summary>
    internal void Reject(string objection, Action<string> warn)
    {
        if (!overwrite)
        {
            throw Refusal(objection);
        }

        warn($"{objection}. Because of --overwrite the checkpoint is deleted, and the run starts afresh.");
        Paths.DeleteCheckpoint();
        (checkpoint, checkpointFault) = (null, null);
    }

    private BadInputException Refusal(string objection) =>
        new(
            $"{objection}. Nothing has been changed. To start afresh, delete {Paths.Checkpoint} or give --overwrite; "
                + "or choose another output."
        );

    private string? Objection(Job job, Part? part)
    {
        if (checkpoint is null)
        {
            return checkpointFault;
        }

        string stored = checkpoint.JobJson;
        stored = stored == job.ResolvedJson ? stored : JobDifference.Current(stored, checkpoint.Particles);
        return JobDifference.Describe(stored, checkpoint.Part, job.ResolvedJson, part) is { } other
            ? $"the checkpoint {Paths.Checkpoint} is from {other}"
            : null;
    }

    private void ReadCheckpoint()
    {
        try
        {
            checkpoint = File.Exists(Paths.Checkpoint) ? Checkpoint.Read(Paths.Checkpoint) : null;
        }
        catch (InvalidDataException damage)
        {
            checkpointFault = $"the checkpoint {Paths.Checkpoint} {damage.Message}";
        }
    }

    private void ReadFinished()
    {
        if (overwrite || !File.Exists(Paths.Output))
        {
            return;
        }

        try
        {
            using OutputFile file = OutputFile.OpenAny(Paths.Output);
            if (new FileInfo(Paths.Output).Length <= VerifiedBytes)
            {
                file.Verify();
            }

            Part? part = file is PartFile partFile ? new(partFile.Part, partFile.Parts) : null;
            finished = new(file.Job.ResolvedJson, part, file.Job.Particles, file.Provenance.NumericsVersion, file.IsPooled);
        }
        catch (BadInputException)
        {
            finishedFault =
                $"{Paths.Output} exists, and is not a sound result of this version of spintop. "
                + "Choose another output, or replace it with --overwrite.";
        }
    }

    private sealed record Finished(string JobJson, Part? Part, ParticleCache Particles, int Numerics, bool IsPooled);
}
