using System.Globalization;
using SpinningTop.Jobs;
using SpinningTop.Jobs.Particles;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Cli.Tensors;

/// <summary>--wall-height and --quaternion: a pose above the no-slip plane z = 0.</summary>
internal sealed record WallPose(double Height, Quat Orientation)
{
    private const string Flag = "--wall-height";

    /// <summary>Null without a wall.</summary>
    public static WallPose? Of(double? height, string? quaternion) =>
        height is { } z
            ? new(
                double.IsFinite(z) ? z : throw new BadInputException($"{Flag}: must be a finite number."),
                Parse(quaternion ?? "1,0,0,0")
            )
        : quaternion is null ? null
        : throw new BadInputException($"--quaternion: turns the body above a wall, so it needs {Flag}.");

    public TensorSummary Above(TensorSummary free)
    {
        JobParticle loaded = free.Loaded;
        try
        {
            BodyAtWall near =
                loaded.Model.Dimensions == 3
                    ? BodyAtWall.Of(free.Body, Orientation.Inverse().Rotate(Vec3.UnitZ), Height)
                    : throw new BadInputException("is for three dimensions. In two, set particle.substrate instead.");
            Model model = loaded.Model with { Particle = new(near.Body.Resistance) { Body = near.Body } };
            IReadOnlyList<string> warnings = near.Warning is null
                ? loaded.Warnings
                : [.. loaded.Warnings, $"{Flag}: {near.Warning}"];
            return free with { Loaded = loaded with { Model = model, Warnings = warnings }, WallGap = near.Gap };
        }
        catch (BadInputException failure)
        {
            throw new BadInputException($"{Flag}: {failure.Message}");
        }
    }

    private static Quat Parse(string text)
    {
        double[] parts = Array.ConvertAll(text.Trim().Trim('[', ']', '(', ')').Split(','), part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN
        );
        return parts is [var w, var x, var y, var z] && new Quat(w, x, y, z) is { Norm: > 1e-100 and < 1e100 } turn
            ? turn.Normalized()
            : throw new BadInputException(
                $"--quaternion: must be four numbers that are not all 0, such as 1,0,0,0, but is \"{text}\"."
            );
    }
}
