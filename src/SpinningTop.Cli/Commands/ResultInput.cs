using SpinningTop.Cluster;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cli.Commands;

/// <summary>The FILE of the commands that need a finished result.</summary>
internal static class ResultInput
{
    /// <summary>Before its first checkpoint, only its lock tells of a run.</summary>
    public static ResultFile Open(string path) =>
        !File.Exists(path) && UnfinishedRun.Activity(path) is { } activity
            ? throw new BadInputException($"{path} is not finished. {activity}")
            : ResultFile.Open(path);
}
