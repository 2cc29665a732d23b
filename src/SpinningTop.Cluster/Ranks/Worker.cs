using SpinningTop.Cluster.Hosts;
using SpinningTop.Cluster.Messages;
using SpinningTop.Jobs;
using SpinningTop.Physics;

namespace SpinningTop.Cluster.Ranks;

/// <summary>
/// The main thread of every rank but 0: it carries messages between rank 0 and its pool, and sleeps in between.
/// </summary>
internal sealed class Worker(Transport transport, int threads, RunOptions options)
{
    private readonly WakeSignal wake = new();
    private ComputePool? pool;
    private int openRequests;
    private bool isStopping,
        isIdle,
        hasToldOfSignal;

    public static byte[] StartMessage(Job job)
    {
        byte[] particles = job.Particles.Export();
        return Message.Of(MessageKind.Start, writer =>
        {
            writer.Write(job.ResolvedJson);
            writer.WriteBlock(particles);
        });
    }

    /// <summary>Returns when rank 0 dismisses this rank.</summary>
    public void Serve()
    {
        var heartbeat = new Heartbeat(options, transport.Size);
        for (double lastHeard = 0; !heartbeat.HasGivenUp(lastHeard); transport.Rest(wake))
        {
            while (transport.TryReceive(out _) is { } message)
            {
                lastHeard = heartbeat.Now;
                if (Message.KindOf(message) == MessageKind.Dismiss)
                {
                    return;
                }

                Obey(message);
            }

            bool heartbeatIsDue = heartbeat.Tick();
            if (!isIdle)
            {
                Report(heartbeatIsDue);
            }
        }

        throw new RunFailedException(
            $"rank {transport.Rank} has heard nothing from rank 0 for {options.RankTimeoutSeconds} s, and takes it for dead. "
                + "The same command continues from the last checkpoint."
        );
    }

    private void Obey(byte[] message)
    {
        switch (Message.KindOf(message))
        {
            case MessageKind.Start:
                Start(Message.Open(message));
                break;
            case MessageKind.Unit:
                pool!.Deliver(WorkUnit.From(message));
                openRequests--;
                break;
            case MessageKind.Stop:
                isStopping = true;
                pool?.Stop();
                break;
        }
    }

    private void Start(BinaryReader reader)
    {
        try
        {
            pool = new ComputePool(
                Job.FromResolved(reader.ReadString(), ParticleCache.Import(reader.ReadBlock())),
                transport.Rank,
                options,
                wake
            );
            pool.Start(threads);
        }
        catch (Exception cause)
        {
            transport.Send(0, Failure.Of(cause, null, transport.Rank).ToMessage());
        }
    }

    private void Report(bool heartbeatIsDue)
    {
        if (!hasToldOfSignal && StopSignal.Received is { } signal)
        {
            hasToldOfSignal = true;
            transport.Send(0, Message.Of(MessageKind.Signalled, writer => writer.Write(signal)));
        }

        while (transport.UnsentBytes < MessageQueue.FullBytes && pool?.Outbox.TryTake() is { } message)
        {
            transport.Send(0, message);
            if (Message.KindOf(message) == MessageKind.Request)
            {
                openRequests++;
                transport.Pace.Hurry(Clock.Now);
            }
        }

        if (isStopping)
        {
            transport.Pace.Hurry(Clock.Now);
        }
        else if (pool is not null && openRequests == 0)
        {
            transport.Pace.Relax();
        }

        isIdle = isStopping && pool?.IsIdle != false;
        if (isIdle || heartbeatIsDue)
        {
            transport.Send(
                0,
                Message.Of(isIdle ? MessageKind.Idle : MessageKind.Heartbeat, writer => writer.Write(pool?.Steps ?? 0))
            );
        }
    }
}
