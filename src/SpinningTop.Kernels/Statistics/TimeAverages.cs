using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics;

/// <summary>The low moments of the pose averaged over a window of time, and the mean velocity across it.</summary>
public sealed record TimeAverages(AveragingWindow Window) : Observable
{
    private const string Position = "average_position", Product = "average_position_product", BodyPosition = "average_body_position";
    private const string Orientation = "average_orientation", Square = "average_orientation_square", Velocity = "average_velocity";

    public override IEnumerable<Quantity> Quantities(StandardDimensions axes) => Estimates.WithErrors(
        new(Position, "time average of the position", new(Length: 1), axes.Component),
        new(BodyPosition, "time average of the position along the body's axes", new(Length: 1), axes.BodyAxis),
        new(Product, "time average of the products of the position's components", new(Length: 2), axes.Component, axes.SecondComponent),
        new(Orientation, "time average of the rotation matrix from body to lab", new(), axes.Component, axes.BodyAxis),
        new(Square, "time average of the squared entries of the rotation matrix", new(), axes.Component, axes.BodyAxis),
        new(Velocity, "mean velocity after the burn-in", new(Length: 1, Time: -1), axes.Component));

    public override int RecordLength(Simulation simulation) => 3 * simulation.Model.Dimensions * (1 + simulation.Model.Dimensions);

    public override void AtSample(Simulation simulation, int sample, Vec3 position, Quat orientation, Span<double> record)
    {
        double weight = Window.Weight(simulation.Time, sample);
        if (weight == 0)
        {
            return;
        }

        int size = simulation.Model.Dimensions, square = size * size;
        Span<double> matrices = record[(2 * size)..], displacement = matrices[(3 * square)..];
        double end = (sample == simulation.Time.Samples ? 1 : 0) - (Window.OpensAt(simulation.Time, sample) ? 1 : 0);
        for (int j = 0; j < size; j++)
        {
            Vec3 axis = orientation.Rotate(Vec3.Unit(j));
            record[j] += weight * position[j];
            record[size + j] += weight * axis.Dot(position);
            displacement[j] += end * position[j];
            for (int i = 0; i < size; i++)
            {
                int entry = (i * size) + j;
                matrices[entry] += weight * (position[i] * position[j]);
                matrices[square + entry] += weight * axis[i];
                matrices[(2 * square) + entry] += weight * axis[i] * axis[i];
            }
        }
    }

    public override void Report(
        Simulation simulation, ReadOnlySpan<double> mean, ReadOnlySpan<double> standardError, ResultLayout layout, double[] result)
    {
        double total = Window.TotalWeight(simulation.Time), duration = Window.Duration(simulation.Time);
        var estimates = new Estimates(mean, standardError, layout, result);
        foreach (string name in (ReadOnlySpan<string>)[Position, BodyPosition, Product, Orientation, Square])
        {
            estimates.Fill(name, total);
        }

        estimates.Fill(Velocity, duration > 0 ? duration : double.NaN);
    }
}
