using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics;

/// <summary>The low moments of the pose averaged over a window of time, and the mean velocity across it.</summary>
public sealed record TimeAverages(AveragingWindow Window) : Observable, IWindowAverage
{
    private const string Position = "average_position",
        Product = "average_position_product",
        BodyPosition = "average_body_position";
    private const string Orientation = "average_orientation",
        Square = "average_orientation_square",
        Velocity = "average_velocity";

    public override IEnumerable<Quantity> Quantities(StandardDimensions axes) =>
        Estimates.WithErrors(
            new(Position, "time average of the position", new(Length: 1), axes.Component),
            new(BodyPosition, "time average of the position along the body's axes", new(Length: 1), axes.BodyAxis),
            new(
                Product,
                "time average of the products of the position's components",
                new(Length: 2),
                axes.Component,
                axes.SecondComponent
            ),
            new(Orientation, "time average of the rotation matrix from body to lab", new(), axes.Component, axes.BodyAxis),
            new(Square, "time average of the squared entries of the rotation matrix", new(), axes.Component, axes.BodyAxis),
            new(Velocity, "mean velocity after the burn-in", new(Length: 1, Time: -1), axes.Component)
        );

    public override int RecordLength(Simulation simulation) =>
        3 * simulation.Model.Dimensions * (1 + simulation.Model.Dimensions);

    public override void AtSample(Simulation simulation, int sample, Vec3 position, Quat orientation, Span<double> record)
    {
        double weight = Window.Weight(simulation.Time, sample);
        if (weight > 0)
        {
            int sign = (sample == simulation.Time.Samples ? 1 : 0) - (Window.OpensAt(simulation.Time, sample) ? 1 : 0);
            Add(simulation.Model.Dimensions, weight, position, orientation, record);
            ((IWindowAverage)this).AddBorder(simulation.Model.Dimensions, sign, position, record);
        }
    }

    public override void Report(
        Simulation simulation,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> standardError,
        ResultLayout layout,
        double[] result
    )
    {
        double total = Window.TotalWeight(simulation.Time);
        var estimates = new Estimates(mean, standardError, layout, result);
        foreach (string name in (ReadOnlySpan<string>)[Position, BodyPosition, Product, Orientation, Square])
        {
            estimates.Fill(name, total);
        }

        bool sawOnePose =
            simulation.Numerics == NumericsHistory.FirstVersion
                ? Window.Duration(simulation.Time) == 0
                : Window.IsInstant(simulation.Time);
        estimates.Fill(Velocity, sawOnePose ? double.NaN : total);
    }

    internal override int Order(Simulation simulation) => Window.Order(simulation);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void IWindowAverage.Add(int dimensions, double weight, in Sightings sightings)
    {
        for (int n = 0; n < sightings.Count; n++)
        {
            Add(dimensions, weight, sightings.Position(n), sightings.Orientation(n), sightings.Record(n));
        }
    }

    /// <summary>Simpson's rule.</summary>
    void IWindowAverage.AddArc(int dimensions, double weight, in Arc arc, Span<double> record)
    {
        Add(dimensions, weight / 6, arc.Start.Pose.Position, arc.Start.Pose.Orientation, record);
        Add(dimensions, weight * 4 / 6, arc.Middle.Pose.Position, arc.Middle.Pose.Orientation, record);
        Add(dimensions, weight / 6, arc.End.Pose.Position, arc.End.Pose.Orientation, record);
    }

    void IWindowAverage.AddBorder(int dimensions, double weight, Vec3 position, Span<double> record)
    {
        Span<double> displacement = record[^dimensions..];
        for (int j = 0; j < dimensions; j++)
        {
            displacement[j] += weight * position[j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Add(int dimensions, double weight, Vec3 position, Quat orientation, Span<double> record)
    {
        fixed (double* sums = record[..(dimensions * (2 + (3 * dimensions)))])
        {
            AddColumn(dimensions, weight, position, position.X, orientation.Rotate(new(1, 0, 0)), sums);
            AddColumn(dimensions, weight, position, position.Y, orientation.Rotate(new(0, 1, 0)), sums + 1);
            if (dimensions == 3)
            {
                AddColumn(dimensions, weight, position, position.Z, orientation.Rotate(new(0, 0, 1)), sums + 2);
            }
        }
    }

    /// <summary>Adds one entry of each vector, and that column of each matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void AddColumn(int dimensions, double weight, Vec3 position, double coordinate, Vec3 axis, double* sums)
    {
        sums[0] += weight * coordinate;
        sums[dimensions] += weight * axis.Dot(position);
        AddEntries(sums + (2 * dimensions), dimensions * dimensions, weight, position.X * coordinate, axis.X);
        AddEntries(sums + (3 * dimensions), dimensions * dimensions, weight, position.Y * coordinate, axis.Y);
        if (dimensions == 3)
        {
            AddEntries(sums + 12, 9, weight, position.Z * coordinate, axis.Z);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void AddEntries(double* sums, int apart, double weight, double product, double component)
    {
        sums[0] += weight * product;
        sums[apart] += weight * component;
        sums[2 * apart] += weight * component * component;
    }
}
