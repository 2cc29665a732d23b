using SpinningTop.Kernels.Results;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;

namespace SpinningTop.Kernels.Statistics.Histograms;

/// <summary>
/// The bins of a histogram, along one axis or two, and the datasets that they fill. A record holds the bins of each time in
/// turn, and then for each time what lies outside them.
/// </summary>
internal sealed record BinGrid(string Name, BinAxis[] Axes)
{
    /// <summary>For more, <see cref="WalledCells"/> would take seconds at each point.</summary>
    private const int MostSolvedCells = 1 << 16;

    /// <summary>The times of separate histograms. With none, there is a single one.</summary>
    public IReadOnlyList<double> Times { get; init; } = [];

    /// <summary>The model, if it has walls, which explain empty bins.</summary>
    public Model? Walled { get; init; }

    public int RecordLength => Frames * (Cells + 1);

    private int Frames => Math.Max(1, Times.Count);

    private int Cells => Axes[0].Bins * (Axes.Length > 1 ? Axes[1].Bins : 1);

    private double CellSize => Axes.Aggregate(1.0, (size, axis) => size * axis.Width);

    private string Density => $"histogram_{Name}";

    private string Outside => $"histogram_{Name}_outside";

    /// <summary>The place in the record that counts a trajectory at one of the times.</summary>
    public int PlaceOf(in Snapshot snapshot, int frame = 0)
    {
        (int cell, bool isOutside) = (0, false);
        foreach (BinAxis axis in Axes)
        {
            int bin = axis.BinOf(axis.Coordinate.At(snapshot));
            (cell, isOutside) = ((cell * axis.Bins) + bin, isOutside || bin == axis.Bins);
        }

        return isOutside ? (Frames * Cells) + frame : (frame * Cells) + cell;
    }

    public IEnumerable<Quantity> Quantities()
    {
        Dimension[] times = Times.Count == 0 ? [] : [new($"{Name}_time", "time", Times, new(Time: 1))];
        Dimension[] bins = [.. Axes.Select((axis, n) => axis.ToDimension(n == 0 ? $"{Name}_bin" : $"{Name}_bin_2"))];
        UnitPowers? perCell = bins.All(bin => bin.HasUnits) ? new(Length: -bins.Sum(bin => bin.Units.Length)) : null;
        string meaning = $"probability density of the {string.Join(" and the ", bins.Select(bin => bin.LongName))}";
        return Evidence.Accompany(
            new(Density, meaning, perCell, [.. times, .. bins]) { IsProbability = true, Largest = 1 / CellSize },
            new(Outside, "probability outside the bins", new(), times) { IsProbability = true }
        );
    }

    /// <param name="total">The weight that a trajectory adds to each histogram.</param>
    public void Report(Simulation simulation, Estimates estimates, double total, ResultLayout layout, double[] result)
    {
        estimates.Fill(Density, total * CellSize);
        estimates.Fill(Outside, total);
        Evidence.Fill(simulation, layout, result, Density);
        Evidence.Fill(simulation, layout, result, Outside);
    }

    public string? Warning(ResultLayout layout, double[] result)
    {
        if (layout.Slice(result, Outside).ToArray().Any(share => share > 0.5))
        {
            return $"most of the distribution lies outside the bins of the histogram \"{Name}\" (see {Outside}). "
                + "Widen its from and to.";
        }

        double[] counts = layout.Slice(result, Evidence.CountOf(Density)).ToArray();
        Wall[] walls = [.. Walled?.Fields.OfType<Wall>() ?? []];
        WalledCells? solver = Walled is null || counts.Length > MostSolvedCells ? null : new(Walled, Axes);
        bool IsInReach(int cell)
        {
            int[] bins = Axes.Length == 1 ? [cell] : [cell / Axes[1].Bins, cell % Axes[1].Bins];
            return Axes.Zip(bins).All(each => each.First.IsInReach(each.Second, walls)) && solver?.IsBehindWall(bins) != true;
        }

        bool IsThin(int bin) => counts[bin] < Evidence.FewestEvents && (counts[bin] > 0 || IsInReach(bin % Cells));
        int thin = Enumerable.Range(0, counts.Length).Count(IsThin);
        return thin == 0
            ? null
            : $"{thin} of {counts.Length} bins of {Density} rest on fewer than {Evidence.FewestEvents} trajectories: "
                + $"quote {Evidence.BoundOf(Density)} there.";
    }
}
