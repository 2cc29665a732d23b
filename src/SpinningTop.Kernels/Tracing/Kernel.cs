using System.Collections.Concurrent;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.Tracing;

/// <summary>A graph as machine code. It holds no numbers of a point but a shape's, so all points and threads share it.</summary>
internal sealed class Kernel
{
    /// <summary>The trajectories that are stepped together. Their rows fit a first-level cache of 32 kB.</summary>
    public const int Group = 4 * EnsembleTree.Bundle;

    /// <summary>
    /// The rows of random numbers that each bundle has room for. With 64, all would compete for the same cache sets.
    /// </summary>
    public const int NoiseRows = 65;

    /// <summary>A job has a few kernels, but a program that uses this library may run any number of jobs.</summary>
    private const int MostKept = 256;

    /// <summary>Beyond so many nodes, code of twice the length would take long to compile and overflow the cache.</summary>
    private const int LargeGraph = 5000;

    private static readonly ConcurrentDictionary<string, Lazy<Kernel>> Kept = new();

    private Kernel(Graph graph, VectorMethods vectors)
    {
        var schedule = new Schedule(graph, vectors.Abreast);
        Dictionary<int, int> slots = [];
        schedule.Uniforms.ForEach(id => slots[id] = slots.Count * vectors.Bytes);
        PassCode? Emit(Pass[] passes)
        {
            int at = Array.FindIndex(passes, pass => graph.Nodes[pass.Operations[0].Node].Op == Op.Lookup);
            return at < 0
                ? PassEmitter.Emit(graph.Nodes, slots, vectors, passes)
                : Emit(passes[..at]) + new LookupPass(graph, passes[at]).Code + Emit(passes[(at + 1)..]);
        }

        (VectorBytes, TableBytes, WorkBytes) = (vectors.Bytes, slots.Count * vectors.Bytes, schedule.WorkBytes);
        LanesAtOnce = vectors.Abreast * vectors.Bytes / (schedule.IsMixed ? sizeof(float) : sizeof(double));
        Given =
        [
            .. schedule.Uniforms.Where(id => graph.Nodes[id].Op < Op.Load).Select(id => new Slot(graph.Nodes[id], slots[id])),
        ];
        (PerPoint, PerStep, Routines) = (
            Emit(schedule.PerPoint),
            Emit(schedule.PerStep),
            Array.ConvertAll(schedule.Routines, Emit)
        );
    }

    public int VectorBytes { get; }

    public int TableBytes { get; }

    public int WorkBytes { get; }

    public int LanesAtOnce { get; }

    /// <summary>The literals, coefficients and inputs that the table must be given.</summary>
    public Slot[] Given { get; }

    public PassCode? PerPoint { get; }

    public PassCode? PerStep { get; }

    public PassCode?[] Routines { get; }

    /// <param name="key">It must name all that the trace depends on.</param>
    /// <param name="bits">The width. Scalar code would give the same bits, so it gets the narrowest vectors.</param>
    public static Kernel Of(string key, int bits, Action<Graph> trace, bool hasManyLanes = false)
    {
        key = $"{bits} {hasManyLanes} {key}";
        if (!Kept.ContainsKey(key) && Kept.Count > MostKept)
        {
            Kept.Clear();
        }

        return Kept.GetOrAdd(key, _ => new(Compile)).Value;

        Kernel Compile()
        {
            using var progress = Progress.Begin("Compiling the kernel");
            var graph = Graph.Trace(trace);

            // Two chains of operations side by side hide each other's latency. Only AVX-512 has the registers for that.
            bool goesAbreast = hasManyLanes && bits == 512 && graph.Nodes.Count < LargeGraph;
            return new(graph, new(Math.Max(128, bits), goesAbreast ? 2 : 1));
        }
    }

    /// <param name="Offset">In bytes from the start of the table.</param>
    internal sealed record Slot(Node Node, int Offset);
}
