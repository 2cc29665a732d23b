using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Kernels.Results;

/// <summary>
/// The quantities that every point of a job yields. A point's result is their values, one after another, in one array.
/// </summary>
public sealed class ResultLayout
{
    private readonly Dictionary<string, int> indices = [];
    private readonly List<long> offsets = [0];

    /// <param name="simulation">Any point of the job.</param>
    /// <param name="hasRandomPoints">Whether any point has noise or a random start. If none has, there are no batches.</param>
    /// <param name="pathsOnly">Leaves out the moments, which for a single trajectory only repeat its path.</param>
    public ResultLayout(Simulation simulation, bool hasRandomPoints, bool pathsOnly = false)
    {
        var axes = new StandardDimensions(simulation);
        List<Quantity> quantities = pathsOnly ? [] : [.. Moments(axes)];
        if (hasRandomPoints && !pathsOnly)
        {
            quantities.Add(
                new(
                    "batch_mean_position",
                    "mean position of each independent batch",
                    new(Length: 1),
                    axes.Batch,
                    axes.Time,
                    axes.Component
                )
            );
            quantities.Add(
                new("batch_msd", "mean squared displacement of each independent batch", new(Length: 2), axes.Batch, axes.Time)
            );
            quantities.Add(new("batch_size", "trajectories in each batch", new(), axes.Batch));
        }

        quantities.Add(
            new("path_position", "position along a kept trajectory", new(Length: 1), axes.Path, axes.Time, axes.Component)
        );
        quantities.Add(
            new(
                "path_quaternion",
                "orientation along a kept trajectory, scalar first",
                new(),
                axes.Path,
                axes.Time,
                axes.Quaternion
            )
        );
        quantities.Add(new("resistance", "resistance matrix H, without the viscosity", null, axes.Row, axes.Column));
        quantities.Add(new("step_taken", "longest step taken", new(Time: 1)));
        quantities.Add(new("trajectory_count", "trajectories integrated", new()) { IsCount = true });
        CheckedDatasets = [.. Array.ConvertAll(MeanDataset.All, dataset => dataset.Name), MeanDataset.Covariance];
        foreach (Observable observable in simulation.Observables)
        {
            Quantity[] own = [.. observable.Quantities(axes)];
            quantities.AddRange(own);
            CheckedDatasets.AddRange(
                own.Select(quantity => quantity.Name).Where(name => own.Any(twin => twin.Name == $"{name}_sem"))
            );
        }

        if (simulation.ChecksStep)
        {
            quantities.AddRange(StepBias.Quantities(CheckedDatasets));
        }

        Quantities = quantities;
        Dimensions = [.. quantities.SelectMany(quantity => quantity.Dimensions).DistinctBy(dimension => dimension.Name)];
        foreach (Quantity quantity in quantities)
        {
            indices.Add(quantity.Name, indices.Count);
            offsets.Add(offsets[^1] + quantity.Size);
        }
    }

    public IReadOnlyList<Quantity> Quantities { get; }

    /// <summary>Every dimension that a quantity uses, once.</summary>
    public IReadOnlyList<Dimension> Dimensions { get; }

    /// <summary>The length of one point's result.</summary>
    public long Size => offsets[^1];

    /// <summary>The estimates that the step check compares. It takes the moments too where only paths are stored.</summary>
    internal List<string> CheckedDatasets { get; }

    /// <summary>How many of a point's values have a standard error.</summary>
    internal long EstimateCount => Quantities.Where(quantity => HasError(quantity.Name)).Sum(quantity => quantity.Size);

    public bool Has(string name) => indices.ContainsKey(name);

    /// <summary>One quantity's part of a point's result.</summary>
    public Span<double> Slice(double[] result, string name)
    {
        int index = indices[name];
        return result.AsSpan((int)offsets[index], (int)(offsets[index + 1] - offsets[index]));
    }

    internal Quantity Describe(string name) => Quantities[indices[name]];

    internal bool HasError(string name) => Has($"{name}_sem");

    /// <summary>One quantity's values with their standard errors.</summary>
    internal Estimate[] Estimates(double[] result, string name) =>
        [
            .. Slice(result, name)
                .ToArray()
                .Zip(Slice(result, $"{name}_sem").ToArray(), (value, error) => new Estimate(value, error)),
        ];

    /// <summary>The quantities that a version of the numerics gave for this job, in the order of its results.</summary>
    internal IEnumerable<Quantity> QuantitiesOf(int numerics) => Quantities.Where(quantity => quantity.Since <= numerics);

    /// <summary>Lays out the result of an earlier version as this one does. What it did not measure is NaN.</summary>
    internal double[] Upgrade(ReadOnlySpan<double> stored, int numerics)
    {
        var result = new double[Size];
        Array.Fill(result, double.NaN);
        foreach (Quantity quantity in QuantitiesOf(numerics))
        {
            stored[..(int)quantity.Size].CopyTo(Slice(result, quantity.Name));
            stored = stored[(int)quantity.Size..];
        }

        return result;
    }

    private static IEnumerable<Quantity> Moments(StandardDimensions axes)
    {
        Quantity[] means =
        [
            new("mean_position", "mean position", new(Length: 1), axes.Time, axes.Component),
            new("msd", "mean squared displacement", new(Length: 2), axes.Time),
            new("mean_orientation", "mean rotation matrix from body to lab", new(), axes.Time, axes.Component, axes.BodyAxis),
            new("orientation_correlation", "mean P1 of a body axis with its initial direction", new(), axes.Time, axes.BodyAxis),
            new(
                "orientation_correlation_p2",
                "mean P2 of a body axis with its initial direction",
                new(),
                axes.Time,
                axes.BodyAxis
            ),
        ];
        foreach (Quantity mean in means)
        {
            yield return mean;
            yield return mean.StandardError();
        }

        Quantity covariance = new(
            MeanDataset.Covariance,
            "covariance of the position",
            new(Length: 2),
            axes.Time,
            axes.Component,
            axes.SecondComponent
        );
        yield return covariance;
        yield return covariance.StandardError() with
        {
            Since = 2,
        };
        yield return new("exact_mean_position", "exact mean position", new(Length: 1), axes.Time, axes.Component);
        yield return new("exact_msd", "exact mean squared displacement", new(Length: 2), axes.Time);
    }
}
