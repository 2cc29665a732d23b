using System.Diagnostics;
using SpinningTop.Cluster;

namespace SpinningTop.Cli;

/// <summary>
/// A run on standard error: a bar that redraws itself on a terminal, and in a log plain lines, ever further apart.
/// </summary>
internal sealed class RunDisplay : IRunObserver
{
    private readonly bool quiet;
    private readonly bool isTerminal = StatusLine.IsTerminal;
    private readonly Stopwatch clock = new();
    private double doneAtStart,
        due;

    public RunDisplay(bool quiet)
    {
        this.quiet = quiet;
        if (quiet)
        {
            ProgressDisplay.Mute();
        }
    }

    public void Note(string text)
    {
        if (!quiet)
        {
            StatusLine.Say(text);
        }
    }

    public void Warn(string text) => StatusLine.Warn(text);

    public void Progress(double done, double total)
    {
        if (!clock.IsRunning)
        {
            clock.Start();
            (doneAtStart, due) = (done, isTerminal ? StatusLine.RedrawSeconds : StatusLine.PatienceSeconds);
        }

        // Once every step is taken, the line is left to the progress of writing the output.
        double now = clock.Elapsed.TotalSeconds;
        if (quiet || now < due || done <= doneAtStart || done >= total)
        {
            return;
        }

        double rate = (done - doneAtStart) / now;
        // csharpier-ignore
        string figures =
            $"{UnfinishedRun.Percent(done / total),6}  {rate:0.00e0} steps/s  {WallTime.Format((total - done) / rate)} left";
        if (isTerminal)
        {
            StatusLine.Draw(done / total, figures);
            due = now + StatusLine.RedrawSeconds;
        }
        else
        {
            StatusLine.Say($"{WallTime.Format(now)} {figures}");
            due = StatusLine.NextLogLine(now);
        }
    }
}
