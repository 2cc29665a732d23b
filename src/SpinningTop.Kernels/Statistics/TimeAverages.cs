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
            IWindowAverage average = this;
            average.Add(
                simulation.Model.Dimensions,
                weight,
                new(simulation.Time.Times[sample], new(position, orientation)),
                record
            );
            average.AddBorder(simulation.Model.Dimensions, sign, position, record);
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
    void IWindowAverage.Add(int dimensions, double weight, in Snapshot snapshot, Span<double> record)
    {
        Pose pose = snapshot.Pose;
        int square = dimensions * dimensions;
        Span<double> matrices = record[(2 * dimensions)..];
        ReadOnlySpan<double> position = [pose.Position.X, pose.Position.Y, pose.Position.Z];
        for (int j = 0; j < dimensions; j++)
        {
            Vec3 axis = pose.Orientation.Rotate(Vec3.Unit(j));
            ReadOnlySpan<double> components = [axis.X, axis.Y, axis.Z];
            record[j] += weight * position[j];
            record[dimensions + j] += weight * axis.Dot(pose.Position);
            for (int i = 0, entry = j; i < dimensions; i++, entry += dimensions)
            {
                matrices[entry] += weight * (position[i] * position[j]);
                matrices[square + entry] += weight * components[i];
                matrices[(2 * square) + entry] += weight * components[i] * components[i];
            }
        }
    }

    /// <summary>Simpson's rule.</summary>
    void IWindowAverage.AddArc(int dimensions, double weight, in Arc arc, Span<double> record)
    {
        IWindowAverage average = this;
        average.Add(dimensions, weight / 6, arc.Start, record);
        average.Add(dimensions, weight * 4 / 6, arc.Middle, record);
        average.Add(dimensions, weight / 6, arc.End, record);
    }

    void IWindowAverage.AddBorder(int dimensions, double weight, Vec3 position, Span<double> record)
    {
        Span<double> displacement = record[^dimensions..];
        for (int j = 0; j < dimensions; j++)
        {
            displacement[j] += weight * position[j];
        }
    }
}
