using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Physics;

namespace SpinningTop.Cluster.Messages;

/// <summary>Why a rank cannot go on.</summary>
/// <param name="WouldRecur">The job itself is at fault, so a checkpoint would only stand in the way of the corrected one.</param>
internal sealed record Failure(string Text, bool WouldRecur)
{
    public static Failure Of(Exception cause, Job? job, int rank)
    {
        string place = $"rank {rank} on {Environment.MachineName}";
        return cause switch
        {
            DivergedException diverged when job is { Axes.Count: > 0 } => new(
                $"point {diverged.Point} ({job.Describe(diverged.Point)}): {diverged.Message}",
                WouldRecur: true
            ),
            DivergedException => new(cause.Message, WouldRecur: true),
            OutOfMemoryException => new($"{place} ran out of memory. Give it more, or use fewer --threads.", WouldRecur: false),
            RunFailedException or BadInputException or IOException => new($"{place}: {cause.Message}", WouldRecur: false),
            _ => new($"{place} met a bug in spintop; please report it with the job and these lines.\n{cause}", WouldRecur: false),
        };
    }

    public static Failure From(byte[] message)
    {
        BinaryReader reader = Message.Open(message);
        return new(reader.ReadString(), reader.ReadBoolean());
    }

    public byte[] ToMessage() => Message.Of(MessageKind.Failed, writer =>
        {
            writer.Write(Text);
            writer.Write(WouldRecur);
        });
}
