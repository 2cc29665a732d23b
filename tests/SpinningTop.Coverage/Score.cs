namespace SpinningTop.Coverage;

/// <summary>The figures of some trials, and the targets that they miss.</summary>
internal sealed class Score(IReadOnlyList<TrialResult> results)
{
    public const string Heading =
        "family           jobs  skipped  warned  numbers    with σ      within 2σ  silent misses  sound  false alarms  undecided";

    /// <summary>The chance that a Gaussian lies within 2σ.</summary>
    private const double Expected = 0.9545;

    /// <summary>With fewer numbers than this, chance alone would too often leave the band of 93–97%.</summary>
    private const int EnoughNumbers = 1800;

    private readonly int trusted = results.Sum(result => result.Trusted.Count());
    private readonly int silentMisses = results.Sum(result => result.SilentMisses.Count());
    private readonly int sound = results.Count(result => result.IsSound);
    private readonly int falseAlarms = results.Count(result => result.IsFalseAlarm);

    private double Coverage => (double)results.Sum(Covered) / trusted;

    /// <summary>From the scatter between jobs, since the numbers of one job are correlated.</summary>
    private double CoverageError =>
        Sqrt(results.Sum(result => Pow(Covered(result) - (Coverage * result.Trusted.Count()), 2))) / trusted;

    // csharpier-ignore
    public string Row(string name) =>
        $"{name,-15}{results.Count,6}{results.Sum(result => result.Skipped),9}{results.Count(result => result.IsWarned),8}"
        + $"{results.Sum(result => result.Scored.Count()),9}{trusted,10}{$"{100 * Coverage:F1} ± {100 * CoverageError:F1}%",15}"
        + $"{silentMisses,15}{sound,7}{falseAlarms,14}{results.Count(result => result.IsUndecided),11}";

    public IEnumerable<string> MissedTargets()
    {
        if (results.Count(result => result.Failure is not null) is > 0 and int failed)
        {
            yield return $"{failed} jobs gave no result.";
        }

        if (silentMisses > 0)
        {
            yield return $"{silentMisses} numbers miss without a warning; the target is none.";
        }

        // A small sample is allowed 4.5 standard errors, with two numbers counted as one for their correlation.
        double chance = Comparison.MissSigmas * Sqrt(2 * Expected * (1 - Expected) / trusted);
        (double least, double most) = trusted >= EnoughNumbers ? (0.93, 0.97) : (Expected - chance, Min(1, Expected + chance));
        if (!(least <= Coverage && Coverage <= most))
        {
            yield return $"{Coverage:P1} of the unwarned numbers lie within 2σ; the target is {least:P0} to {most:P0}.";
        }

        // One false alarm among fewer than a hundred jobs does not show a rate of 1%.
        if (falseAlarms > 1 && falseAlarms >= 0.01 * sound)
        {
            yield return $"{falseAlarms} of {sound} sound jobs were warned of their step or of theory; the target is under 1%.";
        }
    }

    /// <summary>Each fault, followed by the job that shows it.</summary>
    public IEnumerable<string> Faults()
    {
        foreach (TrialResult result in results)
        {
            IEnumerable<Warning> alarms = result.Warnings.Where(warning => result.IsFalseAlarm && warning.BlamesStepOrTheory);
            string[] faults =
            [
                .. result.Failure is null ? [] : new[] { $"no result: {result.Failure}" },
                .. result.SilentMisses.Select(number => $"silent miss: {number}"),
                .. alarms.Select(warning => $"false alarm: {warning.Text}"),
            ];
            if (faults.Length > 0)
            {
                yield return string.Join("\n  ", [result.Name, .. faults, result.Job]);
            }
        }
    }

    private static int Covered(TrialResult result) => result.Trusted.Count(number => number.IsWithinTwoSigma);
}
