using SpinningTop.Analysis.LongTime;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Fits;

/// <summary>
/// The diffusion coefficients and the drift velocity over the second half of the run: half the growth of the position's
/// variance, and the growth of its mean. They are called long-time values only if the run is long.
/// </summary>
internal static class LongTimeTransport
{
    public const string Title = "long-time transport";
    public const string ShortTitle = "transport, not yet long-time",
        NeverTitle = "transport, never long-time";

    /// <summary>With theory, what is left of the start must be below this share of the error, or else negligible.</summary>
    private const double BiasInErrors = 1.0 / 3,
        NegligibleBias = 1e-3;

    /// <summary>The advised run, over what its first half must outlast.</summary>
    private const double Advice = 2.2;

    private const string AssumedErrors =
        "This point has no position_covariance_sem, so the errors of the diffusion along the "
        + "axes assume a Gaussian cloud, or an exponential one across a wall. Run it again to measure them.";

    private const string ByData =
        "The job does not tell how slow this motion may be, so this rests on the data: they are steady from an eighth of the run "
        + "on. What takes far longer than the run, such as a rare escape or the way to a distant wall, would go unseen.";

    private const string OverTime = "The formulas depend on the time, so the values are means over the second half of the run.";

    /// <param name="dataset">The point's part of each of <see cref="LateWindow.Datasets"/>.</param>
    public static Finding Of(Model model, Jackknife<EnsembleMeans> ensemble, Func<string, double[]?> dataset, bool isFaithful)
    {
        var window = new LateWindow(model, ensemble, dataset);
        var theory = FreeParticleTheory.Near(model);
        var bulk = new BulkMotion(model, theory, Slowdown.Of(model, window));
        double margin = Student.Margin(ensemble.DegreesOfFreedom);
        Measure Measured(string name, UnitPowers units, Estimate estimate) =>
            new(name, units, estimate.Value) { Error = estimate.Error, Margin = estimate.Error * margin };
        IEnumerable<Measure> Components(string name, UnitPowers units, Func<Vec3, (int, double)[], Estimate> along) =>
            Enumerable
                .Range(0, model.Dimensions)
                .Select(axis => Measured(Measure.ComponentName(name, axis), units, along(Vec3.Unit(axis), window.Slope)));

        Measure[] measures =
        [
            Measured("diffusion", Powers.Diffusivity, window.MeanDiffusion(window.Slope)),
            .. Components("diffusion", Powers.Diffusivity, window.Diffusion),
            .. Components("drift", Powers.Velocity, window.Drift),
        ];
        Model? free = theory is null ? null : FreeEquivalent.Of(model);
        bool mixes = TumbleMoments.Mixes(model),
            byTheory = free is not null && isFaithful && mixes;
        (string title, string? doubt) = byTheory ? ByTheory(free!, theory!, measures, window) : ByRelaxations(bulk, window);
        Dictionary<string, double> exact = free is null
            ? UncoupledDrift(bulk)
            : measures
                .Where(measure => mixes || IsDrift(measure) || measure == measures[0])
                .ToDictionary(measure => measure.Name, measure => IsDrift(measure) ? 0 : theory!.LongTimeDiffusion());
        string? basis =
            title != Title || byTheory || bulk.IsForeseeable ? null
            : bulk.DependsOnTime ? $"{ByData} {OverTime}"
            : ByData;
        string?[] notes = [doubt, basis, window.HasVarianceErrors ? null : AssumedErrors];
        return new Finding(title, measures) { Notes = [.. notes.OfType<string>()] }
            .WithExact(exact)
            .FailedUnlessFinite();
    }

    public static bool IsLong(Finding? transport) => transport is { Title: Title, Failure: null };

    private static bool IsDrift(Measure measure) => measure.Units == Powers.Velocity;

    /// <summary>If the force exerts no torque, all orientations mix, and the particle settles with its mean mobility.</summary>
    private static Dictionary<string, double> UncoupledDrift(BulkMotion bulk) =>
        bulk.IsSteered || bulk.Model.Fields.Count > 0
            ? []
            : Enumerable
                .Range(0, 3)
                .ToDictionary(axis => Measure.ComponentName("drift", axis), axis => bulk.Mobility * bulk.Force[axis]);

    private static (string Title, string? Doubt) ByTheory(
        Model free,
        FreeParticleTheory theory,
        Measure[] measures,
        LateWindow window
    )
    {
        (double from, double to, double limit) = (window.Start, window.End, theory.LongTimeDiffusion());
        var covariance = new FreeCovariance(free);
        double[] diffusion =
        [
            .. covariance.VariancesAt(to).Zip(covariance.VariancesAt(from), (b, a) => (b - a) / (2 * (to - from))),
        ];
        (Vec3 MeanPosition, double Msd)[] exact = theory.Moments.At([0, from, to]);
        Vec3 drift = (exact[2].MeanPosition - exact[1].MeanPosition) / (to - from);

        // The mean over the axes is measured from each trajectory's own start, so no equilibration shortens its transient.
        double Variance(int n) => exact[n].Msd - Math.Pow((exact[n].MeanPosition - exact[0].MeanPosition).Length, 2);
        double mean = (Variance(2) - Variance(1)) / (2 * free.Dimensions * (to - from));
        double[] biases = [mean - limit, .. diffusion.Select(value => value - limit), .. drift.ToArray()];
        bool IsSmall(Measure measure, double bias) =>
            Math.Abs(bias) <= BiasInErrors * measure.Error
            || Math.Abs(bias) <= NegligibleBias * (IsDrift(measure) ? theory.Moments.MeanVelocity.Length : limit);

        double advised = Math.Max(2 * to, 3 * window.RelaxationTimes / theory.SlowestRate);
        return measures.Zip(biases, IsSmall).All(small => small)
            ? (Title, null)
            : (
                ShortTitle,
                $"The run is too short: over its second half theory still gives {string.Join(", ", diffusion.Select(Rounded))} "
                    + $"for the diffusion along the axes and {Rounded(drift.Length)} for the drift speed. "
                    + $"Raise time.end to {Rounded(advised)} or more."
            );
    }

    private static (string Title, string? Doubt) ByRelaxations(BulkMotion bulk, LateWindow window)
    {
        Relaxation[] walls = [.. new WallRelaxation(bulk, window).All()];
        IEnumerable<Vec3> walled = walls.SelectMany(wall => wall.Held);
        Relaxation[] all = [bulk.Turning(window.RelaxationTimes), .. walls, .. TrapAndFlow.All(bulk, window, walled)];
        if (!bulk.IsForeseeable)
        {
            // A formula may hold what nothing else does, and without thermal noise these estimates can fail.
            all = [.. all.Where(relaxation => double.IsFinite(relaxation.Duration))];
        }

        Relaxation slowest = all.MaxBy(relaxation => relaxation.Duration)!;
        if (double.IsInfinity(slowest.Duration))
        {
            return (NeverTitle, $"The motion never becomes diffusive: {slowest.Cause}. The values hold for this run alone.");
        }

        string? doubt =
            slowest.Duration > window.Start
                ? $"The run is too short: {slowest.Cause} needs a time of about {Rounded(slowest.Duration)} to erase the start, "
                    + $"and must be over by half time. Raise time.end to {Rounded(Advice * slowest.Duration)} or more."
                : Plateau.Doubt(bulk, window, [.. all.SelectMany(relaxation => relaxation.Held).Distinct()]);
        return (doubt is null ? Title : ShortTitle, doubt);
    }

    private static string Rounded(double value) => NumberText.Plain(value, 3);
}
