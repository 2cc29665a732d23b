using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Cluster.Messages;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Outputs;

/// <summary>
/// What a part holds: the messages of its finished points, then the tallies of the points that it shares with others.
/// </summary>
internal sealed class PartContent(PartWriter writer) : IDisposable
{
    private readonly FrameChain frames = new(writer);
    private readonly NumericsMarks marks = new();

    public static IEnumerable<StoredMessage> Read(Stream content) =>
        new NumericsMarks().Read(new FrameChain(content).ReadToEnd());

    public void Write(StoredMessage message) => marks.Write(message, frames.Write);

    public void Complete(List<Fragment> shared, IReadOnlyList<Leg> legs, IReadOnlyList<string> warnings)
    {
        shared.ForEach(fragment => Write(new(fragment.ToMessage())));
        frames.WriteEnd();
        writer.Complete(legs, warnings);
    }

    public void Dispose() => writer.Dispose();
}
