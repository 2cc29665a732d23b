using SpinningTop.Cluster.Hosts;

namespace SpinningTop.Cluster.Transports;

/// <summary>A cluster of one rank, which has nobody to talk to.</summary>
internal sealed class LocalTransport : Transport
{
    public override int Rank => 0;

    public override int Size => 1;

    public override string Library => "none";

    internal override long UnsentBytes => 0;

    public override void Abort(int status) => Environment.Exit(status);

    internal override void Send(int rank, byte[] message) => throw new InvalidOperationException("There is no other rank.");

    internal override byte[]? TryReceive(out int rank)
    {
        rank = 0;
        return null;
    }

    internal override void Rest(WakeSignal? wake = null) => wake?.Wait(50);

    private protected override void Close() { }
}
