using System.Text;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Checkpoints;

/// <summary>The path of an output, and those of the lock, checkpoint and journal that lie beside it.</summary>
internal sealed class OutputPaths
{
    public const string CheckpointSuffix = ".checkpoint";

    /// <summary>File systems allow 255 bytes, and a checkpoint's temporary name needs the rest.</summary>
    private const int LongestName = 220;

    /// <summary>Links are followed, so that two names for one output share a lock and a checkpoint.</summary>
    public OutputPaths(string output)
    {
        string target = PendingFile.Target(output);
        Output = output;
        string stem = target == Path.GetFullPath(output) ? output : target;
        (Lock, Checkpoint, Journal) = (stem + ".lock", stem + CheckpointSuffix, stem + CheckpointSuffix + ".journal");
    }

    public string Output { get; }

    public string Lock { get; }

    public string Checkpoint { get; }

    public string Journal { get; }

    /// <summary>Refuses now what would otherwise fail at the first checkpoint.</summary>
    public void CheckNameLength()
    {
        if (Encoding.UTF8.GetByteCount(Path.GetFileNameWithoutExtension(Checkpoint)) > LongestName)
        {
            throw new BadInputException(
                $"{Output} cannot be written: its name is longer than {LongestName} bytes. Choose a shorter one."
            );
        }
    }

    /// <summary>
    /// The checkpoint goes first: a journal without one means nothing, but a checkpoint without its journal is damaged.
    /// </summary>
    public void DeleteCheckpoint()
    {
        File.Delete(Checkpoint);
        File.Delete(Journal);
        PendingFile.RemoveLeftovers(Path.GetFullPath(Checkpoint));
    }
}
