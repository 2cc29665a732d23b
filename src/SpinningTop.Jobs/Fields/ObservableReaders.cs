using SpinningTop.Jobs.Reading;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Fields;

/// <summary>Reads what one point measures besides its moments. Every point of a job gets the same datasets.</summary>
internal static class ObservableReaders
{
    /// <summary>What the formula of a statistic may depend on.</summary>
    public const Dependence Visible = JobSection.AnyState | Dependence.Start;

    /// <summary>
    /// Each of the 256 trajectories in hand has its own survival curve and its own curves of the observables, so this allows
    /// 40 MB a thread for either.
    /// </summary>
    private const int MostSamples = 20_000;

    private const int MostObservables = 200;

    /// <param name="job">The whole job.</param>
    /// <param name="model">The point with its fields, or null if it has faults.</param>
    /// <param name="time">The samples, or null if they have faults.</param>
    public static IReadOnlyList<Observable> Read(JobSection job, Model? model, TimeGrid? time)
    {
        List<Observable> observables = [];
        Model? walled = model?.Fields.Any(field => field is IWall) == true ? model : null;
        if (job.OptionalSection("statistics") is { } statistics)
        {
            AveragingWindow window = ReadWindow(statistics, time);
            var names = new StatisticNames(job.Record is null || model is null || time is null ? null : new(model, time));
            observables.AddRange(new HistogramReader(window, time, walled, names).Read(statistics));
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

            observables.AddRange(ReadFormulas(statistics, window, time, names));
        }

        if (model is not null && job.OptionalSection("external")?.Length("walls") > 0)
        {
            observables.Add(new WallCrossing(model));
        }

        if (model?.NoSlipWall is { } noSlip)
        {
            observables.Add(new WallNearness(noSlip));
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
        passage.OneOf(required: true, "plane", "sphere", "formula");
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

        if (passage.Has("formula"))
        {
            Formula formula = passage.Formula("formula", Visible);
            if (!passage.HasFaults && !HasSlope(formula.Expression))
            {
                passage.Fault(
                    "formula",
                    "must pass through 0 as the particle arrives, but is constant or only jumps. Write x - 5 instead of x > 5."
                );
            }

            observable =
                passage.HasFaults || model is null ? null : new(model, new FormulaTarget(new(formula, passage.Dimensions)));
        }

        if (observable is { StartsOnSurface: true })
        {
            passage.Fault("", "the particle starts on the target. Move the target or initial.position.");
        }

        if (time?.Samples > MostSamples)
        {
            passage.Fault(
                "",
                $"allows at most {MostSamples:N0} time.samples. Take fewer: every step is watched, however few there are."
            );
        }

        return observable;
    }

    /// <summary>False if variables reach the value only through jumps. Nothing then tells how near the target is.</summary>
    private static bool HasSlope(Expression expression)
    {
        ReadOnlySpan<Instruction> steps = expression.Instructions;
        var slopes = new bool[steps.Length];
        for (int n = 0; n < steps.Length; n++)
        {
            Instruction step = steps[n];
            slopes[n] = step.Operation switch
            {
                Operation.Variable => true,
                Operation.Sign or Operation.Floor or Operation.Round => false,
                Operation.Less or Operation.AtMost or Operation.Equal or Operation.Unequal => false,
                Operation.If => slopes[step.B] || slopes[step.C],
                _ => (step.Operands > 0 && slopes[step.A]) || (step.Operands > 1 && slopes[step.B]),
            };
        }

        return slopes[^1];
    }

    private static List<Observable> ReadFormulas(
        JobSection statistics,
        AveragingWindow window,
        TimeGrid? time,
        StatisticNames names
    )
    {
        IReadOnlyList<JobSection> sections = statistics.Sections("observables");
        if (sections.Count > MostObservables)
        {
            statistics.Fault("observables", $"may hold at most {MostObservables} observables, but holds {sections.Count}.");
        }
        else if ((long)sections.Count * time?.Samples > MostSamples)
        {
            statistics.Fault(
                "observables",
                $"their number times time.samples may be at most {MostSamples:N0}, so take {MostSamples / sections.Count:N0} "
                    + "samples or fewer. The time averages do not depend on the samples."
            );
        }

        List<Observable> observables = [];
        foreach (JobSection section in sections)
        {
            string name = StatisticNames.Read(section, null, "sem");
            var gauge = new Gauge(section.Formula("formula", Visible), section.Dimensions);
            Observable[] both = [new FormulaSeries(name, gauge), new FormulaAverage(name, gauge, window)];
            observables.AddRange(!section.HasFaults && names.Claim(section, both) ? both : []);
        }

        return observables;
    }
}
