namespace SpinningTop.Cluster.Hosts;

/// <summary>
/// Wakes one sleeping thread. Raised while it is awake, it ends its next sleep. Unlike .NET's slim events it never spins.
/// </summary>
internal sealed class WakeSignal
{
    private readonly object gate = new();
    private bool isRaised;

    public void Raise()
    {
        lock (gate)
        {
            isRaised = true;
            Monitor.Pulse(gate);
        }
    }

    /// <summary>
    /// Starts slow work on a thread of its own, so that the sleeper can stay in touch with the other ranks, and wakes it at the
    /// end.
    /// </summary>
    public Task After(Action work)
    {
        Task task = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        task.ContinueWith(
            _ => Raise(),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
        return task;
    }

    public void Wait(int milliseconds)
    {
        lock (gate)
        {
            if (!isRaised)
            {
                Monitor.Wait(gate, milliseconds);
            }

            isRaised = false;
        }
    }
}
