using SpinningTop.Kernels.Results;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.Statistics;

/// <summary>
/// How much stands behind the mean of a share, a number from 0 to 1 that each trajectory contributes. If only a few trajectories
/// matter, the scatter is as uncertain as the mean, and the standard error is too small just when the mean is.
/// </summary>
internal readonly record struct Evidence(double Mean, double StandardError, long Trajectories)
{
    /// <summary>A smaller effective count earns a warning. A count of this many events is uncertain by a fifth.</summary>
    public const int FewestEvents = 25;

    /// <summary>ln 20: a bound fails for at most one seed in 20.</summary>
    private const double LogOdds = 2.995732273553991;

    /// <summary>A share this close to 1 differs from it only by the rounding of a sum over steps.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Kish's (Σx)²/Σx². If every share is 0 or 1, it is the number of ones.</summary>
    public double EffectiveCount
    {
        get
        {
            double relativeError = Trajectories > 1 ? StandardError / Mean : 0;
            return Mean > 0 ? Trajectories / (1 + ((Trajectories - 1) * relativeError * relativeError)) : 0;
        }
    }

    /// <summary>The same for what the shares lack to 1.</summary>
    public Evidence Complement => this with { Mean = Mean < 1 - Rounding ? 1 - Mean : 0 };

    /// <summary>
    /// The true mean p is below this with a confidence of 95% or more, whatever the distribution of the shares. It solves
    /// n KL(mean ‖ p) = ln 20 (Hoeffding, 1963, theorem 1), which gives 3/n where nothing was seen.
    /// </summary>
    public double UpperBound
    {
        get
        {
            double allowed = LogOdds / Trajectories,
                mean = Math.Clamp(Mean, 0, 1);
            double low = mean,
                high = Math.Min(1, mean + Math.Sqrt(2 * mean * allowed) + (2 * allowed));
            for (int halving = 0; halving < 24 && low < 1; halving++)
            {
                double middle = (low + high) / 2;
                bool isExcluded = Divergence(mean, middle) + Divergence(1 - mean, 1 - middle) > allowed;
                (low, high) = isExcluded ? (low, middle) : (middle, high);
            }

            return high;
        }
    }

    /// <summary>These names take a prefix, because a histogram's name may end in any word.</summary>
    public static string CountOf(string dataset) => $"effective_count_{dataset}";

    public static string BoundOf(string dataset) => $"upper_bound_{dataset}";

    public static bool IsCountOrBound(string dataset) =>
        dataset.StartsWith(CountOf(""), StringComparison.Ordinal) || dataset.StartsWith(BoundOf(""), StringComparison.Ordinal);

    /// <summary>The estimates, each with its standard error, effective count and upper bound.</summary>
    public static IEnumerable<Quantity> Accompany(params Quantity[] estimates) =>
        Estimates.WithErrors(estimates).Concat(estimates.SelectMany(CountAndBound));

    /// <summary>Fills the count and the bound of an estimate that is in the result. Without chance there is no count.</summary>
    public static void Fill(Simulation simulation, ResultLayout layout, double[] result, string name)
    {
        (double largest, bool bothWays) = (layout.Describe(name).Largest, layout.Describe(name).CountsBothWays);
        Span<double> values = layout.Slice(result, name),
            errors = layout.Slice(result, $"{name}_sem");
        Span<double> counts = layout.Slice(result, CountOf(name)),
            bounds = layout.Slice(result, BoundOf(name));
        if (simulation.Model.IsDeterministic)
        {
            counts.Fill(double.NaN);
            values.CopyTo(bounds);
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            var evidence = new Evidence(values[i] / largest, errors[i] / largest, simulation.Trajectories);
            counts[i] = Math.Min(evidence.EffectiveCount, (bothWays ? evidence.Complement : evidence).EffectiveCount);
            bounds[i] = evidence.UpperBound * largest;
        }
    }

    private static IEnumerable<Quantity> CountAndBound(Quantity estimate)
    {
        (string name, string meaning, UnitPowers? units, IReadOnlyList<Dimension> dimensions) = estimate;
        yield return new(CountOf(name), $"effective count behind the {meaning}", new(), dimensions) { Since = 2 };
        yield return new(BoundOf(name), $"upper bound, at 95% confidence, on the {meaning}", units, dimensions) { Since = 2 };
    }

    private static double Divergence(double share, double other) => share > 0 ? share * PortableMath.Log(share / other) : 0;
}
