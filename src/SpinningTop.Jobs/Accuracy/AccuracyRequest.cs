using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Reading;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;

namespace SpinningTop.Jobs.Accuracy;

/// <summary>The section "accuracy" at one point.</summary>
/// <param name="Of">The dataset.</param>
/// <param name="Relative">The standard error to reach, over the value; 0 if it is not given.</param>
/// <param name="Absolute">The standard error to reach; 0 if it is not given.</param>
/// <param name="MaxSteps">The most steps of all the point's trajectories and pilots.</param>
/// <param name="StepBound">time.step, which the chosen step may not exceed.</param>
internal sealed record AccuracyRequest(string Of, double Relative, double Absolute, double MaxSteps, double? StepBound)
{
    public const string Key = "accuracy";

    /// <summary>These fill all 16 batches, so that points with different ensembles share one layout.</summary>
    public const long FewestTrajectories = 256;

    private const double UsualMaxSteps = 1e11;

    /// <summary>Null if the job asks for no accuracy.</summary>
    public static AccuracyRequest? Read(JobSection job, double? stepBound)
    {
        if (job.OptionalSection(Key) is not { } section)
        {
            return null;
        }

        string of = section.Text("of");
        double? relative = section.OptionalNumber("relative", Bound.Positive);
        double? absolute = section.OptionalNumber("absolute", Bound.Positive, NumberUnit.Mixed);
        double maxSteps = section.Number("maxSteps", UsualMaxSteps, Bound.Positive);
        if (relative is null && absolute is null)
        {
            section.Fault("", "needs relative or absolute: the standard error to reach, as in \"relative\": 0.01.");
        }

        if (relative >= 1)
        {
            section.Fault("relative", $"is a fraction of the value and must be below 1, but is {relative}. Write 0.01 for 1%.");
        }

        if (maxSteps > JobLimits.Steps)
        {
            section.Fault("maxSteps", $"must be at most {JobLimits.Steps:g3}, but is {maxSteps:g3}.");
        }

        return new(of, relative ?? 0, absolute ?? 0, maxSteps, stepBound);
    }

    /// <summary>The standard error to reach for a value.</summary>
    public double Tolerance(double value) => Math.Max(Absolute, Relative * Math.Abs(value));

    /// <summary>The point as it is checked before the pilots: the least ensemble, and a step that is surely safe.</summary>
    public Simulation Unplanned(Simulation point) =>
        point with
        {
            Trajectories = Math.Max(FewestTrajectories, Math.Max(point.Trajectories, point.Keep)),
            RequestedStep = StepBound < point.AutomaticStep() ? StepBound : null,
        };

    /// <summary>The longest step that may be chosen: within time.step, and short of the warning about a coarse one.</summary>
    public double LongestStep(Simulation point)
    {
        const double Slack = 1 - 1e-9;
        double step = Math.Min(StepBound ?? point.Time.End, Slack * point.Scheme.LongStepTimesRate / point.Rate());
        step = point.Time.LongestStep(step);
        while (step > point.AutomaticStep() && !point.Scheme.CanStep(point.Model, step))
        {
            step = point.Time.LongestStep(step / 2);
        }

        return step;
    }

    /// <summary>The fault of a maxSteps that allows no run of a sound point at all, or null.</summary>
    public Diagnostic? TooFewSteps(Simulation point) =>
        (point with { RequestedStep = LongestStep(point) }).TotalSteps() is var least && least > MaxSteps
            ? new Diagnostic(
                $"{Key}.maxSteps",
                $"is {MaxSteps:g3}, but the least ensemble, of {point.Tree.Trajectories:N0}, "
                    + $"takes {least:g3} steps at the longest step allowed. Raise it, or lower time.end or time.samples."
            )
            : null;

    /// <summary>Refuses a name that is not that of a dataset with a standard error.</summary>
    public void CheckDataset(JobSection job, ResultLayout layout)
    {
        JobSection section = job.Section(Key);
        string[] names = [.. layout.Quantities.Select(quantity => quantity.Name).Where(name => layout.Has($"{name}_sem"))];
        if (section.KindOf("of") is NodeKind.Text or NodeKind.Number && !names.Contains(Of))
        {
            string hint = Spelling.Nearest(Of, names) is { } nearest ? $" Did you mean {nearest}?" : "";
            string choice = names.Length > 0 ? $"Give {Spelling.List(names)}." : "With output.pathsOnly this job has none.";
            section.Fault("of", $"\"{Spelling.Excerpt(Of)}\" is no dataset with a standard error. {choice}{hint}");
        }
    }

    /// <summary>The dataset's entries in a result, at the last time if it has times.</summary>
    public (double[] Values, double[] Errors) Entries(ResultLayout layout, double[] result)
    {
        Quantity quantity = layout.Quantities.First(quantity => quantity.Name == Of);
        int count = (int)quantity.Size / (quantity.Dimensions is [{ Name: "time" } time, ..] ? time.Length : 1);
        return (layout.Slice(result, Of)[^count..].ToArray(), layout.Slice(result, $"{Of}_sem")[^count..].ToArray());
    }

    /// <summary>How far a finished point got, if it has not reached the request; otherwise null.</summary>
    public string? Miss(ResultLayout layout, double[] result, PointPlan plan)
    {
        (double[] values, double[] errors) = Entries(layout, result);
        (double value, double error) = values.Zip(errors).MaxBy(entry => Math.Abs(entry.First));
        string reached = $"{Of} reached {value:g6} ± {error:g3}";
        string goal = $"the requested standard error of {Tolerance(value):g3}";
        bool isShort = plan.Shortfall != Shortfall.None;
        return error > Tolerance(value)
                ? $"{reached}, and not {goal}. "
                    + (isShort ? Remedy(plan) : "The pilots underestimated its scatter; ask for less.")
            : isShort && (plan.Bias > Tolerance(value) / 2 || Tolerance(value) == 0)
                ? $"{reached} with a bias of up to {plan.Bias:g2}, which need not be within half of {goal}. {Remedy(plan)}"
            : null;
    }

    /// <summary>What the pilots foresee for a point that will not reach the request; otherwise null.</summary>
    public Diagnostic? Forecast(PointPlan plan)
    {
        string expected = $"Expect about {plan.Value:g3} ± {plan.Error:g2}, with a bias of up to {plan.Bias:g2}.";
        string? message = plan.Shortfall switch
        {
            Shortfall.TooFewSteps => $"{Of} may not reach the request within {MaxSteps:g3} steps. {expected}",
            Shortfall.NearZero => $"the pilots cannot tell {Of} from 0, so no relative error is within reach. {expected}",
            Shortfall.Unsettled => $"{Of} does not settle as the step shrinks. {expected}",
            Shortfall.NoValue => $"the pilots give no finite {Of}, so the least ensemble runs at the automatic step.",
            _ => null,
        };
        return message is null ? null : new Diagnostic(Key, $"{message} {Remedy(plan)}", IsFault: false);
    }

    private static string Remedy(PointPlan plan) =>
        plan.Shortfall switch
        {
            Shortfall.TooFewSteps => "Raise accuracy.maxSteps, or ask for less.",
            Shortfall.NearZero => "Give accuracy.absolute, or for a rare event raise accuracy.maxSteps.",
            Shortfall.Unsettled => "The motion may be chaotic, or the request below rounding: give a larger accuracy.absolute.",
            _ => "Check the forces, the fields and statistics.burnIn.",
        };
}
