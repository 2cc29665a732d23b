using System.ComponentModel;

namespace SpinningTop.Cluster;

/// <summary>One of the parts into which a job array divides a job; the index counts from 0.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Part(int Index, int Count)
{
    public const int MostParts = 1_000_000;

    /// <summary>Reads "I/N", or gives null.</summary>
    public static Part? TryParse(string text) =>
        text.Split('/') is [string first, string second]
        && int.TryParse(first, out int index)
        && int.TryParse(second, out int count)
        && index >= 0
        && index < count
        && count <= MostParts
            ? new(index, count)
            : null;

    public override string ToString() => $"{Index}/{Count}";
}
