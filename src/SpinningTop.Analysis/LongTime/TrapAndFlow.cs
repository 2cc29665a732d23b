using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.LongTime;

/// <summary>
/// A trap and a flow move the particle by dr/dt = (Γ − μ K) r. In the directions that the walls leave open, the eigenvalues
/// of that matrix tell whether the motion relaxes, circles or runs away.
/// </summary>
internal static class TrapAndFlow
{
    /// <summary>Rounding moves a repeated eigenvalue by the root of the precision.</summary>
    private const double ZeroRate = 1e-7,
        ZeroSingularValue = 1e-13;

    /// <param name="walled">The directions in which walls hold the particle.</param>
    public static IEnumerable<Relaxation> All(BulkMotion bulk, LateWindow window, IEnumerable<Vec3> walled)
    {
        List<Vec3> open = Directions.Across(walled, bulk.Model.Dimensions);
        if (open.Count == 0 || (bulk.Gradient is null && bulk.Stiffness.IsZero))
        {
            return [];
        }

        Matrix<double> lab = CreateMatrix.Dense<double>(3, 3, (i, j) =>
            (bulk.Gradient?[i, j] ?? 0) - (i == j ? bulk.Mobility * bulk.Stiffness[i] : 0)
        );
        double scale = lab.FrobeniusNorm();
        Matrix<double> basis = CreateMatrix.DenseOfColumnArrays(open.Select(direction => direction.ToArray()));
        Matrix<double> motion = basis.TransposeThisAndMultiply(lab / scale) * basis;
        Complex[] rates = [.. motion.Evd(Symmetricity.Asymmetric).EigenValues];
        if (rates.Any(rate => rate.Real > ZeroRate))
        {
            return [Relaxation.Never("the flow stretches the cloud of particles exponentially")];
        }

        // A zero eigenvalue without an eigenvector of its own is a shear across a direction in which the particle is free.
        double zero = bulk.Gradient is null ? ZeroSingularValue : ZeroRate;
        int resting = motion.Svd(computeVectors: false).S.Count(value => value <= ZeroSingularValue);
        return bulk.Gradient is not null && rates.Count(rate => rate.Magnitude <= zero) > resting
            ? [Relaxation.Never("nothing bounds the particle across the shear, so its variance along the stream grows as t³")]
            : rates
                .Where(rate => rate.Magnitude > zero)
                .Select(rate =>
                    rate.Real < -zero
                        ? Decay(bulk, window, -rate.Real * scale)
                        : new Relaxation("circling with the flow", 2 * Math.PI / (rate.Magnitude * scale))
                );
    }

    /// <summary>The variance relaxes at twice the rate. The mean takes longer, the more thermal widths it has to go.</summary>
    private static Relaxation Decay(BulkMotion bulk, LateWindow window, double rate)
    {
        Model model = bulk.Model;
        Vec3[] trapped = [.. Directions.Axes(model.Dimensions).Where(axis => bulk.Stiffness.Dot(axis) > 0)];
        Vec3 centre = model.Fields.OfType<HarmonicTrap>().FirstOrDefault()?.Center ?? default;
        double width =
            bulk.NoiseEnergy > 0
                ? Math.Sqrt(bulk.NoiseEnergy * bulk.Mobility / rate)
                : Math.Sqrt(trapped.Sum(axis => window.Variance(axis, window.Last)));
        Vec3 rest = centre + (bulk.Mobility / rate * bulk.Force);
        double way = trapped.Sum(axis => Math.Abs(axis.Dot(rest - model.InitialPosition)) + (axis.Dot(model.InitialSpread) / 2));
        bool isEven =
            bulk.IgnoresOrientation
            && bulk.Gradient is null
            && !bulk.HasFormulas
            && model is { StartsAtOnePoint: true, NoSlipWall: null };
        double widths = (way > 0 ? way / width : 0) + (isEven ? 0 : 1);
        double duration = Math.Max(window.RelaxationTimes / 2, window.RelaxationTimes + Math.Log(widths)) / rate;
        return new(trapped.Length > 0 ? "relaxation in the trap" : "compression by the flow", duration)
        {
            Held = [.. trapped.Where(axis => trapped.Length == model.Dimensions || !bulk.FlowsAlong(axis))],
        };
    }
}
