using MathNet.Numerics;
using SpinningTop.Coverage.Theory;

namespace SpinningTop.Coverage.Families;

/// <summary>A sphere that a force pulls towards a plane. Its time of arrival has the inverse Gaussian distribution.</summary>
internal static class PlanePassage
{
    public static void Draw(Trial trial)
    {
        trial.SometimesCool();
        double mobility = trial.Shape(aspect: 1).Along,
            diffusion = trial.Noise * mobility;
        double distance = trial.LogUniform(0.3, 20),
            speed = trial.Peclet() * mobility / distance;
        Vector normal = trial.Direction(trial.Dimensions);
        trial.Set("external.force", normal * speed / mobility * trial.Force);
        trial.Set("statistics.firstPassage.plane", new { point = normal * distance * trial.Length, normal });

        // The run ends when the cloud's centre is between four of its widths before the plane and four beyond it.
        double lead = trial.Uniform(-4, 4) * Sqrt(2 * mobility);
        double TimeAt(double ahead) => Pow((ahead + Sqrt((ahead * ahead) + (4 * speed * distance))) / (2 * speed), 2);
        trial.RunFor(Min(TimeAt(lead) * (trial.Chance(0.3) ? 2 : 1), 30 * distance * distance / mobility));

        double Survival(double time)
        {
            double spread = Sqrt(4 * diffusion * time),
                behind = (distance - (speed * time)) / spread;
            double mirrored = (distance + (speed * time)) / spread;
            return trial.IsCold
                ? (speed * time < distance ? 1 : 0)
                : (SpecialFunctions.Erfc(-behind) - (Exp(-behind * behind) * ScaledErfc(mirrored))) / 2;
        }

        Expect(trial, Survival, [.. Enumerable.Range(-12, 25).Select(widths => TimeAt(widths * Sqrt(diffusion)))]);
    }

    /// <param name="steep">Times that resolve the fall of the survival.</param>
    public static void Expect(Trial trial, Func<double, double> survival, params double[] steep)
    {
        foreach ((int sample, double time) in trial.Times())
        {
            trial.ExpectAt(sample, "first_passage_survival", 0, survival(time));
        }

        trial.Expect("first_passage_fraction", 0, 1 - survival(trial.End));
        trial.Expect("first_passage_restricted_mean", 0, Quadrature.Of(survival, 0, trial.End, steep), trial.Time, trial.End);
    }

    /// <summary>exp(x²) erfc(x), by its asymptotic series where the factors would overflow.</summary>
    private static double ScaledErfc(double x) =>
        x < 25 ? Exp(x * x) * SpecialFunctions.Erfc(x) : (1 - (0.5 / (x * x)) + (0.75 / Pow(x, 4))) / (x * Sqrt(PI));
}
