using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Physics;

namespace SpinningTop.Cluster.Ranks;

/// <summary>The main thread of rank 0 while the job is computed: it answers requests with units and passes the work on to the recorder.</summary>
internal sealed class Coordinator
{
    /// <summary>After so many messages it looks up from them, to see whether it should stop.</summary>
    private const int MessagesAtOnce = 64;

    private readonly Roster roster;
    private readonly RunOptions options;
    private readonly LegLog log;
    private readonly RunRecord record;
    private readonly Dispatcher dispatcher;
    private readonly Recorder recorder;
    private readonly Queue<WorkRequest> requests = new();
    private readonly double stepsBefore;
    private string? stopReason;

    public Coordinator(Roster roster, RunRecord record, RunOptions options, LegLog log)
    {
        (this.roster, this.record, this.options, this.log) = (roster, record, options, log);
        var sizing = new UnitSizing(log.Ranks.Sum(rank => rank.Threads), record.Job.Layout.Size * sizeof(double), options.SliceSeconds);
        dispatcher = new Dispatcher(record.Job, record.Share, record.Ledger, sizing);
        stepsBefore = record.Ledger.Steps;
        recorder = new Recorder(record, options, log, roster.Bell);
    }

    /// <summary>Gives null once the output is complete, or else what stopped the run, once its checkpoint is written.</summary>
    public string? Run(IRunObserver observer)
    {
        Progress? saving = null;
        try
        {
            roster.Start(record.Job);
            while (!roster.AllAreIdle)
            {
                ShowProgress(observer);
                StopIfDue();
                if (roster.IsStopping || stepsBefore + log.Steps >= record.Share.Steps)
                {
                    saving ??= Progress.Begin("Saving the work");
                }

                if (!Exchange() && !roster.AllAreIdle)
                {
                    roster.Rest();
                }
            }

            ShowProgress(observer);
        }
        finally
        {
            recorder.Close(checkpoint: roster.Failure?.WouldRecur != true);
            roster.WaitUntil(() => recorder.HasEnded);
            saving?.Dispose();
        }

        if (roster.Failure is { } failure)
        {
            throw new RunFailedException(failure.Text);
        }

        recorder.ThrowIfFailed();
        return recorder.IsComplete ? null : stopReason;
    }

    private void ShowProgress(IRunObserver observer)
    {
        log.Steps = roster.Steps;
        double done = Math.Min(stepsBefore + log.Steps, record.Share.Steps);
        record.Announce(done);
        observer.Progress(done, record.Share.Steps);
    }

    private void StopIfDue()
    {
        if (roster.IsStopping)
        {
            return;
        }

        // A leg that stopped before its first step would be started again for ever.
        bool isOutOfTime = Clock.Now - log.Start >= options.MaxTime?.TotalSeconds && roster.Steps > 0;
        stopReason = roster.Signal ?? (isOutOfTime ? "--max-time" : null);
        if (stopReason is not null && roster.Failure is null)
        {
            recorder.ExpectEnd();
        }

        if (stopReason is not null || roster.Failure is not null || recorder.IsComplete || recorder.HasFailed)
        {
            roster.Stop();
        }
    }

    /// <summary>Whether more messages may be waiting.</summary>
    private bool Exchange()
    {
        double start = Clock.Now;
        int count = 0;
        for (; count < MessagesAtOnce && recorder.HasRoom && roster.TryReceive() is { } message; count++)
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
        roster.KeepWatch(isListening: recorder.HasRoom);
        log.DispatchSeconds += Clock.Now - start;
        return count == MessagesAtOnce;
    }

    /// <summary>A request that finds no work stays in the queue, for the roots that are still to come.</summary>
    private void AnswerRequests()
    {
        while (!roster.IsStopping && (dispatcher.HasWork || !recorder.Roots.IsEmpty) && requests.TryDequeue(out WorkRequest? request))
        {
            WorkUnit unit = dispatcher.Next(request);
            if (recorder.Roots.TryDequeue(out byte[]? root))
            {
                unit.Roots.Add(root);
            }

            roster.Assign(request.Rank, unit);
            log.Units++;
        }
    }
}
