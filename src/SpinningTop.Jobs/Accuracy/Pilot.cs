using SpinningTop.Kernels;

namespace SpinningTop.Jobs.Accuracy;

/// <summary>
/// A trial ensemble at one step, which can be doubled. It consists of independent groups: these run side by side, and their
/// scatter tells how well the variance is known. Their sizes and order are fixed, so the threads cannot change a bit.
/// </summary>
internal sealed class Pilot
{
    private const int SmallestGroup = EnsembleTree.Bundle;

    /// <summary>A doubling has up to this many small groups, or else groups of <see cref="LargeGroup"/> and more.</summary>
    private const int FewGroups = 8,
        LargeGroup = 4096,
        MostGroups = 256;

    private readonly PilotSubject subject;
    private readonly long steps;
    private readonly List<Group> groups = [];

    /// <param name="subject">What is integrated.</param>
    /// <param name="steps">Those of one trajectory.</param>
    public Pilot(PilotSubject subject, long steps)
    {
        (this.subject, this.steps) = (subject, steps);
        Add(FirstTrajectories(subject));
    }

    public double Step => subject.End / steps;

    /// <inheritdoc cref="PilotSubject.IsCount"/>
    public bool IsCount => subject.IsCount;

    public long Trajectories { get; private set; }

    /// <summary>The steps so far, which is also what doubling takes.</summary>
    public double Work => subject.Overhead * steps * Trajectories;

    /// <summary>Whether all numbers are finite. If not, there are no means or variances.</summary>
    public bool IsSound { get; private set; } = true;

    public double[] Means { get; private set; } = [];

    /// <summary>Those of a single trajectory.</summary>
    public double[] Variances { get; private set; } = [];

    /// <summary>The entry that is largest in size.</summary>
    public int Largest { get; private set; }

    /// <summary>The entries that may turn out the largest in the run.</summary>
    public int[] Contenders { get; private set; } = [];

    public static long FirstTrajectories(PilotSubject subject) => subject.IsDeterministic ? 1 : 2 * SmallestGroup;

    public double Error(int entry) => Math.Sqrt(Variances[entry] / Trajectories);

    public void Double() => Add(Trajectories);

    /// <summary>
    /// The relative variance of the estimate of σ² exp(−slope · mean), times the size of the ensemble. With a slope of 0 that is
    /// the kurtosis less 1, and with 2 / mean it is the figure for (σ / mean)².
    /// </summary>
    public double Scatter(int entry, double slope)
    {
        // Few groups say little, so a guess counts as two more. The square of a Gaussian has 14, and a Gaussian 2.
        const double Guess = 14,
            GuessedGroups = 2,
            Least = 2;
        double variance = SeenVariance(entry),
            sum = 0;
        foreach (Group group in groups)
        {
            double deviation = (group.Variances[entry] - variance) / Variances[entry];
            deviation -= slope * (group.Means[entry] - Means[entry]);
            sum += group.Size * deviation * deviation;
        }

        return Math.Max(Least, (sum + (Guess * GuessedGroups)) / (groups.Count - 1 + GuessedGroups));
    }

    private double SeenVariance(int entry) => groups.Sum(group => group.Size * group.Variances[entry]) / Trajectories;

    private void Add(long trajectories)
    {
        long few = Math.Clamp(trajectories / SmallestGroup, 1, FewGroups);
        long count = Math.Clamp(trajectories / LargeGroup, few, MostGroups);
        long size = trajectories / count;
        var results = new (double[] Values, double[] Errors)?[count];
        Parallel.For(0, results.Length, n => results[n] = subject.Run(steps, groups.Count + n, size));
        Trajectories += trajectories;
        IsSound &= results.All(result => result?.Values.Concat(result.Value.Errors).All(x => double.IsFinite(x * x)) == true);
        if (IsSound)
        {
            groups.AddRange(
                results
                    .Select(result => result!.Value)
                    .Select(result => new Group(size, result.Values, [.. result.Errors.Select(error => size * error * error)]))
            );
            Pool();
        }
    }

    private void Pool()
    {
        const double Sigmas = 3;
        int[] entries = [.. Enumerable.Range(0, groups[0].Means.Length)];
        Means = [.. entries.Select(entry => groups.Sum(group => group.Size * group.Means[entry]) / Trajectories)];
        Variances =
        [
            .. entries.Select(entry => Math.Max(SeenVariance(entry), subject.LeastVariance(Means[entry], Trajectories))),
        ];
        Largest = entries.MaxBy(entry => Math.Abs(Means[entry]));
        double lowest = Math.Abs(Means[Largest]) - (Sigmas * Error(Largest));
        Contenders = Array.FindAll(entries, entry => Math.Abs(Means[entry]) + (Sigmas * Error(entry)) >= lowest);
    }

    private sealed record Group(long Size, double[] Means, double[] Variances);
}
