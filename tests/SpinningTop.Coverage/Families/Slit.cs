using SpinningTop.Coverage.Theory;

namespace SpinningTop.Coverage.Families;

/// <summary>A passive spheroid that has settled between two soft walls across y, under its weight.</summary>
internal static class Slit
{
    private const int Bins = 12;

    public static void Draw(Trial trial)
    {
        Spheroid body = trial.Shape(trial.Chance(0.5) ? 1 : trial.Uniform(1.2, 2));
        double width = trial.LogUniform(0.5, 5),
            range = width * trial.Uniform(0.2, 0.45),
            edge = (width / 2) - range;
        double weight = trial.LogUniform(0.01, 30) / width,
            stiffness = trial.Uniform(60, 120) / (range * range);
        double[] normal = trial.Axis(1);
        trial.Set("external.force", trial.Axis(1, -weight * trial.Force));
        var slit = new { normal, width = width * trial.Length };
        trial.Set(
            "external.walls",
            new[]
            {
                new
                {
                    slit,
                    range = range * trial.Length,
                    stiffness = stiffness * trial.Force / trial.Length,
                },
            }
        );
        double reach = (edge + (range / 3)) * trial.Length;
        trial.Set(
            "statistics.histograms",
            new[]
            {
                new
                {
                    of = "position",
                    direction = normal,
                    from = -reach,
                    to = reach,
                    bins = Bins,
                },
            }
        );

        // In a convex potential the slowest rate is over π² D/width², so eight decay times pass before the window opens.
        trial.RunFor(trial.LogUniform(16, 40) * width * width / (PI * PI * body.Across));

        double Energy(double y) => (weight * y) + (stiffness * Pow(Max(0, Abs(y) - edge), 2) / 2);
        var height = new Equilibrium(y => Exp(-Energy(y)), -width, width, -edge, edge);
        double mean = height.Mean(y => y),
            square = height.Mean(y => y * y),
            area = Pow(trial.Length, 2);
        trial.ExpectAt(Trial.Samples, "mean_position", 1, mean, trial.Length);
        trial.ExpectAt(Trial.Samples, "position_covariance", trial.Entry(1, 1), square - (mean * mean), area);
        trial.Expect("average_position", 1, mean, trial.Length);
        trial.Expect("average_position_product", trial.Entry(1, 1), square, area);
        double binWidth = 2 * reach / trial.Length / Bins;
        for (int bin = 0; bin < Bins; bin++)
        {
            double left = (bin - (Bins / 2)) * binWidth;
            trial.Expect("histogram_position", bin, height.Probability(left, left + binWidth), 1 / (binWidth * trial.Length));
        }
    }
}
