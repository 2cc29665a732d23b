using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Kernels.Running;

/// <summary>The leaves of one point in order, joined as they finish.</summary>
internal sealed class WholePoint(Simulation simulation) : ILeafSource
{
    private readonly SiblingJoiner<Tally> waiting = new(tally => tally, (left, _) => left);
    private long next;

    public Tally? Root { get; private set; }

    public bool ShouldPause => false;

    public LeafTask? Next() => next < simulation.Tree.Leaves ? new LeafTask(0, simulation, next++) : null;

    public void Advanced(long steps) { }

    public void Finished(LeafTask task, Tally tally) => Root = waiting.Add(0, tally);

    public void Paused(LeafTask task, byte[] state) => throw new InvalidOperationException("No pause was asked for.");
}
