using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Running;

/// <summary>What each trajectory of a leaf has recorded for the job's observables.</summary>
internal sealed class ObservableRecords
{
    private readonly Simulation simulation;
    private readonly Swarm swarm;
    private readonly int[] offsets;

    public ObservableRecords(Simulation simulation, Swarm swarm)
    {
        (this.simulation, this.swarm) = (simulation, swarm);
        offsets = new int[simulation.Observables.Count + 1];
        for (int n = 0; n < simulation.Observables.Count; n++)
        {
            offsets[n + 1] = offsets[n] + simulation.Observables[n].RecordLength(simulation);
            WatchEveryStep |= simulation.Observables[n].WatchesEveryStep;
        }

        Numbers = new double[offsets[^1] * swarm.Count];
    }

    public bool WatchEveryStep { get; }

    /// <summary>Trajectory after trajectory.</summary>
    public double[] Numbers { get; }

    public void AfterStep(double time)
    {
        for (int n = 0; n < offsets.Length - 1; n++)
        {
            Observable observable = simulation.Observables[n];
            for (int column = 0, count = observable.WatchesEveryStep ? swarm.Count : 0; column < count; column++)
            {
                observable.AfterStep(simulation, time, Position(column), swarm.Orientation(column), Record(n, column));
            }
        }
    }

    public void AtSample(int sample)
    {
        for (int n = 0; n < offsets.Length - 1; n++)
        {
            Observable observable = simulation.Observables[n];
            for (int column = 0; column < swarm.Count; column++)
            {
                observable.AtSample(simulation, sample, Position(column), swarm.Orientation(column), Record(n, column));
            }
        }
    }

    private Vec3 Position(int column) => simulation.Model.InitialPosition + swarm.Displacement(column);

    private Span<double> Record(int observable, int column) =>
        Numbers.AsSpan((column * offsets[^1]) + offsets[observable], offsets[observable + 1] - offsets[observable]);
}
