namespace SpinningTop.Cluster.Scheduling;

/// <summary>The leaves from one position up to, but without, another.</summary>
internal sealed record LeafRange(Position From, Position To)
{
    public bool IsEmpty => From >= To;

    /// <summary>One past the last point that has a leaf in here.</summary>
    public long EndPoint =>
        IsEmpty ? From.Point
        : To.Leaf == 0 ? To.Point
        : To.Point + 1;

    public IEnumerable<long> Points => IsEmpty ? [] : Enumerable.Sequence(From.Point, EndPoint - 1, 1);

    public static LeafRange OfPoints(long first, long end) => new(new(first), new(end));

    public bool Contains(Position position) => From <= position && position < To;

    /// <summary>What lies in here of one of its points.</summary>
    public LeafRange PartOf(long point) => new(point == From.Point ? From : new(point), point == To.Point ? To : new(point + 1));

    /// <summary>The leaves in here of one of its points, which has so many in all.</summary>
    public (long First, long End) LeavesOf(long point, long leaves) =>
        (point == From.Point ? From.Leaf : 0, point == To.Point ? To.Leaf : leaves);
}
