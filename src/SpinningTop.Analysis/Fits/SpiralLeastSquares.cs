using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Fits;

/// <summary>The rates that a fit may change.</summary>
[Flags]
internal enum FreeRates
{
    None = 0,

    /// <summary>γ₁ and ω.</summary>
    Winding = 1,

    /// <summary>γ₂.</summary>
    Rise = 2,

    Epsilon = 4,
}

/// <summary>
/// Fits a spiral to the steps of the mean position between samples, each weighted by the inverse of its duration. The noise
/// of the positions is a random walk, so fitting them would let the late samples, which hold little else, outvote the early
/// ones. The vectors are linear in the problem and are solved for exactly, which leaves at most four rates to search.
/// </summary>
internal sealed class SpiralLeastSquares
{
    private readonly double[] times;
    private readonly double[] weights;
    private readonly Vec3[] steps;

    public SpiralLeastSquares(EnsembleMeans means)
    {
        times = means.Times;
        weights = [.. times.Zip(times.Skip(1), (from, to) => 1 / Math.Sqrt(to - from))];
        steps = [.. weights.Select((weight, n) => weight * (means.Displacement[n + 1] - means.Displacement[n]))];
    }

    /// <summary>The best spiral near a first guess of its rates, or null if the search does not converge.</summary>
    public Spiral? Fit(Spiral guess, FreeRates free)
    {
        double[] rates = [guess.Gamma1, guess.Omega, guess.Gamma2, guess.Epsilon];
        FreeRates[] kinds = [FreeRates.Winding, FreeRates.Winding, FreeRates.Rise, FreeRates.Epsilon];
        int[] varied = [.. Enumerable.Range(0, rates.Length).Where(i => free.HasFlag(kinds[i]))];
        if (varied.Length == 0)
        {
            return Project(guess).Spiral;
        }

        // The minimiser sees numbers near 1, whatever the units.
        double norm = Math.Sqrt(steps.Sum(step => step.Dot(step)));
        Vector<double> observed = Flatten(steps, norm);
        IObjectiveModel objective = ObjectiveFunction.NonlinearModel(
            (scaled, _) => Flatten(Project(WithRates(scaled)).Steps, norm),
            observed,
            observed,
            accuracyOrder: 1
        );
        var minimizer = new LevenbergMarquardtMinimizer(
            initialMu: 1e-8,
            gradientTolerance: 0,
            stepTolerance: 1e-7,
            functionTolerance: 1e-26,
            maximumIterations: 100
        );
        try
        {
            NonlinearMinimizationResult result = minimizer.FindMinimum(objective, CreateVector.Dense(varied.Length, 1.0));
            return
                result.ReasonForExit is ExitCondition.Converged or ExitCondition.RelativePoints or ExitCondition.RelativeGradient
                ? Project(WithRates(result.MinimizingPoint)).Spiral
                : null;
        }
        catch (NonConvergenceException)
        {
            return null;
        }

        Spiral WithRates(Vector<double> scaled)
        {
            double[] trial = [.. rates];
            for (int k = 0; k < varied.Length; k++)
            {
                trial[varied[k]] += (scaled[k] - 1) * Math.Max(Math.Abs(rates[varied[k]]), 1 / times[^1]);
            }

            return guess with
            {
                Gamma1 = trial[0],
                Omega = trial[1],
                Gamma2 = trial[2],
                Epsilon = trial[3],
            };
        }
    }

    public double SumOfSquares(Spiral spiral) => Residuals(spiral).Sum(residual => residual.Dot(residual));

    /// <summary>How much of a further term along C, with this dependence on time, is left in the residuals.</summary>
    public double Overlap(Spiral spiral, Func<double, double> term) =>
        Residuals(spiral)
            .Select((residual, n) => residual.Dot(spiral.C) * weights[n] * (term(times[n + 1]) - term(times[n])))
            .Sum();

    private static Vector<double> Flatten(Vec3[] vectors, double norm)
    {
        var values = new double[3 * vectors.Length];
        for (int n = 0; n < vectors.Length; n++)
        {
            (values[3 * n], values[(3 * n) + 1], values[(3 * n) + 2]) = vectors[n] / norm;
        }

        return CreateVector.Dense(values);
    }

    private IEnumerable<Vec3> Residuals(Spiral spiral) => steps.Zip(Basis(spiral), (step, terms) => step - spiral.Combine(terms));

    private Vec3[] Basis(Spiral spiral)
    {
        var basis = new Vec3[steps.Length];
        Vec3 before = spiral.Terms(times[0]);
        for (int n = 0; n < basis.Length; n++)
        {
            Vec3 after = spiral.Terms(times[n + 1]);
            (basis[n], before) = (weights[n] * (after - before), after);
        }

        return basis;
    }

    /// <summary>The best vectors for given rates, from the normal equations, and the steps that they give.</summary>
    private (Spiral Spiral, Vec3[] Steps) Project(Spiral rates)
    {
        Vec3[] basis = Basis(rates);
        Vec3 gramA = default,
            gramB = default,
            gramC = default,
            onA = default,
            onB = default,
            onC = default;
        for (int n = 0; n < basis.Length; n++)
        {
            Vec3 terms = basis[n];
            (gramA, gramB, gramC) = (gramA + (terms.X * terms), gramB + (terms.Y * terms), gramC + (terms.Z * terms));
            (onA, onB, onC) = (onA + (terms.X * steps[n]), onB + (terms.Y * steps[n]), onC + (terms.Z * steps[n]));
        }

        Vec3 circular = (onA + Vec3.UnitZ.Cross(onB)) / (gramA.X + gramB.Y);
        Spiral spiral = rates.Form switch
        {
            SpiralForm.Planar => rates with { A = circular, B = circular.Cross(Vec3.UnitZ) },
            SpiralForm.Axial => rates with { C = onC / gramC.Z },
            _ => rates with { A = Solve(gramB.Cross(gramC)), B = Solve(gramC.Cross(gramA)), C = Solve(gramA.Cross(gramB)) },
        };
        return (spiral, Array.ConvertAll(basis, spiral.Combine));

        // Cramer's rule, which the different units of the terms do not upset.
        Vec3 Solve(Vec3 cofactors) =>
            ((cofactors.X * onA) + (cofactors.Y * onB) + (cofactors.Z * onC)) / gramA.Dot(gramB.Cross(gramC));
    }
}
