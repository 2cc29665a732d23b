using SpinningTop.Analysis.Fits;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.LongTime;

/// <summary>Tests the data for what the job's time scales cannot foresee.</summary>
internal static class Plateau
{
    /// <summary>The share of long runs that one of the tests fails by chance.</summary>
    private const double FalseAlarm = 1e-3;

    /// <summary>Over the MSD.</summary>
    private const double RoundingVariance = 1e-12;

    /// <summary>Why the second half of the run is not steady, or null.</summary>
    /// <param name="held">The directions in which the particle must have stopped drifting and spreading.</param>
    public static string? Doubt(BulkMotion bulk, LateWindow window, IReadOnlyList<Vec3> held)
    {
        // Where the job does not tell how slow the motion is, a plateau counts only if it began long before the window.
        (int, double)[][]? early = bulk.IsForeseeable ? [] : window.EarlyBends;
        if (window.Middle <= window.First || early is null)
        {
            return "The run has too few samples to show that the values have settled. Raise time.samples.";
        }

        Vec3[] axes = Directions.Axes(bulk.Model.Dimensions);

        // Along an axis that no noise reaches, all that spreads is rounding.
        double least = bulk.NoiseEnergy > 0 ? 0 : RoundingVariance * window.Ensemble.Whole.Msd[^1];
        IEnumerable<Estimate> Along(IEnumerable<Vec3> directions, (int, double)[] terms) =>
            directions
                .Where(direction => window.Variance(direction, window.Last) >= least)
                .SelectMany(direction => (Estimate[])[window.Drift(direction, terms), window.Diffusion(direction, terms)]);

        (string Fault, Estimate[] Zeros)[] tests =
        [
            (
                "The values still change from the third quarter of the run to the fourth",
                [window.MeanDiffusion(window.Bend), .. Along(axes, window.Bend)]
            ),
            (
                "The values still change after the first eighth of the run, and the job does not tell how long they may take",
                [.. early.SelectMany(terms => Along(axes, terms).Prepend(window.MeanDiffusion(terms)))]
            ),
            ("The particle still drifts or spreads in a direction in which it is confined", [.. Along(held, window.Slope)]),
            (
                "The mean orientation still changes in the second half of the run",
                [.. (bulk.DependsOnTime ? [] : bulk.BodyAxes).SelectMany(_ => axes, (body, lab) => window.Turn(lab, body))]
            ),
        ];
        double limit = Student.Limit(window.Ensemble.DegreesOfFreedom, FalseAlarm / tests.Sum(test => test.Zeros.Length));
        return tests
            .Where(test => test.Zeros.Any(zero => zero.Exceeds(limit)))
            .Select(test => $"{test.Fault}. Raise time.end.")
            .FirstOrDefault();
    }
}
