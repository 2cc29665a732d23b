namespace SpinningTop.Analysis.Reports.Figures;

/// <summary>Chooses a few of many.</summary>
internal static class Spread
{
    /// <summary>
    /// All indices below a count if there are at most so many, else that many, evenly spread from the first to the last.
    /// </summary>
    public static int[] Indices(int count, int most) =>
        count <= most
            ? [.. Enumerable.Range(0, count)]
            : [.. Enumerable.Range(0, most).Select(n => (int)((long)n * (count - 1) / Math.Max(1, most - 1)))];

    public static List<T> Of<T>(IReadOnlyList<T> items, int most) =>
        [.. Indices(items.Count, most).Select(index => items[index])];
}
