using SpinningTop.Analysis.Reports.Figures;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports;

/// <summary>The bias that a run measured for a point, as the page shows a fit. A warning is its failure.</summary>
internal static class StepFinding
{
    public const string Group = "step";

    private const string Title = "bias of the step";

    public static Finding Of(ResultFile file, long point)
    {
        if (StepBias.Read(file.Job.Layout, dataset => file.Read(dataset, point)[0]) is not StepBias bias)
        {
            return new Finding(Title, []) { Notes = ["It was not measured for this point, and the errors do not include it."] };
        }

        string name = bias.IsRelative ? "relative bias" : "bias in standard errors";
        Measure size = new(name, Powers.None, bias.Size) { Error = bias.Error };
        bool isWarnedOf = bias.IsPlain(() => file.Job.Point(point), file.Job.PointCount);
        string warning = bias.Warning(file.Job.Layout);
        return new Finding(Title, size.IsFinite ? [size] : [])
        {
            Failure = isWarnedOf ? $"{char.ToUpperInvariant(warning[0])}{warning[1..]}" : null,
            Notes = isWarnedOf
                ? []
                : [$"This is the largest estimate, found in the {Wording.Of(bias.Dataset)}. The run did not warn of it."],
        };
    }
}
