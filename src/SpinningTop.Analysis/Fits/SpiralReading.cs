using SpinningTop.Kernels.Results;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Fits;

/// <summary>Reads the paper's parameters off a fitted spiral, and by the same rules off the exact one.</summary>
internal sealed class SpiralReading
{
    public const string Height = "h_max";

    /// <summary>H_max is a velocity over γ₂, so it has no useful error bar unless γ₂ is this many errors above 0.</summary>
    private const double ResolvedDecay = 5;

    /// <summary>A series stops after this many decay times, or sooner where it meets the noise.</summary>
    private const double DecayTimes = 8;

    private const int SeriesLength = 101;

    private readonly Model model;
    private readonly Jackknife<FittedSpiral> fit;
    private readonly Spiral? exact;
    private readonly bool winds,
        rises,
        levelsOff;

    /// <summary>Settles the sign of the axis once for all the spirals that are compared.</summary>
    private readonly Vec3 forwards;

    /// <summary>The direction whose azimuth is the paper's φ₀.</summary>
    private readonly Vec3 figureAxis;

    public SpiralReading(Model model, Jackknife<FittedSpiral> fit, FreeRates free, Spiral? exact)
    {
        (this.model, this.fit, this.exact) = (model, fit, exact);
        (winds, rises) = (free.HasFlag(FreeRates.Winding), free.HasFlag(FreeRates.Rise));
        levelsOff = rises && fit.Significance(trial => trial.Spiral.Gamma2) > ResolvedDecay;
        forwards = rises ? Best.C : Best.Normal;
        Quat start = model.InitialOrientation ?? Quat.Identity;
        bool isUpright = model.Dimensions == 2 || Math.Abs(start.Rotate(Vec3.UnitZ).Dot(Axis(Best))) > 0.95;
        figureAxis = start.Rotate(isUpright ? Vec3.UnitX : Vec3.UnitZ);
    }

    private Spiral Best => fit.Whole.Spiral;

    public IEnumerable<Measure> Measures()
    {
        if (winds)
        {
            yield return Read("alpha1", Powers.Length, spiral => spiral.Alpha.Dot(Reference(spiral)));
            yield return Read("alpha2", Powers.Length, spiral => spiral.Alpha.Dot(Axis(spiral).Cross(Reference(spiral))));
            yield return Read("radius", Powers.Length, spiral => spiral.Alpha.Length);
            yield return Read("omega", Powers.Rate, spiral => spiral.Omega * spiral.Normal.Dot(Axis(spiral)));
            yield return Read("gamma1", Powers.Rate, spiral => spiral.Gamma1);
        }

        if (rises)
        {
            yield return Read("gamma2", Powers.Rate, spiral => spiral.Gamma2);
            yield return Best.Epsilon != 0
                ? Read("epsilon", Powers.Rate, spiral => spiral.Epsilon)
                : new Measure("epsilon", Powers.Rate, 0) { Exact = exact?.Epsilon };
        }

        if (levelsOff)
        {
            yield return Read(Height, Powers.Length, spiral => spiral.C.Dot(Axis(spiral)) / spiral.Gamma2);
        }

        if (winds && rises)
        {
            yield return Read("pitch", Powers.Length, spiral => Pitch(spiral, 0));
        }

        for (int axis = 0; axis < 3 && model.Dimensions == 3; axis++)
        {
            yield return Read(Measure.ComponentName("axis", axis), Powers.None, spiral => Measure.Component(Axis(spiral), axis));
        }
    }

    public IEnumerable<string> Notes()
    {
        if (!winds)
        {
            yield return "No winding stands out from the noise, so only the advance along the axis is fitted.";
        }

        if (!rises && model.Dimensions == 3)
        {
            yield return "No advance along the axis stands out from the noise, so gamma2 and h_max are not given.";
        }

        if (rises && !levelsOff)
        {
            yield return "The advance does not level off measurably, so h_max is not given; "
                + "raise time.end or ensemble.trajectories.";
        }

        if (levelsOff && Best.Gamma2 * fit.Whole.Means.End < 2)
        {
            yield return $"h_max is extrapolated: the run lasts only {Best.Gamma2 * fit.Whole.Means.End:G2} times 1/gamma2.";
        }

        if (Best.Epsilon != 0)
        {
            yield return "The data reject epsilon = 0, so epsilon is fitted too.";
        }
    }

    public SpiralCurves Curves()
    {
        EnsembleMeans means = fit.Whole.Means;
        double radiusEnd = Math.Min(means.End, DecayTimes / Math.Abs(Best.Gamma1));
        double pitchEnd = Math.Min(means.End - Best.Period, DecayTimes / Math.Abs(Best.Gamma2));
        return new SpiralCurves(
            [.. means.Times.Select(time => model.InitialPosition + Best.At(time))],
            winds
                ? Tabulate(radiusEnd, MeasuredRadius, (spiral, time) => spiral.Alpha.Length * Math.Exp(-spiral.Gamma1 * time))
                : null,
            winds && rises ? Tabulate(pitchEnd, MeasuredPitch, Pitch) : null
        );
    }

    private static double MeasuredRadius(FittedSpiral trial, int n) =>
        (trial.Means.Displacement[n] - trial.Spiral.Centre(trial.Means.Times[n])).Cross(trial.Spiral.Normal).Length;

    private double MeasuredPitch(FittedSpiral trial, int n)
    {
        // One turn later is no sample. The height is smooth, so a chord finds it, and on a log grid the fit supplies the bend.
        (double[] times, Vec3[] path) = (trial.Means.Times, trial.Means.Displacement);
        double later = times[n] + trial.Spiral.Period;
        int next = Math.Max(1, trial.Means.IndexAt(later));
        double share = (later - times[next - 1]) / (times[next] - times[next - 1]);
        Vec3 Residual(int sample) => path[sample] - trial.Spiral.At(times[sample]);
        Vec3 reached = trial.Spiral.At(later) + ((1 - share) * Residual(next - 1)) + (share * Residual(next));
        return (reached - path[n]).Dot(Axis(trial.Spiral));
    }

    private double Pitch(Spiral spiral, double time) =>
        (spiral.Centre(time + spiral.Period) - spiral.Centre(time)).Dot(Axis(spiral));

    private Vec3 Axis(Spiral spiral) =>
        !winds ? spiral.C.Normalized()
        : spiral.Normal.Dot(forwards) < 0 ? -spiral.Normal
        : spiral.Normal;

    private Vec3 Reference(Spiral spiral) => (figureAxis - (figureAxis.Dot(spiral.Normal) * spiral.Normal)).Normalized();

    private Measure Read(string name, UnitPowers units, Func<Spiral, double> parameter) =>
        fit.Measure(name, units, trial => parameter(trial.Spiral)) with
        {
            Exact = exact is not null && double.IsFinite(parameter(exact)) ? parameter(exact) : null,
        };

    private Series? Tabulate(double until, Func<FittedSpiral, int, double> measured, Func<Spiral, double, double> formula)
    {
        double[] times = fit.Whole.Means.Times;
        (int Sample, double Error)[] rows =
        [
            .. fit
                .Whole.Means.Spread(SeriesLength, until)
                .Select(n => (Sample: n, Error: fit.Error(trial => measured(trial, n))))
                .TakeWhile(row => times[row.Sample] <= until && formula(Best, times[row.Sample]) > 3 * row.Error),
        ];
        double[] Column(Spiral spiral) => [.. rows.Select(row => formula(spiral, times[row.Sample]))];
        double[]? theory = exact is null ? null : Column(exact);
        return rows.Length < 2
            ? null
            : new Series(
                [.. rows.Select(row => times[row.Sample])],
                [.. rows.Select(row => measured(fit.Whole, row.Sample))],
                [.. rows.Select(row => row.Error)],
                Column(Best),
                theory is not null && theory.All(double.IsFinite) ? theory : null
            );
    }
}
