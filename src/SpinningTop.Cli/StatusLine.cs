namespace SpinningTop.Cli;

/// <summary>The last line of standard error, which on a terminal holds a bar that is drawn over. Any thread may use it.</summary>
internal static class StatusLine
{
    /// <summary>Work that ends sooner than this shows no progress.</summary>
    public const double PatienceSeconds = 2;

    public const double RedrawSeconds = 0.2;

    private const double LongestSilenceSeconds = 600;
    private const string EraseRest = "\e[K";

    private static readonly Lock Gate = new();
    private static string? shown;

    public static bool IsTerminal =>
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") is not (null or "dumb");

    /// <summary>When a log gets its next line of progress, in seconds from the start of the work: ever further apart.</summary>
    public static double NextLogLine(double now) => now + Math.Min(now, LongestSilenceSeconds);

    /// <summary>Prints a line that stays.</summary>
    public static void Say(string text)
    {
        lock (Gate)
        {
            Clear();
            Console.Error.WriteLine(text);
        }
    }

    public static void Warn(params IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Say($"warning: {warning}");
        }
    }

    /// <param name="fraction">Null leaves out the bar.</param>
    public static void Draw(double? fraction, string text)
    {
        // A line that wrapped could not be drawn over. A terminal that reports no width is taken to have 80 columns.
        int columns = (Console.WindowWidth > 0 ? Console.WindowWidth : 80) - 1;
        int length = fraction is null ? 0 : Math.Clamp(columns - text.Length - 3, 0, 40);
        int filled = (int)((fraction ?? 0) * length);
        string line = length < 5 ? text : $"[{new string('#', filled)}{new string('.', length - filled)}] {text}";
        lock (Gate)
        {
            // Work that waits for a pager stands still, and must not keep drawing over the pager's screen.
            if (line != shown)
            {
                Console.Error.Write($"\r{line[..Math.Min(line.Length, columns)]}{EraseRest}");
                shown = line;
            }
        }
    }

    public static void Clear()
    {
        lock (Gate)
        {
            if (shown is not null)
            {
                Console.Error.Write($"\r{EraseRest}");
                shown = null;
            }
        }
    }
}
