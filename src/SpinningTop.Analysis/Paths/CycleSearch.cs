namespace SpinningTop.Analysis.Paths;

/// <summary>A stretch of a path, to its end, in which the twist repeats. Everything is counted in samples.</summary>
/// <param name="Settled">Where the stretch starts.</param>
/// <param name="Start">Where the last full period starts.</param>
/// <param name="Period">Its length.</param>
internal sealed record Cycle(int Settled, double Start, double Period);

/// <summary>
/// Looks for a periodic twist by a Poincaré section: the times at which the twist comes back to one of its own late values.
/// Each sample is compared with the last period in the phase of the nearest return, so that an error in the period does not
/// add up over the run and pass for a transient.
/// </summary>
internal sealed class CycleSearch
{
    public const int FewestIntervals = 6 * Stencil.Width;

    /// <summary>A crossing this near that is no return means that the true period may be shorter than the one found.</summary>
    private const double NearMiss = 20 * Settling.Tolerance;

    /// <summary>Poses, too, are interpolated to within the tolerance only up to this turn between samples.</summary>
    private const double LargestTurn = 1;

    private readonly SampledPath path;
    private readonly Twist[] signal;
    private readonly int reference;
    private readonly double amplitude;
    private readonly int window;

    public CycleSearch(SampledPath path)
    {
        this.path = path;
        window = (int)((1 - Settling.ShortestShare) * path.Intervals);
        double speed = 0,
            angularSpeed = 0;
        foreach (Twist twist in path.Twists.AsSpan(window))
        {
            (speed, angularSpeed) = (Math.Max(speed, twist.Linear.Length), Math.Max(angularSpeed, twist.Angular.Length));
        }

        signal = Array.ConvertAll(path.Twists, twist => twist.InUnitsOf(speed, Math.Max(angularSpeed, 1 / path.End)));

        // The section goes through the fastest point, where a crossing fixes the time best.
        reference = Enumerable.Range(window, signal.Length - Stencil.Width - window).MaxBy(n => Tangent(n).Length);
        amplitude = signal.Skip(window).Max(twist => (twist - signal[reference]).Length);
        IsTooCoarse =
            angularSpeed * path.Interval(0) > LargestTurn || Stencil.Error(signal, window) > amplitude * Settling.Tolerance / 3;
    }

    /// <summary>The samples are too far apart to tell whether the end of the path repeats.</summary>
    public bool IsTooCoarse { get; private set; }

    public Cycle? Find()
    {
        List<(double Index, double Distance)> crossings = IsTooCoarse ? [] : Crossings();
        double[] returns =
        [
            .. crossings.Where(crossing => crossing.Distance <= Settling.Tolerance).Select(crossing => crossing.Index),
        ];
        if (returns.Length < 2 || crossings.Exists(crossing => crossing.Index > returns[^2] && crossing.Index < returns[^1]))
        {
            return null;
        }

        double start = returns[^2],
            period = returns[^1] - start;
        double noise = Stencil.Error(signal, Math.Min(window, (int)start - Stencil.Reach)) / amplitude;
        IsTooCoarse = noise > Settling.Tolerance / 3;
        int nearest = returns.Length - 1;
        int? settled = IsTooCoarse ? null : Settling.Find(path, Deviation, 3 * noise);
        return settled is int first && signal.Length - first >= 2 * period ? new Cycle(first, start, period) : null;

        // Called for falling n.
        double Deviation(int n)
        {
            while (nearest > 0 && n - returns[nearest - 1] < returns[nearest] - n)
            {
                nearest--;
            }

            double turns = (n - returns[nearest]) / period;
            return (signal[n] - Stencil.Interpolate(signal, start + ((turns - Math.Floor(turns)) * period))).Length / amplitude;
        }
    }

    private Twist Tangent(int n) => signal[n + 1] - signal[n - 1];

    /// <summary>Where the twist crosses the section forwards near the reference, with the distance in amplitudes.</summary>
    private List<(double Index, double Distance)> Crossings()
    {
        Twist origin = signal[reference],
            normal = Tangent(reference);
        List<(double, double)> crossings = [];
        for (int n = Stencil.Reach; n < signal.Length - Stencil.Reach - 1; n++)
        {
            double below = (signal[n] - origin).Dot(normal),
                above = (signal[n + 1] - origin).Dot(normal);
            if (below > 0 || !(above > 0) || (signal[n] - origin).Length > (2 * normal.Length) + (NearMiss * amplitude))
            {
                continue;
            }

            // The twist is nearly linear within one interval, so the chord's slope makes Newton's method converge fast.
            double index = n + (below / (below - above));
            for (int pass = 0; pass < 8; pass++)
            {
                index = Math.Clamp(
                    index - ((Stencil.Interpolate(signal, index) - origin).Dot(normal) / (above - below)),
                    n,
                    n + 1
                );
            }

            double distance = (Stencil.Interpolate(signal, index) - origin).Length / amplitude;
            if (distance <= NearMiss)
            {
                crossings.Add((index, distance));
            }
        }

        return crossings;
    }
}
