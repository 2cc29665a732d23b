namespace SpinningTop.Jobs.Particles.Files;

/// <summary>The lines of a file that gave no data, by what they were taken for. Empty lines are not worth telling.</summary>
internal sealed class LeftOutLines
{
    private readonly OrderedDictionary<string, Lines> byReason = [];

    /// <param name="line">From 1, rising for each reason.</param>
    /// <param name="reason">What the line was taken for, such as "comment". Never the user's text.</param>
    public void Add(int line, string reason)
    {
        if (!byReason.TryGetValue(reason, out Lines? lines))
        {
            byReason[reason] = lines = new Lines();
        }

        lines.Add(line);
    }

    /// <summary>The lines of a program's output that hold none of the numbers that were taken from it.</summary>
    public static LeftOutLines AllBut(string text, IEnumerable<int> used)
    {
        var lines = new LeftOutLines();
        foreach (int line in Enumerable.Range(1, TextRow.LastLine(text)).Except(used))
        {
            lines.Add(line, "text and other results");
        }

        return lines;
    }

    /// <summary>One entry for each reason, as in "lines 1-7, 9: comment".</summary>
    public string[] Describe() =>
        [.. byReason.OrderBy(entry => entry.Value.First).Select(entry => $"{entry.Value}: {entry.Key}")];

    /// <summary>The first few ranges of lines, and a count of the rest.</summary>
    private sealed class Lines
    {
        private const int MostRanges = 6;

        private readonly List<(int First, int Last)> ranges = [];
        private int more;

        public int First => ranges[0].First;

        public void Add(int line)
        {
            if (ranges.Count > 0 && line <= ranges[^1].Last + 1)
            {
                ranges[^1] = (ranges[^1].First, line);
            }
            else if (ranges.Count < MostRanges)
            {
                ranges.Add((line, line));
            }
            else
            {
                more++;
            }
        }

        public override string ToString()
        {
            string noun = ranges is [var only] && only.First == only.Last ? "line" : "lines";
            IEnumerable<string> shown = ranges.Select(range =>
                $"{range.First}{(range.First == range.Last ? "" : $"-{range.Last}")}"
            );
            return $"{noun} {string.Join(", ", shown)}{(more > 0 ? $" and {more:N0} more" : "")}";
        }
    }
}
