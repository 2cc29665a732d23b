using System.ComponentModel;
using SpinningTop.Kernels;
using SpinningTop.Storage;
using SpinningTop.Storage.Posix;

namespace SpinningTop.Cluster;

/// <summary>One rank, as it answered the roll call.</summary>
/// <param name="Version">The build of spintop that it runs.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record RankInfo(string Host, int Threads, string Simd, string Version);

/// <summary>The first exchange of a run: every rank tells rank 0 what it has, and hears back how many threads to start.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RollCall
{
    private RollCall(int threads, IReadOnlyList<RankInfo> ranks) => (Threads, Ranks) = (threads, ranks);

    /// <summary>The computing threads of this rank.</summary>
    public int Threads { get; }

    /// <summary>On rank 0 every rank, in order; elsewhere empty.</summary>
    public IReadOnlyList<RankInfo> Ranks { get; }

    /// <summary>Every rank calls this. Unless threads are requested, ranks that may use the same cores divide them.</summary>
    public static RollCall Take(Transport transport, int? requestedThreads = null, SimdWidth? width = null)
    {
        var self = new RankInfo(Environment.MachineName, requestedThreads ?? 0, (width ?? SimdWidth.Best).Name, Build());
        var own = new Answer(
            self,
            transport.Size > 1 ? AffinityMask() : "",
            Environment.ProcessorCount,
            SlurmLimit(transport.Size)
        );
        if (transport.Rank != 0)
        {
            transport.Send(0, own.ToBytes());
            return new(BitConverter.ToInt32(transport.Receive(out _)), []);
        }

        var answers = new Answer[transport.Size];
        answers[0] = own;
        for (int heard = 1; heard < answers.Length; heard++)
        {
            byte[] message = transport.Receive(out int rank);
            answers[rank] = Answer.From(message);
        }

        RankInfo[] ranks = DivideCores(answers);
        for (int rank = 1; rank < ranks.Length; rank++)
        {
            transport.Send(rank, BitConverter.GetBytes(ranks[rank].Threads));
        }

        return new(ranks[0].Threads, ranks);
    }

    internal static RankInfo[] DivideCores(Answer[] answers)
    {
        Dictionary<string, int> sharers = [],
            served = [];
        foreach (Answer answer in answers)
        {
            sharers[answer.Place] = sharers.GetValueOrDefault(answer.Place) + 1;
        }

        return Array.ConvertAll(answers, answer =>
        {
            int count = sharers[answer.Place],
                index = served.GetValueOrDefault(answer.Place);
            served[answer.Place] = index + 1;
            int share = (answer.Cores / count) + (index < answer.Cores % count ? 1 : 0);
            return answer.Rank.Threads > 0 ? answer.Rank : answer.Rank with { Threads = Math.Clamp(share, 1, answer.Limit) };
        });
    }

    /// <summary>
    /// A site that does not bind tasks to cores shows each of them the whole node, but has granted only this many.
    /// </summary>
    private static int SlurmLimit(int ranks) =>
        int.TryParse(Environment.GetEnvironmentVariable(ranks == 1 ? "SLURM_CPUS_ON_NODE" : "SLURM_CPUS_PER_TASK"), out int cores)
        && cores > 0
            ? cores
            : int.MaxValue;

    /// <summary>The compiler derives these identifiers from the code: that of the kernels, and that of the messages.</summary>
    private static string Build() =>
        $"{typeof(Simulation).Module.ModuleVersionId.GetHashCode():x8}{typeof(RollCall).Module.ModuleVersionId.GetHashCode():x8}";

    private static unsafe string AffinityMask()
    {
        const int Size = 1024;
        byte* mask = stackalloc byte[Size];
        return Libc.GetAffinity(0, Size, mask) == 0 ? Convert.ToHexString(new ReadOnlySpan<byte>(mask, Size)).TrimEnd('0') : "";
    }

    /// <param name="Rank">Its threads are 0 if none were requested.</param>
    internal sealed record Answer(RankInfo Rank, string Mask, int Cores, int Limit)
    {
        public string Place => $"{Rank.Host} {Mask}";

        public static Answer From(byte[] message)
        {
            using var reader = new BinaryReader(new MemoryStream(message));
            RankInfo rank = new(reader.ReadString(), reader.ReadInt32(), reader.ReadString(), reader.ReadString());
            return new(rank, reader.ReadString(), reader.ReadInt32(), reader.ReadInt32());
        }

        public byte[] ToBytes()
        {
            var bytes = new MemoryStream();
            using var writer = new BinaryWriter(bytes);
            writer.Write(Rank.Host);
            writer.Write(Rank.Threads);
            writer.Write(Rank.Simd);
            writer.Write(Rank.Version);
            writer.Write(Mask);
            writer.Write(Cores);
            writer.Write(Limit);
            return bytes.ToArray();
        }
    }
}
