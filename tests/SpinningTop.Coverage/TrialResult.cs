namespace SpinningTop.Coverage;

/// <summary>How a trial's run compares with its exact answers.</summary>
internal sealed record TrialResult(
    string Name,
    string Job,
    IReadOnlyList<Comparison> Comparisons,
    IReadOnlyList<Warning> Warnings
)
{
    public string Family { get; init; } = "";

    /// <summary>What the program said, if it gave no result.</summary>
    public string? Failure { get; init; }

    /// <summary>The costlier draws that this one replaced.</summary>
    public int Skipped { get; init; }

    public IEnumerable<Comparison> Scored => Comparisons.Where(number => number.IsScored);

    /// <summary>The numbers of which 95.45% should lie within 2σ.</summary>
    public IEnumerable<Comparison> Trusted => Scored.Where(number => number.HasScatter && !number.IsWarned);

    public IEnumerable<Comparison> SilentMisses => Scored.Where(number => number.Misses && !number.IsWarned);

    public bool IsWarned => Scored.Any(number => number.IsWarned);

    /// <summary>Whether the job is known to have no miss among all its exact answers, scored or not.</summary>
    public bool IsSound { get; init; }

    /// <summary>Whether its step was blamed, and the exact answers could neither bear that out nor refute it.</summary>
    public bool IsUndecided { get; init; }

    public bool IsBlamed => Warnings.Any(warning => warning.BlamesStepOrTheory);

    public bool IsFalseAlarm => IsSound && IsBlamed;

    /// <summary>The warnings, and the first miss of each dataset.</summary>
    public IEnumerable<string> Remarks =>
        Warnings
            .Select(warning => $"warning: {warning.Text}")
            .Concat(
                Comparisons.Where(number => number.Misses).DistinctBy(miss => miss.Probe.Dataset).Select(miss => $"miss: {miss}")
            );
}
