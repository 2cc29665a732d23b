using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Cluster.Hosts;
using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Physics;

namespace SpinningTop.Cluster.Ranks;

/// <summary>
/// The main thread of rank 0 while the job is computed: it answers requests with units and passes the work on to the recorder.
/// </summary>
internal sealed class Coordinator
{
    /// <summary>After so many messages it looks up from them, to see whether it should stop.</summary>
    private const int MessagesAtOnce = 64;

    private readonly RankMonitor monitor;
    private readonly RunOptions options;
    private readonly LegLog log;
    private readonly RunRecord record;
    private readonly Dispatcher dispatcher;
    private readonly Recorder recorder;
    private readonly Queue<WorkRequest> requests = new();
    private readonly double stepsBefore;
    private string? stopReason;

    public Coordinator(RankMonitor monitor, RunRecord record, RunOptions options, LegLog log)
    {
        (this.monitor, this.record, this.options, this.log) = (monitor, record, options, log);
        var sizing = new UnitSizing(
            log.Ranks.Sum(rank => rank.Threads),
            record.Job.Layout.Size * sizeof(double),
            options.SliceSeconds
        );
        dispatcher = new Dispatcher(record.Job, record.Share, record.Ledger, sizing);
        stepsBefore = record.Ledger.Steps;
        recorder = new Recorder(record, options, log, monitor.Wake);
    }

    /// <summary>Gives null once the output is complete, or else what stopped the run, once its checkpoint is written.</summary>
    public string? Run(IRunObserver observer)
    {
        Progress? saving = null;
        try
        {
            monitor.Start(record.Job);
            while (!monitor.AllAreIdle)
            {
                ShowProgress(observer);
                StopIfDue();
                if (monitor.IsStopping || stepsBefore + log.Steps >= record.Share.Steps)
                {
                    saving ??= Progress.Begin("Saving the work");
                }

                if (!Exchange() && !monitor.AllAreIdle)
                {
                    monitor.Rest();
                }
            }

            ShowProgress(observer);
        }
        finally
        {
            recorder.Close(checkpoint: monitor.Failure?.WouldRecur != true);
            monitor.WaitUntil(() => recorder.HasEnded);
            saving?.Dispose();
        }

        if (monitor.Failure is { } failure)
        {
            throw new RunFailedException(failure.Text);
        }

        recorder.ThrowIfFailed();
        return recorder.IsComplete ? null : stopReason;
    }

    private void ShowProgress(IRunObserver observer)
    {
        log.Steps = monitor.Steps;
        double done = Math.Min(stepsBefore + log.Steps, record.Share.Steps);
        record.Announce(done);
        observer.Progress(done, record.Share.Steps);
    }

    private void StopIfDue()
    {
        if (monitor.IsStopping)
        {
            return;
        }

        // A leg that stopped before its first step would be started again for ever.
        bool isOutOfTime = Clock.Now - log.Start >= options.MaxTime?.TotalSeconds && monitor.Steps > 0;
        stopReason = monitor.Signal ?? (isOutOfTime ? "--max-time" : null);
        if (stopReason is not null && monitor.Failure is null)
        {
            recorder.ExpectEnd();
        }

        if (stopReason is not null || monitor.Failure is not null || recorder.IsComplete || recorder.HasFailed)
        {
            monitor.Stop();
        }
    }

    /// <summary>Whether more messages may be waiting.</summary>
    private bool Exchange()
    {
        double start = Clock.Now;
        int count = 0;
        for (; count < MessagesAtOnce && recorder.HasRoom && monitor.TryReceive() is { } message; count++)
        {
            if (Message.KindOf(message) == MessageKind.Request)
            {
                requests.Enqueue(WorkRequest.From(message));
                AnswerRequests();
            }
            else
            {
                recorder.Add(message);
            }
        }

        AnswerRequests();
        monitor.KeepWatch(isListening: recorder.HasRoom);
        log.DispatchSeconds += Clock.Now - start;
        return count == MessagesAtOnce;
    }

    /// <summary>A request that finds no work stays in the queue, for the roots that are still to come.</summary>
    private void AnswerRequests()
    {
        while (
            !monitor.IsStopping
            && (dispatcher.HasWork || !recorder.Roots.IsEmpty)
            && requests.TryDequeue(out WorkRequest? request)
        )
        {
            WorkUnit unit = dispatcher.Next(request);
            if (recorder.Roots.TryDequeue(out byte[]? root))
            {
                unit.Roots.Add(root);
            }

            monitor.Assign(request.Rank, unit);
            log.Units++;
        }
    }
}
