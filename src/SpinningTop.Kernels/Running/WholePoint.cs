namespace SpinningTop.Kernels.Running;

/// <summary>The leaves of one point in order, joined as they finish.</summary>
internal sealed class WholePoint(Simulation simulation) : ILeafSource
{
    private readonly Stack<Tally> unpaired = [];
    private long next;

    public Tally Root => unpaired.Single();

    public bool ShouldPause => false;

    public LeafTask? Next() => next < simulation.Tree.Leaves ? new LeafTask(0, simulation, next++) : null;

    public void Advanced(long steps)
    {
    }

    public void Finished(LeafTask task, Tally tally)
    {
        while (unpaired.TryPeek(out Tally? left) && left.IsLeftSiblingOf(tally))
        {
            left.Absorb(tally);
            tally = unpaired.Pop();
        }

        unpaired.Push(tally);
    }

    public void Paused(LeafTask task, byte[] state) => throw new InvalidOperationException("No pause was asked for.");
}
