using System.Collections.Concurrent;
using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Cluster.Hosts;
using SpinningTop.Cluster.Messages;
using SpinningTop.Physics;

namespace SpinningTop.Cluster.Ranks;

/// <summary>
/// The thread of rank 0 that owns the files: it enters what the ranks hand in, writes checkpoints, and at last completes the
/// output. Units are handed out by another thread, so a slow disk holds up nobody until the queues are full.
/// </summary>
internal sealed class Recorder
{
    /// <summary>Open MPI kills its ranks one second after SIGTERM, so a stop waits no longer than this for a straggler.</summary>
    private const double StragglerSeconds = 0.4;

    /// <summary>
    /// A root is concluded here if no work has finished for this long, since all threads may be deep in leaves that take hours.
    /// </summary>
    private const double LullSeconds = 0.02;

    /// <summary>How often the finished points are shown to other commands.</summary>
    private const double PublishSeconds = 2;

    private readonly RunRecord record;
    private readonly LegLog log;
    private readonly WakeSignal ownWake = new(),
        coordinatorWake;
    private readonly MessageQueue inbox;
    private readonly Task recording;
    private readonly double period;
    private volatile bool isComplete,
        isClosed,
        keepsWork = true,
        hasFailed;
    private double stragglersDue = double.PositiveInfinity;

    public Recorder(RunRecord record, RunOptions options, LegLog log, WakeSignal coordinatorWake)
    {
        (this.record, this.log, this.coordinatorWake) = (record, log, coordinatorWake);
        period = options.CheckpointSeconds - options.SliceSeconds;
        inbox = new MessageQueue(ownWake);
        foreach (Fragment root in record.Ledger.Roots)
        {
            Offer(root);
        }

        isComplete = record.IsComplete;
        recording = coordinatorWake.After(Work);
    }

    /// <summary>Points whose tallies are whole, for some thread to turn into results.</summary>
    public ConcurrentQueue<byte[]> Roots { get; } = new();

    public bool IsComplete => isComplete;

    public bool HasFailed => hasFailed;

    public bool HasEnded => recording.IsCompleted;

    /// <summary>After a failure messages are dropped, so that no rank waits for ever to be rid of them.</summary>
    public bool HasRoom => hasFailed || inbox.HasRoom;

    /// <summary>Only if it <see cref="HasRoom"/>.</summary>
    public void Add(byte[] message)
    {
        if (!hasFailed)
        {
            inbox.Add(message);
        }
    }

    /// <summary>The ranks have been told to stop: save what has come in a moment, even if not all has.</summary>
    public void ExpectEnd()
    {
        Volatile.Write(ref stragglersDue, Clock.Now + StragglerSeconds);
        ownWake.Raise();
    }

    /// <summary>Nothing more will come: complete the output if the work is whole, or else write a checkpoint if wanted.</summary>
    public void Close(bool checkpoint)
    {
        keepsWork = checkpoint;
        isClosed = true;
        ownWake.Raise();
    }

    public void ThrowIfFailed() => recording.GetAwaiter().GetResult();

    private void Work()
    {
        try
        {
            Follow();
            if (isComplete)
            {
                record.Complete(log.ToLeg());
            }
            else if (keepsWork)
            {
                Checkpoint();
            }
        }
        catch (Exception failure)
        {
            hasFailed = true;
            coordinatorWake.Raise();
            if (failure is RunFailedException)
            {
                record.Salvage(log.ToLeg());
            }

            throw;
        }
    }

    private void Follow()
    {
        // Counted from the start of the program, so that a shape that took long to solve is soon safe.
        double due = log.Start + period,
            lastFinish = Clock.Now,
            published = log.Start;
        bool hasNews = record.IsFresh;
        while (!isClosed || !inbox.IsEmpty)
        {
            double now = Clock.Now,
                next = Math.Min(due, Volatile.Read(ref stragglersDue));
            if (now >= next && hasNews && !isComplete && !isClosed)
            {
                Checkpoint();

                // The next starts early by what this one took, but a slow disk must still leave time for the results.
                double end = Clock.Now,
                    took = end - now;
                (due, hasNews) = (Math.Max(now + period - took, end + took), false);
                if (now >= Volatile.Read(ref stragglersDue))
                {
                    Volatile.Write(ref stragglersDue, double.PositiveInfinity);
                }
            }
            else if (now - published > PublishSeconds && !isComplete)
            {
                record.Publish();
                published = Clock.Now;
            }
            else if (NextMessage(isLull: now - lastFinish > LullSeconds) is { } message)
            {
                Enter(message);
                hasNews = true;
                lastFinish = Message.KindOf(message) == MessageKind.Paused ? lastFinish : Clock.Now;
                log.RecordSeconds += Clock.Now - now;
            }
            else
            {
                double wait = Math.Min(hasNews && !isComplete ? next - now : 1, Roots.IsEmpty ? 1 : LullSeconds);
                ownWake.Wait((int)Math.Max(1, 1000 * wait));
            }
        }
    }

    /// <summary>A large root stays here, since sending it to a thread would take several copies of it.</summary>
    private void Offer(Fragment root)
    {
        if (!ResultBatch.AreLarge(record.Job))
        {
            Roots.Enqueue(root.ToMessage());
        }
    }

    private byte[]? NextMessage(bool isLull) => ConcludeLargeRoot() ?? inbox.TryTake() ?? (isLull ? ConcludeRoot() : null);

    private byte[]? ConcludeLargeRoot() =>
        ResultBatch.AreLarge(record.Job) && record.Ledger.Roots.Count > 0
            ? ResultBatch.Of(record.Job, record.Ledger.Roots.First())
            : null;

    private byte[]? ConcludeRoot() => Roots.TryDequeue(out byte[]? root) ? ResultBatch.Of(record.Job, Fragment.From(root)) : null;

    private void Enter(byte[] message)
    {
        log.Bytes += message.Length;
        if (record.Enter(message) is { } root)
        {
            Offer(root);
        }

        isComplete = record.IsComplete;
        coordinatorWake.Raise();
    }

    private void Checkpoint()
    {
        double start = Clock.Now;
        record.Checkpoint(log.ToLeg());
        log.Checkpoints++;
        log.CheckpointSeconds += Clock.Now - start;
    }
}
