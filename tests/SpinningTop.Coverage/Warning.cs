using System.Text.RegularExpressions;

namespace SpinningTop.Coverage;

/// <summary>A line of a result's warnings. Only one that casts doubt on a number excuses it.</summary>
internal sealed record Warning(string Text)
{
    public bool BlamesStepOrTheory => Says("the step biases") || Says("the step's bias") || Says("misses its exact value");

    /// <summary>A warning joins several remarks into one line, and each has its own datasets.</summary>
    public static IEnumerable<Warning> Split(string line) => line.Split(" Also, ").Select(remark => new Warning(remark));

    public bool Names(string dataset) => Regex.IsMatch(Text, $@"\b{dataset}\b");

    /// <param name="isRare">Whether the number's own effective count is small, for a warning that is about some bins.</param>
    public bool BearsOn(string dataset, bool isRare) =>
        BlamesStepOrTheory
        || Says("rounding blurs")
        || (Says("biases the times") && dataset.StartsWith("first_passage", StringComparison.Ordinal))
        || (Names(dataset) && (Says("effective count") || (isRare && Says("rest on fewer than"))));

    private bool Says(string words) => Text.Contains(words, StringComparison.Ordinal);
}
