using SpinningTop.Jobs.Reading;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Fields;

/// <summary>Reads what one point measures besides its moments. Every point of a job gets the same datasets.</summary>
internal static class ObservableReaders
{
    /// <summary>Each of the 256 trajectories in hand has its own survival curve, so this allows 40 MB a thread.</summary>
    private const int MostSurvivalSamples = 20_000;

    /// <param name="job">The whole job.</param>
    /// <param name="model">The point with its fields, or null if it has faults.</param>
    /// <param name="time">The samples, or null if they have faults.</param>
    public static IReadOnlyList<Observable> Read(JobSection job, Model? model, TimeGrid? time)
    {
        List<Observable> observables = [];
        Wall[] walls = [.. model?.Fields.OfType<Wall>() ?? []];
        if (job.OptionalSection("statistics") is { } statistics)
        {
            AveragingWindow window = ReadWindow(statistics, time);
            observables.AddRange(
                HistogramReader
                    .Read(statistics, window)
                    .Select(histogram => walls.Length > 0 ? histogram with { Walls = walls } : histogram)
            );
            if (statistics.Flag("averages"))
            {
                observables.Add(new TimeAverages(window));
            }

            if (
                statistics.OptionalSection("firstPassage") is { } passage
                && ReadFirstPassage(passage, model, time) is { } firstPassage
            )
            {
                observables.Add(firstPassage);
            }
        }

        if (model is not null && job.OptionalSection("external")?.Length("walls") > 0)
        {
            observables.Add(new WallCrossing(walls));
        }

        return observables;
    }

    private static AveragingWindow ReadWindow(JobSection statistics, TimeGrid? time)
    {
        double burnIn = statistics.OptionalNumber("burnIn", Bound.NonNegative, new NumberUnit(Time: 1)) ?? (time?.End ?? 0) / 2;
        if (burnIn > time?.End)
        {
            statistics.Fault("burnIn", $"must not be after time.end, which is {time.End}, but is {burnIn}.");
        }

        return new AveragingWindow(burnIn);
    }

    private static FirstPassage? ReadFirstPassage(JobSection passage, Model? model, TimeGrid? time)
    {
        passage.OneOf(required: true, "plane", "sphere");
        FirstPassage? observable = null;
        if (passage.OptionalSection("plane") is { } plane)
        {
            Vec3 point = plane.Vector("point", default(Vec3), NumberUnit.Distance),
                normal = plane.Direction("normal");
            observable = passage.HasFaults || model is null ? null : FirstPassage.ToPlane(model, point, normal);
        }

        if (passage.OptionalSection("sphere") is { } sphere)
        {
            Vec3 center = sphere.Vector("center", default(Vec3), NumberUnit.Distance);
            double radius = sphere.Number("radius", null, Bound.Positive, NumberUnit.Distance);
            observable = passage.HasFaults || model is null ? null : FirstPassage.ToSphere(model, center, radius);
        }

        if (observable is { StartsOnSurface: true })
        {
            passage.Fault("", "the particle starts on the target. Move the target or initial.position.");
        }

        if (time?.Samples > MostSurvivalSamples)
        {
            passage.Fault(
                "",
                $"allows at most {MostSurvivalSamples:N0} time.samples. Take fewer: every step is watched, however few there are."
            );
        }

        return observable;
    }
}
