using SpinningTop.Cluster.Hosts;
using SpinningTop.Cluster.Messages;
using SpinningTop.Jobs;

namespace SpinningTop.Cluster.Ranks;

/// <summary>
/// Rank 0's line to all ranks, its own pool among them: who is alive, how far they are, and whether one wants to stop.
/// </summary>
internal sealed class RankMonitor
{
    /// <summary>The time at which a rank that owes no more messages counts as last heard.</summary>
    private const double Excused = double.PositiveInfinity;

    private readonly Transport transport;
    private readonly IReadOnlyList<RankInfo> ranks;
    private readonly RunOptions options;
    private readonly Heartbeat heartbeat;
    private readonly double[] lastHeard;
    private readonly long[] steps;
    private ComputePool? pool;
    private string? signal;
    private double othersSteps;
    private int busyOthers;
    private bool isOwnTurn;

    public RankMonitor(Transport transport, IReadOnlyList<RankInfo> ranks, RunOptions options)
    {
        (this.transport, this.ranks, this.options) = (transport, ranks, options);
        heartbeat = new Heartbeat(options, ranks.Count);
        (lastHeard, steps, busyOthers) = (new double[ranks.Count], new long[ranks.Count], ranks.Count - 1);
    }

    /// <summary>Ends rank 0's rest.</summary>
    public WakeSignal Wake { get; } = new();

    /// <summary>The first signal that any rank has received.</summary>
    public string? Signal => signal ??= StopSignal.Received;

    /// <summary>The first failure on any rank.</summary>
    public Failure? Failure { get; private set; }

    /// <summary>A rank has fallen silent, so MPI cannot be ended in order.</summary>
    public bool HasLostRank { get; private set; }

    /// <summary>The trajectory-steps of this leg, as last heard.</summary>
    public double Steps => othersSteps + (pool?.Steps ?? 0);

    public bool IsStopping { get; private set; }

    public bool AllAreIdle => IsStopping && busyOthers == 0 && pool?.IsIdle != false;

    public void Start(Job job)
    {
        pool = new ComputePool(job, 0, options, Wake);
        pool.Start(ranks[0].Threads);
        if (ranks.Count > 1)
        {
            Broadcast(Worker.StartMessage(job));
            transport.Pace.Hurry(Clock.Now);
        }
    }

    public void Assign(int rank, WorkUnit unit)
    {
        if (rank == 0)
        {
            pool!.Deliver(unit);
        }
        else
        {
            transport.Send(rank, unit.ToMessage());
            transport.Pace.Hurry(Clock.Now);
        }
    }

    public void Stop()
    {
        if (!IsStopping)
        {
            IsStopping = true;
            pool?.Stop();
            Broadcast(Message.Of(MessageKind.Stop));
            transport.Pace.Hurry(Clock.Now);
        }
    }

    /// <summary>The next request or piece of work from any rank, or null. Other messages are dealt with on the way.</summary>
    public byte[]? TryReceive()
    {
        while (TryReceiveAny(out int rank) is { } message)
        {
            lastHeard[rank] = Math.Max(lastHeard[rank], heartbeat.Now);
            switch (Message.KindOf(message))
            {
                case MessageKind.Heartbeat or MessageKind.Idle:
                    Hear(rank, message);
                    break;
                case MessageKind.Signalled:
                    signal ??= $"{Message.Open(message).ReadString()} on rank {rank}";
                    break;
                case MessageKind.Failed:
                    Failure ??= Failure.From(message);
                    break;
                default:
                    return message;
            }
        }

        return null;
    }

    /// <summary>Shows the others that rank 0 lives, and looks whether they do.</summary>
    public void KeepWatch(bool isListening = true)
    {
        if (!heartbeat.Tick(isListening))
        {
            return;
        }

        Broadcast(Message.Of(MessageKind.Heartbeat));
        for (int rank = 1; rank < ranks.Count; rank++)
        {
            if (heartbeat.HasGivenUp(lastHeard[rank]))
            {
                HasLostRank = true;
                Failure ??= new(
                    $"rank {rank} on {ranks[rank].Host} has been silent for {options.RankTimeoutSeconds} s, "
                        + "and is taken for dead. The same command continues from the last checkpoint.",
                    WouldRecur: false
                );
                Excuse(rank);
            }
        }
    }

    public void Rest() => transport.Rest(Wake);

    /// <summary>Stays in touch with the ranks until the condition holds. Any work that they still hand in is dropped.</summary>
    public void WaitUntil(Func<bool> condition)
    {
        while (true)
        {
            while (TryReceive() is not null) { }

            if (condition())
            {
                return;
            }

            KeepWatch();
            Rest();
        }
    }

    /// <summary>Brings every rank to its end, from any state.</summary>
    public void Dismiss()
    {
        Stop();
        WaitUntil(() => AllAreIdle);
        if (!HasLostRank)
        {
            Broadcast(Message.Of(MessageKind.Dismiss));
        }
    }

    /// <summary>The own pool and the other ranks take turns, so that neither can starve the other.</summary>
    private byte[]? TryReceiveAny(out int rank)
    {
        rank = 0;
        isOwnTurn = !isOwnTurn;
        return (isOwnTurn ? pool?.Outbox.TryTake() : null) ?? transport.TryReceive(out rank) ?? pool?.Outbox.TryTake();
    }

    private void Hear(int rank, byte[] message)
    {
        long taken = Message.Open(message).ReadInt64();
        othersSteps += taken - steps[rank];
        steps[rank] = taken;
        if (Message.KindOf(message) == MessageKind.Idle)
        {
            Excuse(rank);
        }
    }

    private void Excuse(int rank)
    {
        busyOthers -= lastHeard[rank] == Excused ? 0 : 1;
        lastHeard[rank] = Excused;
    }

    private void Broadcast(byte[] message)
    {
        for (int rank = 1; rank < ranks.Count; rank++)
        {
            transport.Send(rank, message);
        }
    }
}
