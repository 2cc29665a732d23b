namespace SpinningTop.Jobs.Particles.Files;

/// <summary>The lines of a file that gave no data, by what they were taken for. Empty lines are not worth telling.</summary>
internal sealed class LeftOutLines
{
    private const int MostRanges = 6;

    private readonly OrderedDictionary<string, List<(int First, int Last)>> ranges = [];

    /// <param name="line">From 1, rising for each reason.</param>
    /// <param name="reason">What the line was taken for, such as "comment". Never the user's text.</param>
    public void Add(int line, string reason)
    {
        ranges.TryAdd(reason, []);
        List<(int First, int Last)> known = ranges[reason];
        if (known.Count > 0 && line <= known[^1].Last + 1)
        {
            known[^1] = (known[^1].First, line);
        }
        else
        {
            known.Add((line, line));
        }
    }

    /// <summary>The lines of a program's output that hold none of the numbers that were taken from it.</summary>
    public static LeftOutLines AllBut(string text, IEnumerable<int> used)
    {
        var lines = new LeftOutLines();
        foreach (int line in Enumerable.Range(1, text.AsSpan().TrimEnd().Count('\n') + 1).Except(used))
        {
            lines.Add(line, "text and other results");
        }

        return lines;
    }

    /// <summary>One entry for each reason, as in "lines 1-7, 9: comment".</summary>
    public string[] Describe() =>
        [.. ranges.OrderBy(entry => entry.Value[0].First).Select(entry => $"{Listed(entry.Value)}: {entry.Key}")];

    private static string Listed(List<(int First, int Last)> lines)
    {
        IEnumerable<string> shown =
            lines.Take(MostRanges).Select(range => range.First == range.Last ? $"{range.First}" : $"{range.First}-{range.Last}");
        int more = lines.Skip(MostRanges).Sum(range => range.Last - range.First + 1);
        string noun = lines is [var only] && only.First == only.Last ? "line" : "lines";
        return $"{noun} {string.Join(", ", shown)}{(more > 0 ? $" and {more:N0} more" : "")}";
    }
}
