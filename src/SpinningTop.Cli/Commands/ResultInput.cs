using SpinningTop.Cluster;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cli.Commands;

/// <summary>The FILE of the commands that read a result, or the finished points of a run that is not over.</summary>
internal static class ResultInput
{
    public const string Description =
        "A result of 'spintop run', or - for the standard input. Of an unfinished run, the points that are finished.";

    public static ResultFile Open(string path)
    {
        WarnOfLaterRun(path);
        return UnfinishedRun.OpenResult(path);
    }

    /// <summary>Says so if a run is under way to replace a finished file.</summary>
    public static void WarnOfLaterRun(string path)
    {
        try
        {
            if (UnfinishedRun.NamesFinishedFile(path) && UnfinishedRun.Find(path) is { } later)
            {
                StatusLine.Warn($"a later run will replace the file shown here.\n{later.Describe()}");
            }
        }
        catch (BadInputException damage)
        {
            // A damaged checkpoint must not hide a finished file beside it.
            StatusLine.Warn(damage.Message);
        }
    }
}
