using System.Diagnostics;
using SpinningTop.Cluster;
using SpinningTop.Physics;

namespace SpinningTop.Cli;

/// <summary>Shows the <see cref="Progress"/> of all work that keeps the user waiting, apart from the steps of a run.</summary>
internal static class ProgressDisplay
{
    /// <summary>Pieces of work that follow each other more closely than this are one wait for the user.</summary>
    private const double BreakSeconds = 1;

    private static readonly Lock Gate = new();

    /// <summary>The oldest first.</summary>
    private static readonly List<Progress> UnderWay = [];

    private static Thread? painter;
    private static long waitStart,
        lastEnd;
    private static double due;
    private static bool isMuted;

    public static void Listen()
    {
        Progress.Began += Add;
        Progress.Ended += Remove;
    }

    /// <summary>Shows nothing from now on.</summary>
    public static void Mute()
    {
        lock (Gate)
        {
            isMuted = true;
            StatusLine.Clear();
        }
    }

    /// <summary>For items printed on the terminal as they come. They show the progress, and a bar would erase them.</summary>
    public static IEnumerable<T> MutedFromFirst<T>(IEnumerable<T> items)
    {
        foreach (T item in items)
        {
            Mute();
            yield return item;
        }
    }

    /// <summary>The oldest piece of work and the newest, which is mostly a stage of it.</summary>
    internal static string Describe(IReadOnlyList<Progress> pieces)
    {
        static string Text(Progress piece) =>
            piece.Fraction is { } fraction ? $"{piece.Activity}: {UnfinishedRun.Percent(fraction)}" : piece.Activity;
        string newest = Text(pieces[^1]);
        return pieces.Count == 1 ? newest : $"{Text(pieces[0])} ({char.ToLowerInvariant(newest[0])}{newest[1..]})";
    }

    private static void Add(Progress piece)
    {
        lock (Gate)
        {
            if (painter is null || (UnderWay.Count == 0 && Stopwatch.GetElapsedTime(lastEnd).TotalSeconds > BreakSeconds))
            {
                (waitStart, due) = (Stopwatch.GetTimestamp(), StatusLine.PatienceSeconds);
            }

            UnderWay.Add(piece);
            if (painter is null)
            {
                painter = new Thread(Paint) { IsBackground = true, Name = "progress" };
                painter.Start();
            }
        }
    }

    private static void Remove(Progress piece)
    {
        lock (Gate)
        {
            if (UnderWay.Remove(piece) && UnderWay.Count == 0)
            {
                lastEnd = Stopwatch.GetTimestamp();
                StatusLine.Clear();
            }
        }
    }

    private static void Paint()
    {
        Thread.Sleep(TimeSpan.FromSeconds(StatusLine.PatienceSeconds));
        if (Launcher.Detect().Rank != 0)
        {
            return;
        }

        for (; ; Thread.Sleep(TimeSpan.FromSeconds(StatusLine.RedrawSeconds)))
        {
            lock (Gate)
            {
                double now = Stopwatch.GetElapsedTime(waitStart).TotalSeconds;
                if (!isMuted && UnderWay.Count > 0 && now >= due)
                {
                    Show(now);
                }
            }
        }
    }

    private static void Show(double now)
    {
        try
        {
            if (StatusLine.IsTerminal)
            {
                StatusLine.Draw(UnderWay[0].Fraction ?? UnderWay[^1].Fraction, Describe(UnderWay));
            }
            else
            {
                StatusLine.Say($"{WallTime.Format(now)} {Describe(UnderWay)}");
                due = StatusLine.NextLogLine(now);
            }
        }
        catch (IOException)
        {
            // A log that is full or gone must not end the work.
            isMuted = true;
        }
    }
}
