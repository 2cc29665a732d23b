using SpinningTop.Cluster.Messages;

namespace SpinningTop.Cluster.Scheduling;

/// <summary>Tallies that wait for their siblings. Siblings merge as soon as both are here, so the order of arrival leaves no trace.</summary>
internal sealed class FragmentSet
{
    private readonly Dictionary<Position, Fragment> byStart = [];

    public IReadOnlyCollection<Fragment> Waiting => byStart.Values;

    /// <summary>Adds a fragment. If that completes its point, gives the root instead of keeping it.</summary>
    public Fragment? Add(Fragment fragment)
    {
        while (!fragment.IsRoot)
        {
            (long first, int level) = (fragment.Tally.FirstLeaf, fragment.Tally.Level);
            var start = new Position(fragment.Point, first ^ (1L << level));
            if (!byStart.TryGetValue(start, out Fragment? sibling) || sibling.Tally.Level != level)
            {
                byStart.Add(new(fragment.Point, first), fragment);
                return null;
            }

            byStart.Remove(start);
            (Fragment left, Fragment right) = start.Leaf < first ? (sibling, fragment) : (fragment, sibling);
            left.Tally.Absorb(right.Tally);
            fragment = left with { Steps = left.Steps + right.Steps };
        }

        return fragment;
    }

    public void Clear() => byStart.Clear();
}
