namespace SpinningTop.Cluster;

/// <summary>Wakes one sleeping thread. A ring while it is awake ends its next sleep. Unlike .NET's slim events it never spins.</summary>
internal sealed class Doorbell
{
    private readonly object gate = new();
    private bool hasRung;

    public void Ring()
    {
        lock (gate)
        {
            hasRung = true;
            Monitor.Pulse(gate);
        }
    }

    public void Wait(int milliseconds)
    {
        lock (gate)
        {
            if (!hasRung)
            {
                Monitor.Wait(gate, milliseconds);
            }

            hasRung = false;
        }
    }
}
