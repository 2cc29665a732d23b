using System.ComponentModel;
using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster;

/// <summary>A run that is going on or waits to be continued, as seen from outside.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class UnfinishedRun
{
    private readonly OutputPaths paths;
    private readonly Checkpoint? checkpoint;
    private readonly LockHolder? holder;

    private UnfinishedRun(OutputPaths paths, Checkpoint? checkpoint, LockHolder? holder) =>
        (this.paths, this.checkpoint, this.holder) = (paths, checkpoint, holder);

    /// <summary>The resolved job, or null before the first checkpoint.</summary>
    public string? JobJson => checkpoint?.JobJson;

    /// <summary>
    /// Null if the output has neither a checkpoint nor a living run. The checkpoint's own path will do as well.
    /// </summary>
    /// <exception cref="BadInputException">The checkpoint is damaged, or from a version with other numerics.</exception>
    public static UnfinishedRun? Find(string outputPath)
    {
        if (!CanBeOutput(outputPath))
        {
            return null;
        }

        bool isCheckpoint =
            Path.GetExtension(outputPath) == OutputPaths.CheckpointSuffix && Path.GetFileNameWithoutExtension(outputPath) != "";
        var paths = new OutputPaths(isCheckpoint ? outputPath[..^OutputPaths.CheckpointSuffix.Length] : outputPath);
        LockHolder? holder = LockHolder.ReadLiving(paths.Lock);
        try
        {
            Checkpoint? checkpoint = File.Exists(paths.Checkpoint) ? Checkpoint.Read(paths.Checkpoint) : null;
            return checkpoint is null && holder is null ? null : new(paths, checkpoint, holder);
        }
        catch (InvalidDataException damage)
        {
            throw new BadInputException($"the checkpoint {paths.Checkpoint} {damage.Message}.");
        }
    }

    /// <summary>If a run is at work on the output, a sentence that says so.</summary>
    internal static string? Activity(string outputPath) =>
        CanBeOutput(outputPath) && LockHolder.ReadLiving(new OutputPaths(outputPath).Lock) is { } holder
            ? $"It is running, as {holder}; 'spintop show' says how far it is."
            : null;

    /// <summary>Rounded down, so that only a finished run shows 100%.</summary>
    public static string Percent(double fraction) => $"{Math.Floor(1000 * fraction) / 10:0.0}%";

    /// <summary>A few lines on how far the run is.</summary>
    public string Describe()
    {
        string done = Percent(Math.Max(holder?.Fraction ?? 0, checkpoint?.Fraction ?? 0));
        List<string> lines = [$"{paths.Output} is unfinished: {done} done."];
        if (checkpoint is not null)
        {
            string part = checkpoint.Part is null ? "" : $" of part {checkpoint.Part}";
            lines.Add(
                $"{paths.Checkpoint} holds {Percent(checkpoint.Fraction)} of the steps{part}, "
                    + $"with {checkpoint.FinishedPoints} of {checkpoint.Points} points finished."
            );
            lines.AddRange(
                checkpoint.Legs.Select(
                    (leg, index) =>
                        $"  leg {index + 1}: {Leg.Timestamp(leg.StartedUtc)} to {Leg.Timestamp(leg.FinishedUtc)}, "
                        + $"ranks {leg.Ranks}, threads {leg.Threads}, {leg.Steps:0.##e0} steps"
                )
            );
        }

        lines.Add(
            holder is null
                ? $"It is not running. To continue it: {checkpoint!.Legs[^1].CommandLine}"
                : $"It is running, as {holder}; last seen {Leg.Timestamp(File.GetLastWriteTimeUtc(paths.Lock))}."
        );
        return string.Join('\n', lines);
    }

    private static bool CanBeOutput(string path) => Path.GetFileName(path).Length > 0 && !Directory.Exists(path);
}
