using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Kernels.Running;

/// <summary>
/// One leaf's task: its trajectories, and then those of the control run if one follows it. They use one block in turn.
/// </summary>
internal sealed class LeafIntegration
{
    private readonly LeafTask task;
    private readonly PreparedPoint point;
    private readonly TrajectoryBlock block;
    private readonly LeafWalk own;
    private readonly StepCredit credit;
    private readonly bool hasControl;
    private LeafWalk? control;

    public LeafIntegration(LeafTask task, PreparedPoint point, TrajectoryBlock block)
    {
        // A state is as large as the moments, and is not kept beside them.
        (this.task, this.point, this.block) = (task.State is null ? task : task with { State = null }, point, block);
        LargeArrays.MakeRoom(task.State?.Length ?? 0);
        using BinaryReader? state = task.State is null ? null : new(new MemoryStream(task.State));
        own = new LeafWalk(task.Leaf, point.Own, point, block, state);
        if (state?.BaseStream.Position < state?.BaseStream.Length)
        {
            control = new LeafWalk(task.Leaf, point.Control!, point, block, state);
        }

        hasControl = point.HasControl(task.Leaf);
        double controlSteps = hasControl ? point.Control!.Steps : 0;
        credit = new(block.Count * point.Own.Steps, block.Count * controlSteps, own.StepsDone + (control?.StepsDone ?? 0));
    }

    /// <exception cref="DivergedException">One of the leaf's own trajectories is no longer finite.</exception>
    public void Run(ILeafSource source, ProgressPoller poller)
    {
        own.Advance(poller, credit);
        if (own.DivergedAt is { } time)
        {
            throw new DivergedException(task.Point, time, own.FormulaFault());
        }

        if (own.IsOver && hasControl)
        {
            control ??= new LeafWalk(task.Leaf, point.Control!, point, block, state: null);
            control.Advance(poller, credit);
        }

        if (!(control ?? own).IsOver)
        {
            source.Paused(task, Pause());
            return;
        }

        poller.Poll();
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
