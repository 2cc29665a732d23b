using SpinningTop.Cluster.Hosts;
using SpinningTop.Cluster.Messages;
using SpinningTop.Jobs;
using SpinningTop.Kernels;

namespace SpinningTop.Cluster.Ranks;

/// <summary>
/// The computing threads of one rank. They speak to rank 0 in the same messages whether it is their own rank or not.
/// </summary>
/// <param name="wake">Raised when there is a message in the outbox, or a thread has ended.</param>
internal sealed class ComputePool(Job job, int rank, RunOptions options, WakeSignal wake)
{
    private readonly List<ComputeThread> members = [];
    private volatile bool isStopping;
    private long steps;
    private int running;

    public Job Job => job;

    public int Rank => rank;

    public SimdWidth Width => options.Width;

    public double SliceSeconds => options.SliceSeconds;

    public MessageQueue Outbox { get; } = new(wake);

    public bool IsStopping => isStopping;

    /// <summary>Every thread has ended, and all that they had to say has been taken.</summary>
    public bool IsIdle => Volatile.Read(ref running) == 0 && Outbox.IsEmpty;

    /// <summary>The trajectory-steps taken so far.</summary>
    public long Steps => Interlocked.Read(ref steps);

    public void Start(int threads)
    {
        for (int index = 0; index < threads; index++)
        {
            var member = new ComputeThread(this, index);
            members.Add(member);
            new Thread(() => Work(member)) { IsBackground = true, Name = "compute" }.Start();
            Interlocked.Increment(ref running);
        }
    }

    public void Deliver(WorkUnit unit) => members[unit.Thread].Deliver(unit);

    public void Count(long newSteps) => Interlocked.Add(ref steps, newSteps);

    public void Stop()
    {
        isStopping = true;
        members.ForEach(member => member.Deliver(null));
    }

    private void Work(ComputeThread member)
    {
        try
        {
            member.Run();
        }
        catch (Exception cause)
        {
            Outbox.Add(Failure.Of(cause, job, rank).ToMessage());
        }
        finally
        {
            Interlocked.Decrement(ref running);
            wake.Raise();
        }
    }
}
