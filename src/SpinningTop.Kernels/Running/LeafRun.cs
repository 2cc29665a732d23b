using SpinningTop.Kernels.Sampling;

namespace SpinningTop.Kernels.Running;

/// <summary>One leaf's task: its trajectories, and then those of the control run if one follows it. They use one swarm in turn.</summary>
internal sealed class LeafRun
{
    private readonly LeafTask task;
    private readonly PreparedPoint point;
    private readonly Swarm swarm;
    private readonly LeafWalk own;
    private readonly StepCredit credit;
    private readonly bool hasControl;
    private LeafWalk? control;

    public LeafRun(LeafTask task, PreparedPoint point, Swarm swarm)
    {
        // A state is as large as the moments, and is not kept beside them.
        (this.task, this.point, this.swarm) = (task.State is null ? task : task with { State = null }, point, swarm);
        LargeArrays.MakeRoom(task.State?.Length ?? 0);
        using BinaryReader? state = task.State is null ? null : new(new MemoryStream(task.State));
        own = new LeafWalk(task.Leaf, point.Own, point, swarm, state);
        if (state?.BaseStream.Position < state?.BaseStream.Length)
        {
            control = new LeafWalk(task.Leaf, point.Control!, point, swarm, state);
        }

        hasControl = point.HasControl(task.Leaf);
        double controlSteps = hasControl ? point.Control!.Steps : 0;
        credit = new(swarm.Count * point.Own.Steps, swarm.Count * controlSteps, own.StepsDone + (control?.StepsDone ?? 0));
    }

    /// <exception cref="DivergedException">One of the leaf's own trajectories is no longer finite.</exception>
    public void Run(ILeafSource source, Pulse pulse)
    {
        own.Advance(pulse, credit);
        if (own.DivergedAt is { } time)
        {
            throw new DivergedException(task.Point, time);
        }

        if (own.IsOver && hasControl)
        {
            control ??= new LeafWalk(task.Leaf, point.Control!, point, swarm, state: null);
            control.Advance(pulse, credit);
        }

        if (!(control ?? own).IsOver)
        {
            source.Paused(task, Pause());
            return;
        }

        pulse.Beat();
        source.Finished(task, own.ToTally(control?.ToControlTally()));
    }

    private byte[] Pause()
    {
        byte[] state = LargeArrays.Written(writer =>
        {
            own.Write(writer);
            control?.Write(writer);
        });

        // The source copies the state, and the moments would be a third copy.
        own.Forget();
        return state;
    }
}
