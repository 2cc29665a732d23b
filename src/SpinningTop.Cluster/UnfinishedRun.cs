using System.ComponentModel;
using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Jobs;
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

    /// <summary>Null before the first checkpoint.</summary>
    internal Job? Job => checkpoint?.Head.ResolveJob(paths.Output);

    internal bool IsRunning => holder is not null;

    /// <summary>The share of its steps that is done.</summary>
    internal double Fraction => Math.Max(holder?.Fraction ?? 0, checkpoint?.Fraction ?? 0);

    /// <summary>That it has no finished point, and what to do.</summary>
    private string NothingYet =>
        $"{paths.Output} is not finished. "
        + (holder is null ? "Its run is stopped" : $"It is running, as {holder}")
        + ", and no point is finished yet; 'spintop show' says how far it is.";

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

    /// <summary>Rounded down, so that only a finished run shows 100%.</summary>
    public static string Percent(double fraction) => $"{Math.Floor(1000 * fraction) / 10:0.0}%";

    /// <summary>A few lines on how far the run is.</summary>
    public string Describe()
    {
        string done = Percent(Fraction);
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

    /// <summary>A finished file comes before a run that will replace it, unless that run's checkpoint is named.</summary>
    internal static bool NamesFinishedFile(string path) =>
        File.Exists(path) && Path.GetExtension(path) != OutputPaths.CheckpointSuffix;

    /// <summary>The unfinished run that a path stands for.</summary>
    internal static UnfinishedRun? NamedBy(string path) => NamesFinishedFile(path) ? null : Find(path);

    /// <summary>A finished result, or the finished points of a run that is not over.</summary>
    internal static ResultFile OpenResult(string path)
    {
        if (NamedBy(path) is not { } run)
        {
            return ResultFile.Open(path);
        }

        // The run may end at any moment.
        return run.LookEarly()
            ?? (NamedBy(path) is null ? ResultFile.Open(run.paths.Output) : throw new BadInputException(run.NothingYet));
    }

    /// <summary>Its finished points, or null if it has none yet.</summary>
    internal ResultFile? LookEarly() =>
        JournalPoints.Open(paths, checkpoint, holder is null ? "the run is stopped." : "the run is still going.");

    private static bool CanBeOutput(string path) =>
        Path.GetFileName(path).Length > 0 && path != TextFile.StandardStream && !Directory.Exists(path);
}
