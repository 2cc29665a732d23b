using SpinningTop.Physics;

namespace SpinningTop.Storage.Export;

/// <summary>The kept trajectories of chosen points, which trajectory formats show as particles that move side by side.</summary>
internal static class PathSelection
{
    /// <summary>
    /// Results are stored by trajectory and these formats by frame, so all that is exported is in memory at once.
    /// </summary>
    private const double MostBytes = 2e9;

    public static List<StoredPath> Load(ResultFile file, IReadOnlyList<long> points)
    {
        double bytes =
            (double)points.Count * sizeof(double) * (file.Describe("path_position").Size + file.Describe("path_quaternion").Size);
        if (bytes == 0)
        {
            throw new BadInputException($"{file.Path} holds no trajectories. Set ensemble.keep in the job.");
        }

        if (bytes > MostBytes)
        {
            throw new BadInputException(
                $"The trajectories of {points.Count} points take {bytes / 1e9:F1} GB, "
                    + $"and one export takes at most {MostBytes / 1e9} GB. Choose fewer with --point."
            );
        }

        return [.. Progress.Over("Reading the paths", points.Count, points).SelectMany(point => StoredPath.Of(file, point))];
    }
}
