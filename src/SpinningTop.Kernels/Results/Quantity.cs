namespace SpinningTop.Kernels.Results;

/// <summary>Powers of the job's units of length and time.</summary>
public readonly record struct UnitPowers(int Length = 0, int Time = 0);

/// <summary>A named dimension of the results, with the value that labels each index.</summary>
public sealed record Dimension(string Name, string LongName, IReadOnlyList<double> Values, UnitPowers Units = default)
{
    public int Length => Values.Count;

    /// <summary>False for the values of a formula, whose unit is unknown.</summary>
    internal bool HasUnits { get; init; } = true;

    /// <summary>A dimension labelled 0, 1, 2, …</summary>
    public static Dimension Counting(string name, string longName, int length)
    {
        var values = new double[length];
        for (int i = 0; i < length; i++)
        {
            values[i] = i;
        }

        return new Dimension(name, longName, values);
    }
}

/// <summary>A dataset of the result file, as one sweep point fills it: row-major over its dimensions.</summary>
/// <param name="Units">Null where the entries have no common unit, as in the resistance matrix, or an unknown one.</param>
public sealed record Quantity(string Name, string LongName, UnitPowers? Units, params IReadOnlyList<Dimension> Dimensions)
{
    /// <summary>The values are whole numbers and are stored as 64-bit integers.</summary>
    public bool IsCount { get; init; }

    /// <summary>The values are probabilities or their densities, so a small one rests on a few trajectories.</summary>
    internal bool IsProbability { get; init; }

    /// <summary>It only backs a warning, so its own bias does not matter.</summary>
    internal bool IsDiagnostic { get; init; }

    /// <summary>For an estimate with a count and a bound, its value if every trajectory contributes fully.</summary>
    internal double Largest { get; init; } = 1;

    /// <summary>Whether its count is that of what it lacks to <see cref="Largest"/>, where that is smaller.</summary>
    internal bool CountsBothWays { get; init; }

    /// <summary>The first version of the numerics whose results have this dataset.</summary>
    internal int Since { get; init; } = NumericsHistory.FirstVersion;

    /// <summary>The number of values for one point.</summary>
    public long Size
    {
        get
        {
            long size = 1;
            foreach (Dimension dimension in Dimensions)
            {
                size *= dimension.Length;
            }

            return size;
        }
    }

    public Quantity StandardError() => this with { Name = $"{Name}_sem", LongName = $"standard error of the {LongName}" };
}
