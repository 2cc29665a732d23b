using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Running;

/// <summary>
/// Integrates deterministic points side by side, one in each lane and each with its own step. All lanes run until the
/// first reaches a sample, and a lane that finishes takes the next point at once, so uneven points waste nothing.
/// </summary>
/// <param name="width">The doubles in a register.</param>
internal sealed class PointPack(
    LeafTask first,
    int width,
    TrajectoryBlock block,
    Scratch scratch,
    ILeafSource source,
    ProgressPoller poller
)
{
    private readonly PackStepper stepper = new(64 * width, scratch);
    private readonly PathLane?[] lanes = new PathLane[width];

    /// <summary>Taken from the source, but in no lane yet.</summary>
    private LeafTask? waiting = first;
    private bool sourceIsEmpty;

    /// <summary>Returns a task that it took and that does not fit this pack, or null.</summary>
    public LeafTask? Run()
    {
        block.Count = lanes.Length;
        for (int column = 0; column < lanes.Length; column++)
        {
            Fill(column);
        }

        while (!poller.Pausing && Advance()) { }

        poller.Poll();
        foreach (PathLane? lane in lanes)
        {
            if (lane is not null)
            {
                source.Paused(lane.Task, lane.Pause());
            }
        }

        return waiting;
    }

    /// <summary>Returns false once all lanes are empty.</summary>
    private bool Advance()
    {
        int steps = Stepper.LongestBurst,
            busy = 0;
        foreach (PathLane? lane in lanes)
        {
            if (lane is not null)
            {
                (steps, busy) = ((int)Math.Min(steps, lane.Walk.StepsToSample), busy + 1);
            }
        }

        if (busy == 0)
        {
            return false;
        }

        stepper.Advance(block, steps);
        long credit = 0;
        foreach (PathLane? lane in lanes)
        {
            credit += lane?.Credit.For(steps) ?? 0;
        }

        poller.Count(credit, busy, steps);
        for (int column = 0; column < lanes.Length; column++)
        {
            if (lanes[column] is not { } lane || !lane.Advanced(steps))
            {
                continue;
            }

            if (lane.Walk.IsOver)
            {
                source.Finished(lane.Task, lane.Finish());
                Fill(column);
            }
            else
            {
                stepper.SetClock(column, lane.Walk.Step, lane.Walk.Clock);
            }
        }

        return true;
    }

    private void Fill(int column)
    {
        if (waiting is null && !sourceIsEmpty && !poller.Pausing)
        {
            waiting = source.Next();
            sourceIsEmpty = waiting is null;
        }

        lanes[column] = null;
        if (waiting is not null && PathLane.Suits(waiting.Simulation) && stepper.TryAssign(waiting.Simulation, column))
        {
            (lanes[column], waiting) = (new PathLane(waiting, block, column), null);
        }
        else
        {
            block.Place(column, default, Quat.Identity);
        }

        stepper.SetClock(column, lanes[column]?.Walk.Step ?? 0, lanes[column]?.Walk.Clock ?? default);
    }
}
