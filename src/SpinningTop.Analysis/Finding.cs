namespace SpinningTop.Analysis;

/// <summary>The outcome of a classification or a fit: measures, or the reason why there are none.</summary>
/// <param name="Title">The class of a path, or what was fitted.</param>
/// <param name="Measures">All finite. Empty after a failure.</param>
public sealed record Finding(string Title, IReadOnlyList<Measure> Measures)
{
    /// <summary>Why there is no result, with the remedy if there is one.</summary>
    public string? Failure { get; init; }

    /// <summary>What a reader must know before quoting the measures.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public Measure? this[string name] => Measures.FirstOrDefault(measure => measure.Name == name);

    internal static Finding Failed(string title, string reason) => new(title, []) { Failure = reason };

    internal Finding WithExact(IReadOnlyDictionary<string, double> exact) =>
        this with
        {
            Measures =
            [
                .. Measures.Select(measure =>
                    exact.TryGetValue(measure.Name, out double value) && double.IsFinite(value)
                        ? measure with
                        {
                            Exact = value,
                        }
                        : measure
                ),
            ],
        };

    internal Finding FailedUnlessFinite() =>
        Measures.All(measure => measure.IsFinite) ? this : Failed(Title, "the data do not determine it: a result is not finite");
}
