using System.Buffers;
using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;

namespace SpinningTop.Cluster.Ranks;

/// <summary>
/// One computing thread: it asks for units and feeds their leaves to an engine. At the end of each slice of time it pauses
/// the engine, sends rank 0 a copy of all it has, and carries on, so a checkpoint never has to stop anybody.
/// </summary>
internal sealed class ComputeThread(Crew crew, int index) : ILeafSource
{
    /// <summary>The next unit is asked for this long before it is needed. Any earlier, and it might wait here while others idle.</summary>
    private const double LeadSeconds = 0.02;

    private const int BatchBytes = 256 << 10;

    private readonly Doorbell bell = new();
    private readonly Queue<LeafTask> resumable = new();
    private readonly FragmentSet fragments = new();
    private readonly ArrayBufferWriter<byte> batch = new();
    private volatile WorkUnit? delivered;
    private WorkUnit? current;
    private IEnumerator<LeafTask>? unstarted;
    private bool hasAsked, sliceHasProgress;
    private double unitSteps, unitDone, unitStart, sliceEnd;

    /// <summary>A low guess until it is measured: a first unit that is too short costs one request.</summary>
    private double rate = 1e7;

    /// <summary>A slice never ends before it has got somewhere, however short it is.</summary>
    public bool ShouldPause => crew.IsStopping || (sliceHasProgress && Clock.Now > sliceEnd);

    public void Run()
    {
        var engine = new Engine(crew.Width);
        while (AwaitUnit() is { } unit)
        {
            (current, unitSteps, unitDone, unitStart) = (unit, unit.Steps, 0, Clock.Now);
            unit.Roots.ForEach(root => Conclude(Fragment.From(root)));
            unstarted = unit.Tasks(crew.Job, crew.Width.Doubles).GetEnumerator();
            do
            {
                (sliceEnd, sliceHasProgress) = (Clock.Now + crew.SliceSeconds, false);
                engine.Run(this);
                HandIn();
            }
            while (!crew.IsStopping && (unstarted is not null || resumable.Count > 0));
        }
    }

    /// <summary>From another thread. Null only wakes this one, to see that the crew is stopping.</summary>
    public void Deliver(WorkUnit? unit)
    {
        delivered = unit;
        bell.Ring();
    }

    public LeafTask? Next()
    {
        if (resumable.TryDequeue(out LeafTask? task))
        {
            return task;
        }

        unstarted = unstarted?.MoveNext() == true ? unstarted : null;
        return unstarted is null ? null : current!.WithState(unstarted.Current);
    }

    public void Advanced(long steps)
    {
        crew.Count(steps);
        unitDone += steps;
        sliceHasProgress |= steps > 0;
        if (!hasAsked && (unitSteps - unitDone) * (Clock.Now - unitStart) < LeadSeconds * unitDone)
        {
            Ask();
        }
    }

    public void Finished(LeafTask task, Tally tally)
    {
        EnsembleTree tree = task.Simulation.Tree;
        double steps = Share.StepsOf(tree, task.Simulation.TotalSteps(), task.Leaf, task.Leaf + 1);
        if (fragments.Add(new(task.Point, tree.Depth, steps, tally)) is { } root)
        {
            Conclude(root, task.Simulation);
        }
    }

    public void Paused(LeafTask task, byte[] state)
    {
        crew.Outbox.Add(new PausedLeaf(new(task.Point, task.Leaf), state).ToMessage());
        resumable.Enqueue(task with { State = state });
    }

    private WorkUnit? AwaitUnit()
    {
        if (!hasAsked && !crew.IsStopping)
        {
            Ask();
        }

        while (delivered is null && !crew.IsStopping)
        {
            bell.Wait(Timeout.Infinite);
        }

        WorkUnit? unit = crew.IsStopping ? null : delivered;
        (delivered, hasAsked) = (null, false);
        return unit;
    }

    private void Ask()
    {
        rate = unitDone > 0 ? unitDone / (Clock.Now - unitStart) : rate;
        hasAsked = true;
        crew.Outbox.Add(new WorkRequest(crew.Rank, index, rate, crew.Width.Doubles).ToMessage());
    }

    private void Conclude(Fragment root, Simulation? simulation = null)
    {
        if (ResultBatch.AreLarge(crew.Job))
        {
            crew.Outbox.Add(ResultBatch.Of(crew.Job, root));
            return;
        }

        double[] result = PointResult.From(simulation ?? crew.Job.Point(root.Point), crew.Job.Layout, root.Tally);
        ResultBatch.Append(batch, root.Point, root.Steps, result);
        if (batch.WrittenCount >= BatchBytes)
        {
            SendResults();
        }
    }

    private void HandIn()
    {
        SendResults();
        foreach (Fragment fragment in fragments.Waiting)
        {
            crew.Outbox.Add(fragment.ToMessage());
        }

        fragments.Clear();
    }

    private void SendResults()
    {
        if (batch.WrittenCount > 0)
        {
            crew.Outbox.Add(batch.WrittenSpan.ToArray());
            batch.ResetWrittenCount();
        }
    }
}
