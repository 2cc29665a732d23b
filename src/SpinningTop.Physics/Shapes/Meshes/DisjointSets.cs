namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>Sets of the numbers below a count, which start out single. A set is named by its lowest member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    public int Of(int member)
    {
        while (parents[member] != member)
        {
            parents[member] = parents[parents[member]];
            member = parents[member];
        }

        return member;
    }

    public void Join(int one, int other)
    {
        (int first, int second) = (Of(one), Of(other));
        parents[Math.Max(first, second)] = Math.Min(first, second);
    }
}
