using System.Buffers;
using SpinningTop.Cluster.Hosts;
using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Cluster.Ranks;

/// <summary>
/// One computing thread: it asks for units and feeds their leaves to an engine. At the end of each slice of time it pauses
/// the engine, sends rank 0 a copy of all it has, and carries on, so a checkpoint never has to stop anybody.
/// </summary>
internal sealed class ComputeThread(ComputePool pool, int index) : ILeafSource
{
    /// <summary>
    /// The next unit is asked for this long before it is needed. Any earlier, and it might wait here while others idle.
    /// </summary>
    private const double LeadSeconds = 0.02;

    private const int BatchBytes = 256 << 10;

    private readonly double start = Clock.Now;
    private readonly WakeSignal wake = new();
    private readonly Queue<LeafTask> resumable = new();
    private readonly SiblingJoiner<Fragment> fragments = Fragment.Joiner();
    private readonly ArrayBufferWriter<byte> batch = new();
    private volatile WorkUnit? delivered;
    private WorkUnit? current;
    private IEnumerator<LeafTask>? unstarted;
    private bool hasAsked,
        sliceHasProgress;
    private double unitSteps,
        unitDone,
        unitStart,
        sliceEnd,
        resultsDue;

    /// <summary>A low guess until it is measured: a first unit that is too short costs one request.</summary>
    private double rate = 1e7;

    /// <summary>A slice never ends before it has got somewhere, however short it is.</summary>
    public bool ShouldPause => pool.IsStopping || (sliceHasProgress && Clock.Now > sliceEnd);

    public void Run()
    {
        var engine = new Engine(pool.Width);
        while (AwaitUnit() is { } unit)
        {
            (current, unitSteps, unitDone, unitStart) = (unit, unit.Steps, 0, Clock.Now);
            unit.Roots.ForEach(root => Conclude(Fragment.From(root)));
            unstarted = unit.Tasks(pool.Job, pool.Width.Doubles).GetEnumerator();
            do
            {
                (sliceEnd, sliceHasProgress) = (Clock.Now + pool.SliceSeconds, false);
                engine.Run(this);
                HandIn();
            } while (!pool.IsStopping && (unstarted is not null || resumable.Count > 0));
        }
    }

    /// <summary>From another thread. Null only wakes this one, to see that the pool is stopping.</summary>
    public void Deliver(WorkUnit? unit)
    {
        delivered = unit;
        wake.Raise();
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
        pool.Count(steps);
        unitDone += steps;
        sliceHasProgress |= steps > 0;
        if (!hasAsked && (unitSteps - unitDone) * (Clock.Now - unitStart) < LeadSeconds * unitDone)
        {
            Ask();
        }

        if (batch.WrittenCount > 0 && Clock.Now > resultsDue)
        {
            SendResults();
        }
    }

    public void Finished(LeafTask task, Tally tally)
    {
        EnsembleTree tree = task.Simulation.Tree;
        double steps = Share.StepsOf(tree, task.Simulation.TotalSteps(), task.Leaf, task.Leaf + 1);
        if (fragments.Add(task.Point, new(task.Point, tree.Depth, steps, tally)) is { } root)
        {
            Conclude(root, task.Simulation);
        }
    }

    public void Paused(LeafTask task, byte[] state)
    {
        pool.Outbox.Add(new PausedLeaf(new(task.Point, task.Leaf), state).ToMessage());
        resumable.Enqueue(task with { State = state });
    }

    private WorkUnit? AwaitUnit()
    {
        if (!hasAsked && !pool.IsStopping)
        {
            Ask();
        }

        while (delivered is null && !pool.IsStopping)
        {
            wake.Wait(Timeout.Infinite);
        }

        WorkUnit? unit = pool.IsStopping ? null : delivered;
        (delivered, hasAsked) = (null, false);
        return unit;
    }

    private void Ask()
    {
        rate = unitDone > 0 ? unitDone / (Clock.Now - unitStart) : rate;
        hasAsked = true;
        pool.Outbox.Add(new WorkRequest(pool.Rank, index, rate, pool.Width.Doubles).ToMessage());
    }

    private void Conclude(Fragment root, Simulation? simulation = null)
    {
        if (ResultBatch.AreLarge(pool.Job))
        {
            pool.Outbox.Add(ResultBatch.Of(pool.Job, root));
            return;
        }

        double[] result = PointResult.From(simulation ?? pool.Job.Point(root.Point), pool.Job.Layout, root.Tally);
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
            pool.Outbox.Add(fragment.ToMessage());
        }

        fragments.Clear();
    }

    private void SendResults()
    {
        if (batch.WrittenCount > 0)
        {
            pool.Outbox.Add(batch.WrittenSpan.ToArray());
            batch.ResetWrittenCount();

            // Someone may be waiting for a first look. Later that matters less than rank 0's time.
            resultsDue = Clock.Now + Math.Max(1, (Clock.Now - start) / 8);
        }
    }
}
