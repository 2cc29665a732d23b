using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Points;
using SpinningTop.Jobs.Reading;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Loading;

/// <summary>Lays out a job's results, and judges their size.</summary>
internal static class ResultPlan
{
    private const string Remedy = "Lower time.samples or ensemble.keep, or set output.pathsOnly.";

    /// <summary>The numbers that can make a point random.</summary>
    private static readonly string[] SourcesOfChance =
    [
        "fluid.temperature",
        "fluid.noise",
        "drive.tumble.rate",
        "initial.spread",
    ];

    /// <summary>The layout of a point's result, or null if the results would be too large.</summary>
    public static ResultLayout? Of(Simulation first, PointReader reader)
    {
        bool pathsOnly = reader.Settings!.PathsOnly;
        bool hasRandomPoints = !first.Model.IsDeterministic || IsLaterPointRandom(first.Model.Particle, reader.Outline);
        if (!hasRandomPoints)
        {
            LikelySlips.InDeterministicEnsemble(reader.Outline.FirstSection, reader.Settings.Trajectories);
        }

        if (pathsOnly && hasRandomPoints && first.Trajectories > first.Keep && first.Observables.Count == 0)
        {
            string message =
                $"stores {first.Keep:N0} of the {first.Trajectories:N0} trajectories of a point and nothing of the rest. "
                + "Lower ensemble.trajectories.";
            reader.Outline.FirstPass.Add(new Diagnostic("output.pathsOnly", message, IsFault: false));
        }

        var layout = new ResultLayout(first, hasRandomPoints, pathsOnly);
        reader.FirstRequest?.CheckDataset(reader.Outline.FirstSection, layout);

        // Datasets that later versions add do not count, so that no job that once ran is refused.
        double points = reader.Sweep.PointCount;
        double bytes = sizeof(double) * (double)layout.QuantitiesOf(NumericsHistory.FirstVersion).Sum(quantity => quantity.Size);
        Diagnostic? excess = Excess("time.samples", "the results of one point", bytes, JobLimits.PointBytes)
            ?? Excess("sweep", $"the output of {points:N0} points", points * bytes, JobLimits.ResultBytes);
        if (excess is not null)
        {
            reader.Outline.FirstPass.Add(excess);
        }

        return excess is null ? layout : null;
    }

    /// <summary>A point that cannot be read with the first particle counts as random, since that layout suits any.</summary>
    private static bool IsLaterPointRandom(Particle particle, JobOutline outline) =>
        outline.Record.SlotsUnder(SourcesOfChance) is [_, ..] slots
        && outline
            .Sweep.NumbersAlong(slots)
            .Select(numbers => ModelReader.Read(new JobSection(outline.Root, outline.FirstPass.Another(numbers)))(particle))
            .Any(model => model is not { IsDeterministic: true });

    private static Diagnostic? Excess(string key, string what, double bytes, double limit) =>
        bytes > limit
            ? new Diagnostic(
                key,
                $"{what} would take {ByteSize.Format(bytes)}, and the limit is {ByteSize.Format(limit)}. {Remedy}"
            )
            : null;
}
