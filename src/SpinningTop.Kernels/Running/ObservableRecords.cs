using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Statistics.Windows;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Running;

/// <summary>What each trajectory of a leaf has recorded for the job's observables.</summary>
internal sealed class ObservableRecords
{
    private readonly Simulation simulation;
    private readonly TrajectoryBlock block;
    private readonly int[] offsets;
    private readonly WindowObserver[] observers;

    /// <param name="first">The index of the leaf's first trajectory.</param>
    public ObservableRecords(PreparedPoint point, Ensemble ensemble, TrajectoryBlock block, long first)
    {
        (simulation, this.block) = (ensemble.Simulation, block);
        offsets = new int[simulation.Observables.Count + 1];
        for (int n = 0; n < simulation.Observables.Count; n++)
        {
            offsets[n + 1] = offsets[n] + simulation.Observables[n].RecordLength(simulation);
            WatchEveryStep |= simulation.Observables[n].WatchesEveryStep;
        }

        Numbers = new double[offsets[^1] * block.Count];
        observers = offsets.Length == 1 ? [] : [.. Windows().Select(Observer)];

        WindowObserver Observer(AveragingWindow window)
        {
            var leaf = new ObservedLeaf(simulation, point.Stepper, block, point.Copies, this);
            return simulation.Model.IsDeterministic
                ? new ArcObserver(leaf, window)
                : new RandomTimeObserver(leaf, window, ensemble.Key, first);
        }
    }

    public bool WatchEveryStep { get; }

    /// <summary>Trajectory after trajectory.</summary>
    public double[] Numbers { get; }

    public void Before(ComingSteps steps)
    {
        foreach (WindowObserver observer in observers)
        {
            observer.Before(steps);
        }
    }

    public void AfterStep(double time)
    {
        for (int n = 0; n < offsets.Length - 1; n++)
        {
            Observable observable = simulation.Observables[n];
            for (int column = 0, count = observable.WatchesEveryStep ? block.Count : 0; column < count; column++)
            {
                observable.AfterStep(simulation, time, Position(column), block.Orientation(column), Record(n, column));
            }
        }
    }

    public void AtSample(int sample)
    {
        for (int n = 0; n < offsets.Length - 1; n++)
        {
            Observable observable = simulation.Observables[n];
            for (int column = 0, count = observable.SpansTime(simulation.Time) ? 0 : block.Count; column < count; column++)
            {
                observable.AtSample(simulation, sample, Position(column), block.Orientation(column), Record(n, column));
            }
        }

        if (sample == simulation.Time.Samples)
        {
            Array.ForEach(observers, observer => observer.Close());
        }
    }

    public Span<double> Record(int observable, int column) =>
        Numbers.AsSpan((column * offsets[^1]) + offsets[observable], offsets[observable + 1] - offsets[observable]);

    private Vec3 Position(int column) => simulation.Model.InitialPosition + block.Displacement(column);

    private IEnumerable<AveragingWindow> Windows() =>
        simulation
            .Observables.Where(observable => observable.SpansTime(simulation.Time))
            .Select(observable => ((IWindowAverage)observable).Window)
            .Distinct();
}
