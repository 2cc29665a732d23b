using System.ComponentModel;
using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Cluster.Hosts;
using SpinningTop.Cluster.Ranks;
using SpinningTop.Cluster.Study;
using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster;

/// <summary>One start of a job, on every rank. Only rank 0 reads the job, touches files and has anything to say.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Run(RunOptions options)
{
    /// <summary>
    /// A signal waits this long for a job to load, so that a shape that is nearly solved gets into the checkpoint.
    /// </summary>
    private const double LoadingGraceSeconds = 2;

    private readonly LegLog log = new(options);

    /// <summary>
    /// Whether some rank cannot end in order, so that the transport must be aborted once the failure is printed.
    /// </summary>
    public bool MustAbort { get; private set; }

    /// <summary>Gives null on the other ranks, which return when rank 0 has ended in whatever way.</summary>
    public RunOutcome? Execute(Transport transport, IRunObserver observer)
    {
        MustAbort = transport.Size > 1;
        RollCall call = RollCall.Take(transport, options.Threads, options.Width);
        if (transport.Rank != 0)
        {
            new Worker(transport, call.Threads, options).Serve();
            MustAbort = false;
            return null;
        }

        (log.Ranks, log.Library) = (call.Ranks, transport.Library);
        var monitor = new RankMonitor(transport, call.Ranks, options);
        try
        {
            return Lead(monitor, observer);
        }
        catch (OperationCanceledException)
        {
            return new RunOutcome.Stopped(monitor.Signal!);
        }
        finally
        {
            monitor.Dismiss();
            MustAbort = monitor.HasLostRank;
        }
    }

    private static void Await(RankMonitor monitor, Task task, double graceSeconds = double.PositiveInfinity)
    {
        double? signalled = null;
        monitor.WaitUntil(() =>
            task.IsCompleted || (monitor.Signal is not null && Clock.Now - (signalled ??= Clock.Now) > graceSeconds)
        );
        if (!task.IsCompleted)
        {
            throw new OperationCanceledException();
        }

        task.GetAwaiter().GetResult();
    }

    private static string Count(long number, string noun) => number == 1 ? $"1 {noun}" : $"{number} {noun}s";

    private RunOutcome Lead(RankMonitor monitor, IRunObserver observer)
    {
        if (log.Ranks.FirstOrDefault(rank => rank.Version != log.Ranks[0].Version) is { } other)
        {
            throw new RunFailedException(
                $"{other.Host} runs another build of spintop than {log.Ranks[0].Host}. Install the same on every node."
            );
        }

        RunOutput? output = null;
        RunRecord? record = null;
        Task library = monitor.Wake.After(Hdf5Library.Load);
        try
        {
            Job? job = null;
            Await(monitor, monitor.Wake.After(() => job = Load(ref output)), LoadingGraceSeconds);
            Await(monitor, library);
            if (output!.Holds(job!, options.Part))
            {
                output.TidyUp(job!, options.Part);
                output.OutdatedWarnings(job!).ToList().ForEach(observer.Warn);
                return new RunOutcome.AlreadyFinished();
            }

            if (MemoryLimit.Warning(job!, log.Ranks, MemoryLimit.Find()) is { } shortage)
            {
                observer.Warn(shortage);
            }

            void Open()
            {
                bool IsCancelled() => monitor.Signal is not null;
                using Reuse? reuse = options.Reuse.Count == 0 ? null : new(job!, options.Reuse);
                if (!File.Exists(output.Paths.Checkpoint))
                {
                    reuse?.RequireReadable(taken: []);
                }

                record = RunRecord.Open(output, job!, options.Part, observer.Warn, IsCancelled);
                record.Begin(log.ToLeg());
                reuse?.Fill(record, observer, IsCancelled);
            }

            Await(monitor, monitor.Wake.After(Open));
            return Compute(monitor, record!, output.Paths, observer);
        }
        finally
        {
            record?.Dispose();
            output?.Dispose();

            // A process must not exit while a library is half loaded.
            monitor.WaitUntil(() => library.IsCompleted);
        }
    }

    /// <summary>
    /// Claims the output first, because its checkpoint holds the solved shapes. The faults of both are listed together.
    /// </summary>
    private Job Load(ref RunOutput? output)
    {
        IReadOnlyList<string> outputFaults = [];
        try
        {
            PendingFile.CheckReplaceable(options.Output, overwrite: true, options.Job.Path);
            output = new RunOutput(options.Output, options.Overwrite);
        }
        catch (BadInputException refusal)
        {
            outputFaults = refusal.Faults;
        }

        Job job;
        try
        {
            ParticleCache particles = output?.Particles ?? new();
            particles.Lenders = Reuse.ParticlesOf([.. options.Reuse, options.Output]);
            job = Job.Load(options.Job, particles);
        }
        catch (BadInputException refusal)
        {
            throw new BadInputException([.. refusal.Faults, .. output?.Faults ?? outputFaults]);
        }

        return output is null ? throw new BadInputException(outputFaults) : job;
    }

    private RunOutcome Compute(RankMonitor monitor, RunRecord record, OutputPaths paths, IRunObserver observer)
    {
        Introduce(record, paths, observer);
        if (new Coordinator(monitor, record, options, log).Run(observer) is { } stopReason)
        {
            return new RunOutcome.Stopped(stopReason, paths.Checkpoint, record.Fraction(record.Ledger.Steps));
        }

        foreach (string warning in record.Warnings)
        {
            observer.Warn(warning);
        }

        return new RunOutcome.Finished(log.Steps, Clock.Now - log.Start);
    }

    private void Introduce(RunRecord record, OutputPaths paths, IRunObserver observer)
    {
        foreach (string warning in record.Job.Warnings)
        {
            observer.Warn(warning);
        }

        double steps = Math.Max(0, record.Share.Steps - (record.IsFresh ? record.Ledger.Steps : 0));
        string part = options.Part is null ? "" : $"part {options.Part} of ";
        string ranks = log.Library == "none" ? "" : $" of {Count(log.Ranks.Count, "rank")} ({log.Library})";
        observer.Note(
            $"Running {part}{Count(record.Job.PointCount, "point")}: {steps:0.##e0} steps "
                + $"on {Count(log.Ranks.Sum(rank => rank.Threads), "thread")}{ranks}, SIMD {options.Width}."
        );
        if (!record.IsFresh)
        {
            observer.Note(
                $"Resuming from {paths.Checkpoint}, with {UnfinishedRun.Percent(record.Fraction(record.Ledger.Steps))} done."
            );
        }
    }
}
