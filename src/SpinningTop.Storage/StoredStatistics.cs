using SpinningTop.Kernels.Results;

namespace SpinningTop.Storage;

/// <summary>One histogram of a result, as its layout shows it.</summary>
/// <param name="Times">Null for an average over the window.</param>
/// <param name="Axes">The bins of its one or two coordinates.</param>
internal sealed record StoredHistogram(string Name, Quantity Density, Dimension? Times, Dimension[] Axes)
{
    public string Outside => $"{Density.Name}_outside";

    /// <summary>The bins at one time.</summary>
    public int Cells => Axes.Aggregate(1, (count, axis) => count * axis.Length);

    public static bool IsBins(Dimension dimension) =>
        dimension.Name.EndsWith("_bin", StringComparison.Ordinal) || dimension.Name.EndsWith("_bin_2", StringComparison.Ordinal);

    public static StoredHistogram[] All(ResultLayout layout) =>
        [
            .. layout
                .Quantities.Where(quantity => quantity.Dimensions.Any(IsBins) && layout.HasError(quantity.Name))
                .Select(density => new StoredHistogram(
                    density.Name["histogram_".Length..],
                    density,
                    IsBins(density.Dimensions[0]) ? null : density.Dimensions[0],
                    [.. density.Dimensions.Where(IsBins)]
                )),
        ];
}

/// <summary>One entry of a job's statistics.observables.</summary>
/// <param name="Series">Its mean against time.</param>
internal sealed record StoredObservable(string Name, Quantity Series)
{
    private const string Prefix = "observable_";

    public string Average => $"average_{Name}";

    public static StoredObservable[] All(ResultLayout layout) =>
        [
            .. layout
                .Quantities.Where(quantity =>
                    quantity.Name.StartsWith(Prefix, StringComparison.Ordinal) && layout.HasError(quantity.Name)
                )
                .Select(series => new StoredObservable(series.Name[Prefix.Length..], series)),
        ];
}
