using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Running;

/// <summary>
/// Integrates deterministic points side by side, one in each lane and each with its own step. All lanes run until the
/// first reaches a sample, and a lane that finishes takes the next point at once, so uneven points waste nothing.
/// </summary>
internal sealed class PointPack<D>(
    LeafTask first,
    TrajectoryBlock block,
    Scratch scratch,
    ILeafSource source,
    ProgressPoller poller
)
    where D : unmanaged, ILanes<D>
{
    private readonly Model pattern = first.Simulation.Model;
    private readonly RungeKutta4Stepper<D> stepper = new(first.Simulation.Model, scratch);
    private readonly PathLane?[] lanes = new PathLane[D.Count];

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
                stepper.SetStep(lane.Walk.Step, column);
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
        if (waiting is not null && Fits(waiting.Simulation))
        {
            stepper.Assign(waiting.Simulation.Model, column);
            (lanes[column], waiting) = (new PathLane(waiting, block, column), null);
        }
        else
        {
            block.Place(column, default, Quat.Identity);
        }

        stepper.SetStep(lanes[column]?.Walk.Step ?? 0, column);
    }

    private bool Fits(Simulation simulation)
    {
        Model model = simulation.Model;
        bool fits = PathLane.Suits(simulation) && model.Fields.Count == pattern.Fields.Count;
        for (int n = 0; fits && n < model.Fields.Count; n++)
        {
            fits =
                model.Fields[n].GetType() == pattern.Fields[n].GetType()
                && model.Fields[n].Coefficients(model).Length == pattern.Fields[n].Coefficients(pattern).Length;
        }

        return fits;
    }
}
