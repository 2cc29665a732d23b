namespace SpinningTop.Jobs.Reading;

/// <summary>Finds what a user probably meant, and quotes what they wrote.</summary>
internal static class Spelling
{
    private const int LongestExcerpt = 60;

    /// <summary>
    /// The known word that a few slips of the keyboard, or cutting it short, would turn into this one; or null.
    /// </summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        string typed = Excerpt(word).ToLowerInvariant();
        string? nearest = null;
        int least = 2 + (typed.Length / 4);
        foreach (string candidate in known)
        {
            string meant = candidate.ToLowerInvariant();
            int distance = Distance(typed, meant);
            if (Math.Min(typed.Length, meant.Length) >= 3 && (meant.Contains(typed) || typed.Contains(meant)))
            {
                distance = Math.Min(distance, 1 + (typed.Length / 4));
            }

            if (distance < least)
            {
                (nearest, least) = (candidate, distance);
            }
        }

        return nearest;
    }

    /// <summary>"a, b or c".</summary>
    public static string List(IReadOnlyList<string> words, string conjunction = "or") =>
        words.Count < 2 ? string.Concat(words) : $"{string.Join(", ", words.Take(words.Count - 1))} {conjunction} {words[^1]}";

    /// <summary>A user's text, made short and free of control characters for a message.</summary>
    public static string Excerpt(string text)
    {
        char[] shown = text.ToCharArray(0, Math.Min(text.Length, LongestExcerpt));
        for (int i = 0; i < shown.Length; i++)
        {
            shown[i] = char.IsControl(shown[i]) ? ' ' : shown[i];
        }

        return new string(shown) + (text.Length > LongestExcerpt ? "..." : "");
    }

    /// <summary>The insertions, deletions, substitutions and swaps of neighbours that turn one word into the other.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
