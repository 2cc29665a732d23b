using SpinningTop.Kernels.Results;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.StepCheck;

/// <summary>The bias that its step gives a point, in the entry where it stands out most from the noise of its estimate.</summary>
/// <param name="Size">In standard errors, or relative to the motion's size. Infinite if the control run diverged.</param>
/// <param name="Error">The standard error of the size.</param>
/// <param name="Advice">A step that would do; the step taken, if that does.</param>
/// <param name="IsRelative">Nothing is random, so there are no standard errors.</param>
internal sealed record StepBias(double Size, double Error, string Dataset, double Advice, double Step, bool IsRelative)
{
    public const string Name = "step_bias";

    /// <summary>A warning needs a bias that is surely above this share of a standard error.</summary>
    public const double Negligible = 0.25;

    /// <summary>
    /// "Surely" means by this many of the estimate's own errors at least, and by more in a job with many numbers.
    /// </summary>
    public const double LeastSignificance = 4;

    private const string ErrorName = $"{Name}_sem",
        DatasetName = $"{Name}_dataset",
        AdviceName = $"{Name}_advice";

    /// <summary>The size over what is tolerated, by which points at T = 0 and above it can be ranked together.</summary>
    public double Excess => IsRelative ? Size / Tolerance.WithoutNoise : Size;

    /// <summary>The size with its unit, as in "3.1 standard errors".</summary>
    public string Amount => IsRelative ? Tolerance.AsShare(Size) : Tolerance.InErrors(Size);

    public static IEnumerable<Quantity> Quantities(IReadOnlyList<string> checkedDatasets)
    {
        string legend = string.Join(", ", checkedDatasets.Select((name, index) => $"{index} {name}"));
        Quantity size = new(Name, "largest bias from the step, in standard errors, or relative if nothing is random", new());
        Quantity[] quantities =
        [
            size,
            size.StandardError(),
            new(DatasetName, $"dataset with the largest bias from the step: {legend}", new()),
            new(AdviceName, "step whose bias would be negligible", new(Time: 1)),
        ];
        return quantities.Select(quantity => quantity with { Since = 2 });
    }

    /// <summary>Null if the point was not checked.</summary>
    /// <param name="read">Gives a scalar dataset of the point.</param>
    public static StepBias? Read(ResultLayout layout, Func<string, double> read) =>
        !layout.Has(Name) || double.IsNaN(read(Name))
            ? null
            : new(
                read(Name),
                read(ErrorName),
                layout.CheckedDatasets[(int)read(DatasetName)],
                read(AdviceName),
                Step: read("step_taken"),
                IsRelative: read("trajectory_count") == 1
            );

    public static void Write(StepBias? bias, ResultLayout layout, double[] result)
    {
        layout.Slice(result, Name)[0] = bias?.Size ?? double.NaN;
        layout.Slice(result, ErrorName)[0] = bias?.Error ?? double.NaN;
        layout.Slice(result, DatasetName)[0] = bias is null ? double.NaN : layout.CheckedDatasets.IndexOf(bias.Dataset);
        layout.Slice(result, AdviceName)[0] = bias?.Advice ?? double.NaN;
    }

    /// <summary>
    /// Whether the bias exceeds what is tolerated, and by more than chance explains among all the numbers of the job.
    /// </summary>
    /// <param name="point">It is asked for only if the bias is large.</param>
    public bool IsPlain(Func<Simulation> point, long points)
    {
        if (Excess <= 1 || Error == 0)
        {
            return Excess > 1;
        }

        Simulation simulation = point();
        ControlRun run = ControlRun.Of(simulation)!;
        double entries = new ResultLayout(run.Simulation, hasRandomPoints: false).EstimateCount;
        double significance = (Size - Negligible) / Error;
        return significance > LeastSignificance && Tolerance.IsBeyondChance(significance, run.Trajectories, entries * points);
    }

    /// <summary>The same bias, beside standard errors that are so many times smaller.</summary>
    /// <param name="order">The power of the step with which it falls.</param>
    public StepBias WithSmallerErrors(double factor, int order)
    {
        bool isPlain = factor * (Size - (LeastSignificance * Error)) > Negligible && double.IsFinite(Size);
        double shorter = isPlain ? Step * PortableMath.Exp(-PortableMath.Log(factor * Size / Negligible) / order) : Step;
        return this with { Size = factor * Size, Error = factor * Error, Advice = Math.Min(Advice, shorter) };
    }

    /// <param name="layout">It may have only the paths, and not the dataset that was compared.</param>
    public string Warning(ResultLayout layout)
    {
        string remedy = $"Set time.step to {AdviceText(Advice)} or less; it was {Step:g2}.";
        return double.IsInfinity(Size)
            ? $"the step's bias is unknown, because the run that checks it with a longer step diverged. {remedy}"
            : $"the step biases {(layout.Has(Dataset) ? Dataset : "the paths")} by about {Amount} (see {Name}). {remedy}";
    }

    /// <summary>Two digits, never rounded up.</summary>
    public static string AdviceText(double step) => $"{0.95 * step:g2}";
}
