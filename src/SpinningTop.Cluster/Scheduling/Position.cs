namespace SpinningTop.Cluster.Scheduling;

/// <summary>A leaf's place in the work of a job, which is ordered by point and then by leaf.</summary>
internal sealed record Position(long Point, long Leaf = 0)
{
    public static bool operator <(Position a, Position b) => a.Point < b.Point || (a.Point == b.Point && a.Leaf < b.Leaf);

    public static bool operator >(Position a, Position b) => b < a;

    public static bool operator <=(Position a, Position b) => !(b < a);

    public static bool operator >=(Position a, Position b) => !(a < b);

    /// <summary>The end of a point is written as the start of the next, so that each place has one name.</summary>
    public static Position Within(long point, long leaf, long leaves) => leaf < leaves ? new(point, leaf) : new(point + 1);

    public static Position Read(BinaryReader reader) => new(reader.ReadInt64(), reader.ReadInt64());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Point);
        writer.Write(Leaf);
    }
}
