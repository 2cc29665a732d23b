using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Statistics;

/// <summary>
/// When a trajectory first reaches a <see cref="Target"/>, from whichever side it starts. A path can touch the surface and
/// return within one step, and missing that costs a bias of order √h. So each trajectory carries its chance of having
/// survived, which every step lowers by the chance exp(−d₀ d₁ / D h) that a Brownian bridge between its ends touches a
/// plane. That leaves a bias of order h, and needs no random numbers. The trajectory itself goes on undisturbed.
/// </summary>
public sealed record FirstPassage : Observable, IWatch
{
    private const string Fraction = "first_passage_fraction",
        Mean = "first_passage_restricted_mean",
        Survival = "first_passage_survival";

    /// <summary>
    /// Places in the record. The last two numbers are the previous step's height and time.
    /// </summary>
    private const int Arrived = 0,
        TimeSurvived = 1,
        FirstSample = 2;

    private readonly Model model;
    private readonly Target target;
    private readonly double[,] diffusion;

    internal FirstPassage(Model model, Target target) =>
        (this.model, this.target, diffusion, StartsOnSurface) = (
            model,
            target,
            model.Diffusion(),
            target.StartingHeight(model) == 0
        );

    /// <summary>Whether the model starts on the surface itself, where there is nothing to measure.</summary>
    public bool StartsOnSurface { get; }

    public override bool WatchesEveryStep => true;

    internal Target Target => target;

    string IWatch.Structure => target.Structure;

    Index[] IWatch.Entries => [Arrived, TimeSurvived, ^2];

    public static FirstPassage ToPlane(Model model, Vec3 point, Vec3 unitNormal) =>
        new(model, new PlaneTarget(point, unitNormal));

    public static FirstPassage ToSphere(Model model, Vec3 center, double radius) => new(model, new SphereTarget(center, radius));

    public override IEnumerable<Quantity> Quantities(StandardDimensions axes) =>
        Evidence.Accompany(
            new(Fraction, "fraction that reached the target before the end", new())
            {
                IsProbability = true,
                CountsBothWays = true,
            },
            new(Mean, "mean first-passage time, counting the end for those that had not arrived", new(Time: 1))
            {
                Largest = axes.Time.Values[^1],
                CountsBothWays = true,
            },
            new(Survival, "fraction that has not yet reached the target", new(), axes.Time)
            {
                IsProbability = true,
                CountsBothWays = true,
            }
        );

    public override int RecordLength(Simulation simulation) => FirstSample + simulation.Time.Samples + 1 + 2;

    public override void AfterStep(Simulation simulation, double time, Vec3 position, Quat orientation, Span<double> record) =>
        SeeStep(simulation, Snapshot.Initial(model) with { Time = time, Pose = new(position, orientation) }, record);

    public override void AtSample(Simulation simulation, int sample, Vec3 position, Quat orientation, Span<double> record) =>
        record[FirstSample + sample] = 1 - record[Arrived];

    public override void Report(
        Simulation simulation,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> standardError,
        ResultLayout layout,
        double[] result
    )
    {
        var estimates = new Estimates(mean, standardError, layout, result);
        estimates.Fill(Fraction);
        estimates.Fill(Mean);
        estimates.Fill(Survival);
        Evidence.Fill(simulation, layout, result, Fraction);
        Evidence.Fill(simulation, layout, result, Mean);
        Evidence.Fill(simulation, layout, result, Survival);
    }

    public override string? Warning(ResultLayout layout, double[] result)
    {
        double step = layout.Slice(result, "step_taken")[0];
        List<string> warnings = [.. FewEvents(layout, result)];
        double end = layout.Dimensions.First(dimension => dimension.Name == "time").Values[^1];
        if (
            target is SphereTarget sphere
            && Math.Sqrt(2 * diffusion.BlockNorm(0, 0) * step) + (sphere.SpeedNear(model, end) * step) > sphere.Radius / 5
        )
        {
            warnings.Add(
                "one step moves the particle by over a fifth of the first-passage sphere's radius, which biases the times. "
                    + "Shorten time.step."
            );
        }

        if (layout.Slice(result, Fraction)[0] < 0.999)
        {
            warnings.Add(
                $"some trajectories had not reached the target by time.end (see {Fraction}), "
                    + $"so {Mean} is only a lower bound on the mean."
            );
        }

        return warnings.Count == 0 ? null : string.Join(" Also, ", warnings);
    }

    /// <summary>The survival always starts with few arrivals, so only the two numbers that sum up a run are judged.</summary>
    private static IEnumerable<string> FewEvents(ResultLayout layout, double[] result)
    {
        double Last(string dataset) => layout.Slice(result, dataset)[^1];
        double events = Last(Evidence.CountOf(Fraction)),
            times = Last(Evidence.CountOf(Mean));
        if (events < Evidence.FewestEvents && Last(Fraction) < 0.5)
        {
            yield return $"the effective count of arrivals is {events:0.#}, too few to measure {Fraction} or {Mean}. With 95% "
                + $"confidence the fraction is below {Last(Evidence.BoundOf(Fraction)):G3}. "
                + "Raise ensemble.trajectories or time.end.";
            yield break;
        }

        if (events < Evidence.FewestEvents && !IsLongOver(layout, result))
        {
            yield return $"the effective count of survivors is {events:0.#}, too few to measure how far {Fraction} is from 1. "
                + $"With 95% confidence it is within {Last(Evidence.BoundOf(Survival)):G3}.";
        }

        if (times < Evidence.FewestEvents)
        {
            yield return $"{Mean} rests on an effective count of {times:0.#}. With 95% confidence it is below "
                + $"{Last(Evidence.BoundOf(Mean)):G3}. Raise ensemble.trajectories.";
        }
    }

    /// <summary>
    /// Whether all had arrived by half time, and no few late ones dominate the mean. The tail then decays fast, so a
    /// survival that was below 1/n at half time is below about 1/n² at the end.
    /// </summary>
    private static bool IsLongOver(ResultLayout layout, double[] result)
    {
        IReadOnlyList<double> times = layout.Dimensions.First(dimension => dimension.Name == "time").Values;
        double count = layout.Slice(result, "trajectory_count")[0];
        double survivors = count * layout.Slice(result, Survival)[times.Count(time => time <= times[^1] / 2) - 1];
        return survivors < 0.1 && layout.Slice(result, Evidence.CountOf(Mean))[0] >= Math.Max(Evidence.FewestEvents, count / 10);
    }

    internal override int Order(Simulation simulation) => simulation.Model is { HasNoise: false, Tumbling: null } ? 2 : 1;

    internal override IWatch Watch(Model model) => this;

    internal override void AfterWatching(Simulation simulation, int sample, Span<double> record)
    {
        record[FirstSample + sample] = 1 - record[Arrived];
        if (double.IsNaN(record[Arrived]) && target is FormulaTarget { Gauge.Formula: var formula })
        {
            double time = simulation.Time.Times[sample];
            throw new UndefinedValueException(
                $"{formula.Key}: the formula \"{formula.Text}\" was not a number before t = {time:G6}.",
                time
            );
        }
    }

    internal override void SeeStep(Simulation simulation, in Snapshot snapshot, Span<double> record)
    {
        if (record[Arrived] == 1)
        {
            return;
        }

        (double before, double step) = (record[^2], snapshot.Time - record[^1]);
        (record[^2], record[^1]) = (target.Height(snapshot), snapshot.Time);
        if (step == 0)
        {
            record[Arrived] = record[^2] == 0 ? 1 : record[Arrived];
            return;
        }

        Real spread = new(model.HasNoise ? step * target.Diffusion(snapshot, diffusion) : 0);
        Real[] next = Bridge<Real>.Cross(
            [new(record[Arrived]), new(record[TimeSurvived])],
            new(before),
            new(record[^2]),
            spread,
            new(step),
            isSingle: false
        );
        (record[Arrived], record[TimeSurvived]) = (next[Arrived].Value, next[TimeSurvived].Value);
    }

    WatchStep IWatch.Bind(Coefficients coefficients)
    {
        Altimeter<Term> altimeter = target.Bind(coefficients);
        return (rows, start, end, equation, span) =>
        {
            (Term after, TwistTerm gradient) = altimeter(equation.StateOf(end, span.Last) with { Start = equation.Start });
            Term spread = span.Length * equation.Diffusion(gradient, equation.DragAt(start));

            // Without diffusion across the target the time of arrival is sharp, and keeps its digits.
            Term[] next =
                equation.Precision == Precision.Single && spread != default
                    ? Bridge<Term>.Cross(
                        rows,
                        equation.Rounded(rows[^1]),
                        equation.Rounded(after),
                        spread,
                        span.Length,
                        isSingle: true
                    )
                    : Bridge<Term>.Cross(rows, rows[^1], after, spread, span.Length, isSingle: false);
            return [.. next, after];
        };
    }
}
