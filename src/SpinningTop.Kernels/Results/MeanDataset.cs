using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Kernels.Results;

/// <summary>A dataset that holds, at each time, the mean of a block of the <see cref="Measures"/>.</summary>
/// <param name="Rank">0 for a number, 1 for a vector and 2 for a matrix.</param>
internal sealed record MeanDataset(string Name, int FirstMeasure, int Rank, UnitPowers Units = default)
{
    /// <summary>The one moment that is not such a mean.</summary>
    public const string Covariance = "position_covariance";

    public static MeanDataset[] All { get; } =
    [
        new("mean_position", Measures.Displacement, Rank: 1, new(Length: 1)),
        new("msd", Measures.SquaredDisplacement, Rank: 0, new(Length: 2)),
        new("mean_orientation", Measures.Orientation, Rank: 2),
        new("orientation_correlation", Measures.FirstLegendre, Rank: 1),
        new("orientation_correlation_p2", Measures.SecondLegendre, Rank: 1),
    ];

    /// <summary>The measure of each entry at one time. A block is three wide in two dimensions as well.</summary>
    public int[] Entries(int dimensions)
    {
        var entries = new int[
            Rank == 0 ? 1
            : Rank == 1 ? dimensions
            : dimensions * dimensions
        ];
        for (int n = 0; n < entries.Length; n++)
        {
            entries[n] = FirstMeasure + (3 * (n / dimensions)) + (n % dimensions);
        }

        return entries;
    }
}
