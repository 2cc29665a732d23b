using System.Numerics;
using SpinningTop.Cluster.Messages;
using SpinningTop.Jobs;
using SpinningTop.Kernels;

namespace SpinningTop.Cluster.Scheduling;

/// <summary>
/// Cuts the work that is left into units, in order: runs of whole points, or one subtree of a point's leaves, which
/// comes back as a single tally. It keeps no record of who holds what, since a checkpoint needs only what is done.
/// </summary>
internal sealed class Dispatcher
{
    private readonly Job job;
    private readonly UnitSizing sizing;
    private readonly Queue<LeafRange> gaps;
    private readonly Queue<PausedLeaf> paused;
    private readonly double stepsAtStart;
    private readonly long pointsAtStart;
    private double stepsLeft;
    private long pointsLeft;

    /// <summary>What remains of the gap being handed out.</summary>
    private LeafRange? gap;

    private (long Index, EnsembleTree Tree, double Steps, bool IsDeterministic) point = (-1, default, 0, false);

    public Dispatcher(Job job, Share share, Ledger ledger, UnitSizing sizing)
    {
        (this.job, this.sizing) = (job, sizing);
        gaps = new(ledger.Gaps(share.Range));
        paused = new(ledger.PausedLeaves());
        foreach (LeafRange missing in gaps)
        {
            pointsAtStart += missing.EndPoint - missing.From.Point;
        }

        stepsAtStart = Math.Max(0, share.Steps - ledger.Steps);
        (stepsLeft, pointsLeft) = (stepsAtStart, pointsAtStart);
        gaps.TryDequeue(out gap);
    }

    public bool HasWork => gap is not null;

    public WorkUnit Next(WorkRequest request)
    {
        var unit = new WorkUnit(request.Thread);
        double stepBudget = sizing.Steps(stepsLeft, stepsAtStart, request.Rate);
        long pointBudget = sizing.Points(pointsLeft),
            bundle = sizing.Bundle(pointsAtStart, request.Lanes),
            points = 0,
            singles = 0;
        while (gap is not null)
        {
            Look(gap.From.Point);
            long leaves = point.Tree.Leaves;
            (long first, long end) = gap.LeavesOf(point.Index, leaves);
            bool isSingle = point.IsDeterministic;
            bool fits = end - first == leaves && unit.Steps + point.Steps <= stepBudget && points < pointBudget;
            if (fits || (isSingle && (points == 0 || singles % bundle != 0)))
            {
                Take(unit, leaves);
                points++;
                singles += isSingle ? 1 : 0;
                continue;
            }

            if (points == 0)
            {
                Take(unit, LargestSubtree(first, end, stepBudget / point.Steps * leaves));
            }

            break;
        }

        stepsLeft -= unit.Steps;
        return unit;
    }

    /// <summary>
    /// The leaves of the largest subtree that starts at the first, stays before the end, and is within the budget.
    /// </summary>
    private static long LargestSubtree(long first, long end, double budget)
    {
        long fitting = 1L << BitOperations.Log2((ulong)Math.Clamp(budget, 1, end - first));
        return first == 0 ? fitting : Math.Min(fitting, first & -first);
    }

    private void Look(long index)
    {
        if (point.Index != index)
        {
            Simulation simulation = job.Point(index);
            point = (index, simulation.Tree, simulation.TotalSteps(), simulation.Model.IsDeterministic);
        }
    }

    private void Take(WorkUnit unit, long leaves)
    {
        Position from = gap!.From,
            to = Position.Within(from.Point, from.Leaf + leaves, point.Tree.Leaves);
        unit.Add(new(from, to), Share.StepsOf(point.Tree, point.Steps, from.Leaf, from.Leaf + leaves));
        while (paused.TryPeek(out PausedLeaf? leaf) && leaf.Position < to)
        {
            unit.Resume(paused.Dequeue());
        }

        pointsLeft -= to.Leaf == 0 || to == gap.To ? 1 : 0;
        gap =
            to < gap.To ? gap with { From = to }
            : gaps.TryDequeue(out LeafRange? next) ? next
            : null;
    }
}
