using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Analysis.Comparisons;

/// <summary>How far two values of one entry lie apart.</summary>
/// <param name="Size">In standard errors of the difference, or relative to the dataset's largest value.</param>
/// <param name="IsRelative">Neither value has a scatter.</param>
internal sealed record Discrepancy(
    string Dataset,
    long FirstPoint,
    long SecondPoint,
    string Where,
    Estimate First,
    Estimate Second,
    double Size,
    bool IsRelative
)
{
    /// <summary>How many of the dataset's values differ beyond chance, this one being the worst.</summary>
    public long Count { get; init; }
}
