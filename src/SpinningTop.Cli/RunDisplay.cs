using System.Diagnostics;
using SpinningTop.Cluster;

namespace SpinningTop.Cli;

/// <summary>A run on standard error: a bar that redraws itself on a terminal, and in a log plain lines, ever further apart.</summary>
internal sealed class RunDisplay(bool quiet) : IRunObserver
{
    private const double RedrawSeconds = 0.2, FirstLineSeconds = 5, LongestSilenceSeconds = 600;
    private const string EraseRest = "\e[K";

    private readonly bool isTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") is not (null or "dumb");
    private readonly Stopwatch clock = new();
    private double doneAtStart, due;
    private bool barIsShown;

    public void Note(string text)
    {
        if (!quiet)
        {
            Say(text);
        }
    }

    public void Warn(string text) => Say($"warning: {text}");

    /// <summary>Prints a line even with --quiet.</summary>
    public void Say(string text)
    {
        ClearBar();
        Console.Error.WriteLine(text);
    }

    public void Progress(double done, double total)
    {
        if (!clock.IsRunning)
        {
            clock.Start();
            (doneAtStart, due) = (done, isTerminal ? RedrawSeconds : FirstLineSeconds);
        }

        double now = clock.Elapsed.TotalSeconds;
        if (quiet || now < due || done <= doneAtStart)
        {
            return;
        }

        double rate = (done - doneAtStart) / now;
        string figures = $"{UnfinishedRun.Percent(done / total),6}  {rate:0.00e0} steps/s  {WallTime.Format((total - done) / rate)} left";
        if (isTerminal)
        {
            Draw(done / total, figures);
            due = now + RedrawSeconds;
        }
        else
        {
            Console.Error.WriteLine($"{WallTime.Format(now)} {figures}");
            due = now + Math.Min(now, LongestSilenceSeconds);
        }
    }

    public void ClearBar()
    {
        if (barIsShown)
        {
            Console.Error.Write($"\r{EraseRest}");
            barIsShown = false;
        }
    }

    private void Draw(double fraction, string figures)
    {
        // A line that wrapped could not be drawn over. A terminal that reports no width is taken to have 80 columns.
        int columns = (Console.WindowWidth > 0 ? Console.WindowWidth : 80) - 1;
        int length = Math.Clamp(columns - figures.Length - 3, 0, 40), filled = (int)(fraction * length);
        string line = length < 5 ? figures : $"[{new string('#', filled)}{new string('.', length - filled)}] {figures}";
        Console.Error.Write($"\r{line[..Math.Min(line.Length, columns)]}{EraseRest}");
        barIsShown = true;
    }
}
