namespace SpinningTop.Cluster.Messages;

/// <summary>A thread is out of work, or soon will be.</summary>
/// <param name="Thread">Its index on its rank.</param>
/// <param name="Rate">The trajectory-steps a second that it has lately made.</param>
/// <param name="Lanes">How many deterministic points it integrates at once.</param>
internal sealed record WorkRequest(int Rank, int Thread, double Rate, int Lanes)
{
    public static WorkRequest From(byte[] message)
    {
        BinaryReader reader = Message.Open(message);
        return new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble(), reader.ReadInt32());
    }

    public byte[] ToMessage() => Message.Of(MessageKind.Request, writer =>
        {
            writer.Write(Rank);
            writer.Write(Thread);
            writer.Write(Rate);
            writer.Write(Lanes);
        });
}
