namespace SpinningTop.Coverage;

/// <summary>One number of a result with its exact value, in the job's units.</summary>
/// <param name="Entry">The place in the flattened dataset, at one time if it has several.</param>
/// <param name="Scale">The size of the motion, against which a number without scatter is judged.</param>
internal sealed record Probe(string Dataset, int Entry, double Exact, double Scale)
{
    /// <summary>Null for a dataset without times.</summary>
    public int? Sample { get; init; }
}
