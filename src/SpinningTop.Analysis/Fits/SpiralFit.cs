using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Fits;

/// <summary>A spiral with the data that it was fitted to.</summary>
internal sealed record FittedSpiral(Spiral Spiral, EnsembleMeans Means);

/// <summary>Fits the mean path of a point, frees only the rates that the data can fix, and judges the result.</summary>
internal static class SpiralFit
{
    /// <summary>A term counts once its vectors are this many times longer than their error.</summary>
    private const double Resolved = 4;

    /// <summary>The chance that noise alone frees ε, and that it alone is taken for a misfit.</summary>
    private const double FalseAlarm = 1e-4;

    /// <summary>
    /// The chance that noise frees ε where no theory says that it is 0, since wrongly holding it there biases H_max.
    /// </summary>
    private const double OpenQuestion = 0.05;

    /// <summary>
    /// A free particle's fit fails if it misses the data significantly, and by more than this share of the path's size.
    /// </summary>
    private const double LargestMisfit = 0.03;

    private const int Checkpoints = 33,
        FewestIntervals = 8;

    public static string Title(Model model) => model.Dimensions == 2 ? "logarithmic spiral" : "concho-spiral";

    public static (Finding Finding, SpiralCurves? Curves) Of(Model model, Jackknife<EnsembleMeans> ensemble, bool isFaithful)
    {
        // Theory gives the first guess, and the data move it.
        if (FreeParticleTheory.Near(model) is not { } theory)
        {
            return Failed("neither rotational noise nor tumbles at a constant rate damp the mean path, so it is no spiral");
        }

        Spiral guess = theory.Spiral();
        if (Objection(model, guess, ensemble.Whole) is string objection)
        {
            return Failed(objection);
        }

        FreeRates free = ResolvedRates(guess, ensemble);
        if (free == FreeRates.None)
        {
            return Failed(
                "the mean path does not stand out from the noise; if the particle is driven, raise ensemble.trajectories"
            );
        }

        if (Fit(ensemble, guess, free) is not Jackknife<FittedSpiral> fit)
        {
            return Failed("the fit does not converge; more trajectories or a longer run may help");
        }

        bool IsResolved(Func<Spiral, double> rate) => Math.Abs(fit.Significance(trial => rate(trial.Spiral))) > Resolved;
        if (model.Formulas.Any() && free.HasFlag(FreeRates.Winding) && !IsResolved(s => s.Omega) && !IsResolved(s => s.Gamma1))
        {
            return Failed("the mean path neither turns nor slows down measurably, so it is no spiral");
        }

        bool isFree = FreeEquivalent.Of(model) is not null,
            isExactForm = isFree && isFaithful && theory.IsSpiral;
        fit = (free.HasFlag(FreeRates.Rise) ? WithEpsilon(fit, ensemble, free, isExactForm ? FalseAlarm : OpenQuestion) : null)
            ?? fit;
        double misfit = Misfit(fit);
        if (misfit > (isFree ? LargestMisfit : 0))
        {
            return Failed(
                $"the mean path is no {Title(model)}: the best one misses it by {100 * misfit:G2}% of its size, beyond the noise"
            );
        }

        var reading = new SpiralReading(model, fit, free, isFree && theory.IsSpiral ? guess : null);
        Finding finding = new Finding(Title(model), [.. reading.Measures()])
        {
            Notes = [.. reading.Notes(), .. MisfitNotes(misfit, isExactForm)],
        }.FailedUnlessFinite();
        return (finding, finding.Failure is null ? reading.Curves() : null);

        (Finding, SpiralCurves?) Failed(string reason) => (Finding.Failed(Title(model), reason), null);
    }

    private static string? Objection(Model model, Spiral guess, EnsembleMeans means)
    {
        if (model.InitialOrientation is null)
        {
            return "the initial orientation is random, so the mean path does not wind";
        }

        if (model.Equilibration > 0)
        {
            return "with initial.equilibrate the mean path has begun before t = 0, so the spiral has no known start";
        }

        if (!model.External.Force.IsZero && model.Fields.Count == 0)
        {
            return "the external force carries the mean path away for ever, so it is no spiral";
        }

        double fastest = Math.Max(Math.Abs(guess.Omega), Math.Max(guess.Gamma1, guess.Gamma2));
        int close = means.Times.Zip(means.Times.Skip(1)).Count(interval => fastest * (interval.Second - interval.First) <= 2);
        return close < FewestIntervals
            ? $"too few samples; raise time.samples until {FewestIntervals} are within {2 / fastest:G3} of the next"
            : null;
    }

    /// <summary>
    /// The rate of a term that is lost in the noise would wander anywhere, so it stays at its guess and is not reported.
    /// </summary>
    private static FreeRates ResolvedRates(Spiral guess, Jackknife<EnsembleMeans> ensemble)
    {
        Jackknife<Spiral> linear = ensemble.Select(means => new SpiralLeastSquares(means).Fit(guess, FreeRates.None)!);
        return (StandsOut(spiral => spiral.A, spiral => spiral.B) ? FreeRates.Winding : 0)
            | (StandsOut(spiral => spiral.C) ? FreeRates.Rise : 0);

        bool StandsOut(params Func<Spiral, Vec3>[] vectors) =>
            vectors.Sum(vector => vector(linear.Whole).Dot(vector(linear.Whole)))
            > Resolved
                * Resolved
                * vectors.Sum(vector =>
                    Enumerable.Range(0, 3).Sum(axis => Math.Pow(linear.Error(spiral => vector(spiral)[axis]), 2))
                );
    }

    private static Jackknife<FittedSpiral>? Fit(Jackknife<EnsembleMeans> ensemble, Spiral guess, FreeRates free)
    {
        if (new SpiralLeastSquares(ensemble.Whole).Fit(guess, free) is not Spiral best)
        {
            return null;
        }

        bool allConverged = true;
        Jackknife<FittedSpiral> fit = ensemble.Select(new FittedSpiral(best, ensemble.Whole), means =>
        {
            Spiral? refitted = allConverged ? new SpiralLeastSquares(means).Fit(best, free) : null;
            allConverged = refitted is not null;
            return new FittedSpiral(refitted ?? best, means);
        });
        return allConverged ? fit : null;
    }

    /// <summary>
    /// The fit with ε free, if the data demand it. Since (1 − εt) e^(−γt) ≈ (1 − ε²t²/2) e^(−(γ + ε)t), ε is at first order
    /// only a change of γ₂. Its own mark is a term t² e^(−γ₂t) in the residuals, and either sign of ε can make that.
    /// </summary>
    private static Jackknife<FittedSpiral>? WithEpsilon(
        Jackknife<FittedSpiral> plain,
        Jackknife<EnsembleMeans> ensemble,
        FreeRates free,
        double falseAlarm
    )
    {
        Spiral best = plain.Whole.Spiral;
        double limit = Student.Limit(plain.DegreesOfFreedom, 2 * falseAlarm);
        double mark = plain.Significance(fit =>
            new SpiralLeastSquares(fit.Means).Overlap(fit.Spiral, t => t * t * Math.Exp(-best.Gamma2 * t))
        );
        if (!(mark > limit && best.Gamma2 > 0))
        {
            return null;
        }

        var squares = new SpiralLeastSquares(ensemble.Whole);
        double[] starts = [0.3 * best.Gamma2, -0.5 * best.Gamma2];
        Spiral? freed = starts
            .Select(epsilon =>
                squares.Fit(best with { Gamma2 = best.Gamma2 - epsilon, Epsilon = epsilon }, free | FreeRates.Epsilon)
            )
            .OfType<Spiral>()
            .MinBy(squares.SumOfSquares);
        Jackknife<FittedSpiral>? fit = freed is null ? null : Fit(ensemble, freed, free | FreeRates.Epsilon);
        return fit is not null && Math.Abs(fit.Significance(trial => trial.Spiral.Epsilon)) > limit ? fit : null;
    }

    /// <summary>The largest residual that is not noise, as a share of the path's size.</summary>
    private static double Misfit(Jackknife<FittedSpiral> fit)
    {
        EnsembleMeans means = fit.Whole.Means;
        Spiral best = fit.Whole.Spiral;
        double alive = 4 / Math.Max(Math.Max(best.Gamma1, best.Gamma2), 4 / means.End);
        int[] samples = [.. means.Spread(Checkpoints, means.End).Union(means.Spread(Checkpoints, alive))];
        double limit = Student.Limit(fit.DegreesOfFreedom, FalseAlarm / (6 * Checkpoints)),
            largest = 0;
        foreach (int n in samples)
        {
            Jackknife<Vec3> residual = fit.Select(trial => trial.Means.Displacement[n] - trial.Spiral.At(means.Times[n]));
            for (int axis = 0; axis < 3; axis++)
            {
                double miss = Math.Abs(residual.Whole[axis]);
                largest = miss > limit * residual.Error(vector => vector[axis]) ? Math.Max(largest, miss) : largest;
            }
        }

        return largest / means.Displacement.Max(displacement => displacement.Length);
    }

    private static IEnumerable<string> MisfitNotes(double misfit, bool isExactForm)
    {
        if (misfit > 0)
        {
            yield return $"The fit misses the mean path by {100 * misfit:G2}% of its size, beyond the noise. "
                + "The errors omit that.";
        }
        else if (!isExactForm)
        {
            yield return "No theory gives this mean path this form. "
                + "It fits within the noise, and the errors assume that it holds.";
        }
    }
}
