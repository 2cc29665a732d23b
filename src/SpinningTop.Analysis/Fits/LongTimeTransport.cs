using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Fits;

/// <summary>
/// The diffusion coefficient and the drift velocity over the second half of the run: the growth of the position's variance,
/// divided by twice the dimension, and of its mean. They are called long-time values only if the run is long.
/// </summary>
internal static class LongTimeTransport
{
    public const string Title = "long-time transport", ShortTitle = "transport, not yet long-time";

    /// <summary>Without theory, the first half of the run must last this many times the slowest rotational relaxation.</summary>
    private const double RelaxationTimes = 5;

    /// <summary>With theory, what is left of the start must be below this share of the error, or else negligible.</summary>
    private const double BiasInErrors = 1.0 / 3, NegligibleBias = 1e-3;

    private const double FalseAlarm = 1e-3;

    public static Finding Of(Model model, Jackknife<EnsembleMeans> ensemble, bool isFaithful)
    {
        int last = ensemble.Whole.Times.Length - 1, first = Math.Min(ensemble.Whole.IndexAt(ensemble.Whole.End / 2), last - 1);
        Measure[] measures =
        [
            ensemble.Measure("diffusion", Powers.Diffusivity, means => Slopes(means, first, last, model.Dimensions)[0]),
            .. Enumerable.Range(0, model.Dimensions).Select(axis => ensemble.Measure(
                Measure.ComponentName("drift", axis), Powers.Velocity, means => Slopes(means, first, last, model.Dimensions)[1 + axis])),
        ];
        var theory = new FreeParticleTheory(FreeEquivalent.Nearest(model));
        bool isFree = FreeEquivalent.Of(model) is not null;
        string? doubt = isFree && isFaithful
            ? KnownBias(theory, measures, ensemble.Whole.Times[first], ensemble.Whole.End)
            : Unsettled(model, theory, ensemble, first);
        Dictionary<string, double> exact = isFree ? Drift(default) : UncoupledDrift(model);
        if (isFree)
        {
            exact["diffusion"] = theory.LongTimeDiffusion();
        }

        var finding = new Finding(doubt is null ? Title : ShortTitle, measures) { Notes = doubt is null ? [] : [doubt] };
        return finding.WithExact(exact).FailedUnlessFinite();
    }

    /// <summary>The diffusion coefficient, then the three components of the drift.</summary>
    private static double[] Slopes(EnsembleMeans means, int from, int to, int dimensions)
    {
        double time = means.Times[to] - means.Times[from];
        Vec3 drift = (means.Displacement[to] - means.Displacement[from]) / time;
        return [(means.Variance(to) - means.Variance(from)) / (2 * dimensions * time), .. drift.ToArray()];
    }

    private static Dictionary<string, double> Drift(Vec3 velocity) =>
        Enumerable.Range(0, 3).ToDictionary(axis => Measure.ComponentName("drift", axis), axis => velocity[axis]);

    /// <summary>If the force exerts no torque, orientations become uniform, and the particle settles with its mean mobility.</summary>
    private static Dictionary<string, double> UncoupledDrift(Model model)
    {
        double[,] mobility = model.Mobility();
        bool isUncoupled = mobility.BlockNorm(3, 0) <= 1e-12 * Math.Sqrt(mobility.BlockNorm(0, 0) * mobility.BlockNorm(3, 3));
        return isUncoupled && model.Fields.Count == 0 && (model.Dimensions == 2 || model.External.Torque.IsZero)
            ? Drift((mobility[0, 0] + mobility[1, 1] + mobility[2, 2]) / model.Dimensions * model.External.Force)
            : [];
    }

    private static string? KnownBias(FreeParticleTheory theory, Measure[] measures, double from, double to)
    {
        (Vec3 MeanPosition, double Msd)[] exact = theory.Moments.At([0, from, to]);
        double Variance(int n) => exact[n].Msd - Math.Pow((exact[n].MeanPosition - exact[0].MeanPosition).Length, 2);
        double limit = theory.LongTimeDiffusion();
        double diffusion = (Variance(2) - Variance(1)) / (2 * (measures.Length - 1) * (to - from));
        Vec3 drift = (exact[2].MeanPosition - exact[1].MeanPosition) / (to - from);
        bool isLong = IsSmall(diffusion - limit, measures[0], limit)
            && measures.Skip(1)
                .Select((measure, axis) => IsSmall(drift[axis], measure, theory.Moments.MeanVelocity.Length)).All(small => small);
        return isLong ? null
            : $"The run is too short: over its second half theory still gives {diffusion:G4} for the diffusion and "
                + $"{drift.Length:G3} for the drift speed. "
                + $"Raise time.end to {NumberText.Plain(Math.Max(2 * to, 3 * RelaxationTimes / theory.SlowestRate), 3)} or more.";

        static bool IsSmall(double bias, Measure measure, double scale) =>
            Math.Abs(bias) <= Math.Max(BiasInErrors * measure.Error!.Value, NegligibleBias * scale);
    }

    private static string? Unsettled(Model model, FreeParticleTheory theory, Jackknife<EnsembleMeans> ensemble, int first)
    {
        double[] times = ensemble.Whole.Times;
        int last = times.Length - 1, middle = Math.Min(ensemble.Whole.IndexAt((times[first] + times[last]) / 2), last - 1);
        if (times[first] * theory.SlowestRate < RelaxationTimes)
        {
            return $"The run may be too short: rotational diffusion takes {1 / theory.SlowestRate:G3} to erase the start. "
                + $"Raise time.end to {NumberText.Plain(2.2 * RelaxationTimes / theory.SlowestRate, 3)} or more.";
        }

        if (middle <= first)
        {
            return "The second half of the run has too few samples to show that the values have settled. Raise time.samples.";
        }

        Jackknife<double[]> change = ensemble.Select(means =>
            Slopes(means, middle, last, model.Dimensions)
                .Zip(Slopes(means, first, middle, model.Dimensions), (late, early) => late - early).ToArray());
        double limit = Student.Limit(ensemble.DegreesOfFreedom, FalseAlarm / (1 + model.Dimensions));
        return Enumerable.Range(0, 1 + model.Dimensions).Any(i => Math.Abs(change.Significance(values => values[i])) > limit)
            ? "The values still change from the third quarter of the run to the fourth. Raise time.end; in a flow there may be no limit."
            : null;
    }
}
