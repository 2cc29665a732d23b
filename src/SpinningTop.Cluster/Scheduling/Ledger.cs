using SpinningTop.Cluster.Messages;
using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Cluster.Scheduling;

/// <summary>
/// What has been computed. It is built from the workers' messages alone, so that replaying them from a checkpoint or
/// from the parts of an array restores it. Its size follows the number of threads, not that of points or trajectories.
/// </summary>
internal sealed class Ledger(long pointSize)
{
    private readonly LeafSet done = new();
    private readonly SiblingJoiner<Fragment> fragments = Fragment.Joiner();
    private readonly Dictionary<long, Fragment> roots = [];
    private readonly Dictionary<long, List<PausedLeaf>> paused = [];
    private double finishedSteps;

    public long FinishedPoints { get; private set; }

    /// <summary>The tallies of whole points that have yet to be turned into results.</summary>
    public IReadOnlyCollection<Fragment> Roots => roots.Values;

    /// <summary>The trajectory-steps behind all that is here.</summary>
    public double Steps
    {
        get
        {
            double steps = finishedSteps;
            Fragments().ForEach(fragment => steps += fragment.Steps);
            PausedLeaves().ForEach(leaf => steps += leaf.Steps);
            return steps;
        }
    }

    /// <summary>Enters results, a fragment or a paused leaf. Gives the root tally if a fragment completes its point.</summary>
    public Fragment? Enter(byte[] message)
    {
        switch (Message.KindOf(message))
        {
            case MessageKind.Results:
                EnterResults(new(message, pointSize));
                return null;
            case MessageKind.Paused:
                EnterPaused(PausedLeaf.From(message));
                return null;
            default:
                return EnterFragment(Fragment.From(message));
        }
    }

    public bool Completes(LeafRange share) => roots.Count == 0 && done.Covers(share);

    public List<LeafRange> Gaps(LeafRange share) => done.Gaps(share);

    /// <summary>Whether none of these leaves is done.</summary>
    public bool Lacks(LeafRange range) => done.Gaps(range) is [var gap] && gap == range;

    public List<Fragment> Fragments() => [.. fragments.Waiting, .. roots.Values];

    /// <summary>In the order of the work.</summary>
    public List<PausedLeaf> PausedLeaves()
    {
        List<PausedLeaf> leaves = [];
        foreach (List<PausedLeaf> ofPoint in paused.Values)
        {
            leaves.AddRange(ofPoint);
        }

        leaves.Sort(
            (a, b) =>
                a.Position < b.Position ? -1
                : a.Position > b.Position ? 1
                : 0
        );
        return leaves;
    }

    private void EnterResults(ResultBatch batch)
    {
        for (int n = 0; n < batch.Count; n++)
        {
            long point = batch.Point(n);
            done.Add(LeafRange.OfPoints(point, point + 1));
            roots.Remove(point);
            paused.Remove(point);
            finishedSteps += batch.Steps(n);
            FinishedPoints++;
        }
    }

    private void EnterPaused(PausedLeaf leaf)
    {
        if (!paused.TryGetValue(leaf.Position.Point, out List<PausedLeaf>? ofPoint))
        {
            paused[leaf.Position.Point] = ofPoint = [];
        }

        ofPoint.RemoveAll(earlier => earlier.Position.Leaf == leaf.Position.Leaf);
        ofPoint.Add(leaf);
    }

    private Fragment? EnterFragment(Fragment fragment)
    {
        LeafRange range = fragment.Range;
        done.Add(range);
        if (paused.TryGetValue(fragment.Point, out List<PausedLeaf>? ofPoint))
        {
            ofPoint.RemoveAll(leaf => range.Contains(leaf.Position));
        }

        Fragment? root = fragments.Add(fragment.Point, fragment);
        if (root is not null)
        {
            roots.Add(root.Point, root);
        }

        return root;
    }
}
