using SpinningTop.Physics.Geometry;
using SpinningTop.Storage;

namespace SpinningTop.Cli;

/// <summary>
/// One point at the last time: the components of its mean position and then its MSD, with errors and exact values.
/// </summary>
internal sealed record FinalState(double[] Values, double[] Errors, double[] Exact, bool IsOneRandomTrajectory)
{
    /// <summary>A scatter below this share of the displacement is rounding, against which any difference looks huge.</summary>
    private const double LeastScatter = 1e-7;

    /// <summary>Beside a distance in σ, a difference without scatter is mentioned only above this share.</summary>
    private const double NotableDifference = 1e-5;

    /// <summary>The largest distance from theory in standard errors, or NaN where there is no theory or no scatter.</summary>
    public double Sigmas => Largest(withScatter: true);

    /// <summary>
    /// The largest difference from theory among the values without scatter, over the exact displacement or its square.
    /// </summary>
    public double RelativeDifference => Largest(withScatter: false);

    public static FinalState Of(ResultFile file, long point)
    {
        int size = file.Job.Dimensions;
        double[] Last(string position, string msd) => [.. file.Read(position, point).AsSpan(^size..), file.Read(msd, point)[^1]];
        bool isOne =
            file.Read("trajectory_count", point)[0] == 1
            && file.Has("batch_size")
            && !file.Job.Point(point).Model.IsDeterministic;
        if (file.Has("msd"))
        {
            return new(
                Last("mean_position", "msd"),
                Last("mean_position_sem", "msd_sem"),
                Last("exact_mean_position", "exact_msd"),
                isOne
            );
        }

        var unknown = new double[size + 1];
        Array.Fill(unknown, double.NaN);
        if (StoredPath.Of(file, point) is not [StoredPath path, ..])
        {
            return new(unknown, unknown, unknown, isOne);
        }

        Vec3 end = path.Position(file.Job.Time.Samples),
            moved = end - path.Position(0);
        return new([.. end.ToArray().AsSpan(0, size), moved.Dot(moved)], unknown, unknown, isOne);
    }

    public string DistanceFromTheory()
    {
        (double sigmas, double relative) = (Sigmas, RelativeDifference);
        string difference = $"{NumberText.Plain(relative, 1)} relative";
        return double.IsNaN(Exact[^1]) ? "no theory"
            : IsOneRandomTrajectory ? "one trajectory"
            : double.IsNaN(sigmas) ? difference
            : relative > NotableDifference ? $"{sigmas:F1} σ, {difference}"
            : $"{sigmas:F1} σ";
    }

    private double Largest(bool withScatter)
    {
        double largest = double.NaN,
            square = Math.Max(Exact[^1], Values[^1]);
        for (int i = 0; i < Values.Length && !IsOneRandomTrajectory; i++)
        {
            double scale = i == Values.Length - 1 ? square : Math.Sqrt(square),
                difference = Math.Abs(Values[i] - Exact[i]);
            if (Errors[i] > LeastScatter * scale == withScatter)
            {
                largest = double.MaxNumber(largest, difference == 0 ? 0 : difference / (withScatter ? Errors[i] : scale));
            }
        }

        return largest;
    }
}
