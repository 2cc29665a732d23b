using SpinningTop.Cluster.Scheduling;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Cluster.Messages;

/// <summary>The tally of one subtree of a point's ensemble.</summary>
/// <param name="Depth">That of the point's whole tree.</param>
/// <param name="Steps">The trajectory-steps behind it.</param>
internal sealed record Fragment(long Point, int Depth, double Steps, Tally Tally)
{
    public LeafRange Range =>
        new(new(Point, Tally.FirstLeaf), Position.Within(Point, Tally.FirstLeaf + (1L << Tally.Level), 1L << Depth));

    /// <summary>An empty set of fragments that wait for their siblings.</summary>
    public static SiblingJoiner<Fragment> Joiner() =>
        new(fragment => fragment.Tally, (left, right) => left with { Steps = left.Steps + right.Steps });

    public static Fragment From(byte[] message)
    {
        LargeArrays.MakeRoom(message.Length);
        BinaryReader reader = Message.Open(message);
        return new(reader.ReadInt64(), reader.ReadInt32(), reader.ReadDouble(), Tally.Read(reader));
    }

    public byte[] ToMessage() => Message.Of(MessageKind.Fragment, writer =>
        {
            writer.Write(Point);
            writer.Write(Depth);
            writer.Write(Steps);
            Tally.Write(writer);
        });
}
