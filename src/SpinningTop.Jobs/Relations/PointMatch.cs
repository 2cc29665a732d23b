using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SpinningTop.Jobs.Relations;

/// <summary>
/// Finds the points of one job in another. Two points match if each number that either job sweeps is the same in both, however
/// the sweeps are written. If there are no <see cref="FixedDifferences"/>, they are then the same simulation.
/// </summary>
internal sealed class PointMatch
{
    private readonly Job other;
    private readonly Func<long, UInt128> ownKey,
        otherKey;

    public PointMatch(Job own, Job other)
    {
        (JsonNode ownTree, JsonNode otherTree) = (JsonNode.Parse(own.ResolvedJson)!, JsonNode.Parse(other.ResolvedJson)!);
        string[] swept = [.. own.SweptSlots.Keys.Union(other.SweptSlots.Keys)];
        (this.other, ownKey, otherKey) = (other, Fingerprint(own, ownTree, swept), Fingerprint(other, otherTree, swept));
        FixedDifferences = KeyDifference
            .Between(otherTree, ownTree)
            .Where(difference => !difference.IsUnder("sweep") && !swept.Any(difference.IsUnder));
    }

    /// <summary>The keys that neither job sweeps and in which they differ, with the other's value first.</summary>
    public IEnumerable<KeyDifference> FixedDifferences { get; }

    private Dictionary<UInt128, long> OtherPoints
    {
        get
        {
            if (field is null)
            {
                field = [];
                for (long point = 0; point < other.PointCount; point++)
                {
                    field[otherKey(point)] = point;
                }
            }

            return field;
        }
    }

    /// <summary>The other job's point, or null.</summary>
    public long? Find(long point) => OtherPoints.TryGetValue(ownKey(point), out long found) ? found : null;

    /// <summary>A hash of a point's numbers at these keys. Where the job has no number, it has NaN, which no sweep has.</summary>
    private static Func<long, UInt128> Fingerprint(Job job, JsonNode tree, string[] keys)
    {
        int[] slots = [.. keys.Select(key => job.SweptSlots.GetValueOrDefault(key, -1))];
        double[] constants = [.. keys.Select(key => NumberAt(tree, key))];
        return point =>
        {
            double[] swept = job.SweptNumbers(point),
                numbers = [.. slots.Select((slot, n) => (slot < 0 ? constants[n] : swept[slot]) + 0.0)];
            return XxHash128.HashToUInt128(MemoryMarshal.AsBytes(numbers.AsSpan()));
        };
    }

    private static double NumberAt(JsonNode tree, string path)
    {
        JsonNode? node = tree;
        foreach (string key in path.Split('.'))
        {
            node = node switch
            {
                JsonObject section => section[key],
                JsonArray list when int.TryParse(key, out int index) => list.ElementAtOrDefault(index),
                _ => null,
            };
        }

        return node?.GetValueKind() == JsonValueKind.Number ? node.GetValue<double>() : double.NaN;
    }
}
