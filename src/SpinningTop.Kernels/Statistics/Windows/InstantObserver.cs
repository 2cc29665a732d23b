namespace SpinningTop.Kernels.Statistics.Windows;

/// <summary>Shows the trajectories of a leaf to an observable at its own times, by stepping copies exactly that far.</summary>
/// <param name="index">The observable's place in the simulation.</param>
internal sealed class InstantObserver(ObservedLeaf leaf, int index)
{
    private readonly Observable observable = leaf.Simulation.Observables[index];
    private readonly IReadOnlyList<double> times = leaf.Simulation.Observables[index].Instants;
    private int next;

    public void Before(ComingSteps steps)
    {
        for (; next < times.Count && times[next] < steps.End; next++)
        {
            // A leaf that was paused has seen the earlier ones.
            if (times[next] >= steps.Start)
            {
                leaf.CopyAt(times[next], steps);
                Show(leaf.Copies, next);
            }
        }
    }

    /// <summary>Called once the trajectories have reached the end.</summary>
    public void Close()
    {
        if (times[^1] >= leaf.Simulation.Time.End)
        {
            Show(leaf.Trajectories, times.Count - 1);
        }
    }

    private void Show(TrajectoryBlock source, int instant)
    {
        for (int column = 0; column < source.Count; column++)
        {
            var snapshot = Snapshot.Of(source, column, times[instant], leaf.Simulation.Model.InitialPosition);
            observable.SeeInstant(instant, snapshot, leaf.Records.Record(index, column));
        }
    }
}
