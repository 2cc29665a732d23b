using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Running;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics.Windows;

/// <summary>
/// Shows the trajectories of a leaf to the observables that average over one window. It looks between the samples by stepping
/// copies of the trajectories ahead, so the trajectories themselves, and every other dataset, keep their bits.
/// </summary>
internal abstract class WindowObserver(ObservedLeaf leaf, AveragingWindow window)
{
    private readonly (IWindowAverage Average, int Index)[] averages =
    [
        .. leaf
            .Simulation.Observables.Index()
            .Where(entry => entry.Item is IWindowAverage average && average.Window == window)
            .Select(entry => ((IWindowAverage)entry.Item, entry.Index)),
    ];

    private readonly ObservedLeaf leaf = leaf;
    private readonly int dimensions = leaf.Simulation.Model.Dimensions;

    protected Simulation Simulation { get; } = leaf.Simulation;

    protected ObservableRecords Records { get; } = leaf.Records;

    protected Stepper Stepper { get; } = leaf.Stepper;

    protected TrajectoryBlock Trajectories { get; } = leaf.Trajectories;

    protected TrajectoryBlock Copies { get; } = leaf.Copies;

    protected double BurnIn { get; } = window.BurnIn;

    protected double Duration { get; } = leaf.Simulation.Time.End - window.BurnIn;

    protected double TotalWeight { get; } = window.TotalWeight(leaf.Simulation.Time);

    public void Before(ComingSteps steps)
    {
        if (steps.End <= BurnIn)
        {
            return;
        }

        if (steps.Start <= BurnIn)
        {
            CopyAt(BurnIn, steps);
            AddBorder(Copies, -1);
        }

        Observe(steps);
    }

    /// <summary>Called once the trajectories have reached the end.</summary>
    public void Close() => AddBorder(Trajectories, 1);

    /// <summary>Adds the part of these steps that lies in the window, and leaves the stepper at their length.</summary>
    protected abstract void Observe(ComingSteps steps);

    protected void CopyAt(double time, ComingSteps steps) => leaf.CopyAt(time, steps);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected Pose PoseOf(TrajectoryBlock source, int column) =>
        new(Simulation.Model.InitialPosition + source.Displacement(column), source.Orientation(column));

    protected Snapshot SnapshotOf(TrajectoryBlock source, int column, double time) =>
        Snapshot.Of(source, column, time, Simulation.Model.InitialPosition);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void AddCopies(ReadOnlySpan<(int Column, double Time)> sources, double weight)
    {
        foreach ((IWindowAverage average, int index) in averages)
        {
            Span<double> records = Records.From(index);
            average.Add(
                dimensions,
                weight,
                new(Copies, Trajectories, Simulation.Model.InitialPosition, sources, records, Records.Stride)
            );
        }
    }

    protected void AddArc(double weight, in Arc arc)
    {
        foreach ((IWindowAverage average, int index) in averages)
        {
            average.AddArc(dimensions, weight, arc, Records.Record(index, column: 0));
        }
    }

    private void AddBorder(TrajectoryBlock source, int sign)
    {
        foreach ((IWindowAverage average, int index) in averages)
        {
            for (int column = 0; column < Trajectories.Count; column++)
            {
                Vec3 position = PoseOf(source, column).Position;
                average.AddBorder(dimensions, sign * TotalWeight / Duration, position, Records.Record(index, column));
            }
        }
    }
}
