using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Kernels.Running;

/// <summary>A deterministic point in one column of a block: first its own path, and then that of its control run.</summary>
internal sealed class PathLane
{
    private readonly TrajectoryBlock block;
    private readonly int column;
    private readonly Simulation? controlSimulation;
    private readonly PathWalk own;
    private PathWalk? control;

    public PathLane(LeafTask task, TrajectoryBlock block, int column)
    {
        // The automatic step is worked out once.
        Simulation simulation = task.Simulation with { RequestedStep = task.Simulation.StepLimit() };
        (Task, this.block, this.column, controlSimulation) = (task, block, column, ControlRun.Of(simulation)?.Simulation);
        using BinaryReader? state = task.State is null ? null : new(new MemoryStream(task.State));
        own = new PathWalk(simulation, block, column, state);
        control = own.IsOver ? new PathWalk(controlSimulation!, block, column, state) : null;
        Credit = new(own.Steps, controlSimulation?.TotalSteps() ?? 0, own.StepsDone + (control?.StepsDone ?? 0));
    }

    public LeafTask Task { get; }

    public StepCredit Credit { get; }

    /// <summary>The path under way.</summary>
    public PathWalk Walk => control ?? own;

    /// <summary>Whether a point needs nothing but its path.</summary>
    public static bool Suits(Simulation simulation) =>
        simulation is { Model: { IsDeterministic: true, Equilibration: 0, HasHardWall: false }, Observables.Count: 0 };

    /// <inheritdoc cref="PathWalk.Advanced"/>
    /// <exception cref="DivergedException">The point's own path is no longer finite.</exception>
    public bool Advanced(int steps)
    {
        bool isAtSample = Walk.Advanced(steps);
        if (own.DivergedAt is { } time)
        {
            throw new DivergedException(Task.Point, time, new Replay(Task.Simulation, Stepper.LongestBurst).Explain(0, time));
        }

        if (own.IsOver && controlSimulation is not null)
        {
            control ??= new PathWalk(controlSimulation, block, column, state: null);
        }

        return isAtSample;
    }

    public Tally Finish()
    {
        var none = new Moments(0);
        ControlTally? controlTally =
            control is null ? null
            : control.DivergedAt is null ? new(1, SampleMoments.OfPath(control.Path), none)
            : ControlTally.Diverged(1, controlSimulation!.Time.Samples + 1, none);
        return new(Task.Simulation.Tree, 0, new SampleMoments(0), none, [own.Path], controlTally);
    }

    public byte[] Pause() =>
        LargeArrays.Written(writer =>
        {
            own.Write(writer);
            control?.Write(writer);
        });
}
