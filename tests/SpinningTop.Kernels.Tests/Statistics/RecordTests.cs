using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Statistics;

/// <summary>What an observable records of given poses. A record holds the datasets in the order of their quantities.</summary>
public class RecordTests
{
    private static readonly Quat Tilted = Quat.FromEuler(0.4, 1.1, -0.7);

    [Theory]
    [InlineData(0.3, 0.45)]
    [InlineData(0.6, 0.1)]
    [InlineData(0.9, 1.3)]
    [InlineData(0.35, -0.2)]
    public void A_step_arrives_at_a_sphere_as_often_and_as_early_as_a_Brownian_bridge_at_its_tangent(double before, double after)
    {
        const double Radius = 1.6,
            Step = 0.4;
        Vec3 center = new(0.7, -1.2, 0.2),
            normal = new Vec3(2, -3, 6) / 7;
        Model model = Examples.Coupled with { InitialPosition = center + ((Radius + before) * normal) };
        var target = FirstPassage.ToSphere(model, center, Radius);
        Simulation run = Run(model, 1, 1, target);
        var record = new double[target.RecordLength(run)];

        target.AfterStep(run, 0, model.InitialPosition, Tilted, record);
        target.AfterStep(run, Step, center + ((Radius + after) * normal), Tilted, record);

        // A bridge first touches at t with the density of a free first passage, times that of going on from there to its end.
        Vec3 across = Tilted.Inverse().Rotate(normal);
        double diffusion = across.Dot(Vec3.From(model.Diffusion().Times([.. across.ToArray(), 0, 0, 0])));
        double Free(double distance, double time) => Normal.PDF(0, Math.Sqrt(2 * diffusion * time), distance);
        double Touching(double t) => before / t * Free(before, t) * Free(after, Step - t) / Free(after - before, Step);
        double arrived = Integrate.GaussLegendre(Touching, 0, Step, 256),
            waited = Integrate.GaussLegendre(t => t * Touching(t), 0, Step, 256);
        Assert.Equal(arrived, record[0], 1e-8 * arrived);
        Assert.Equal(waited, record[1] - ((1 - arrived) * Step), 0.012 * waited);
    }

    [Theory]
    [InlineData(false, 0.2, 2.9, -4.1)] // turns back
    [InlineData(false, 0.5, 2.1, -2.1)] // ends in the bin where it began
    [InlineData(false, -1.9, 5.3, 1.2)] // enters and leaves the bins
    [InlineData(false, 3.7, 0, 0)] // rests outside the bins
    [InlineData(true, 2.2, 2.9, -0.8)] // crosses π
    [InlineData(true, -2.3, -3.3, 1.2)] // crosses −π
    public void An_arc_gives_each_bin_the_time_that_it_spends_there(bool isAngle, double start, double slope, double curvature)
    {
        const int Bins = 7,
            Times = 10_000;
        const double Weight = 1.7;
        (double from, double to) = isAngle ? (-Math.PI, Math.PI) : (-1.1, 2.4);
        Coordinate coordinate = isAngle ? new Azimuth(Vec3.UnitX) : new PositionAlong(new(0, 5, 0), Vec3.UnitY);
        IWindowAverage histogram = new Histogram("x", coordinate, from, to, Bins, new(0));
        double Value(double t) => start + (slope * t) + (curvature * t * t);
        Snapshot At(double t) => new(t, new(new(0.3, 5 + Value(t), 0), Quat.About(Vec3.UnitZ, Value(t))));
        var record = new double[Bins + 1];

        histogram.AddArc(3, Weight, new(At(0), At(0.5), At(1)), record);

        var counted = new double[Bins + 1];
        foreach (double value in Enumerable.Range(0, Times).Select(n => Value((n + 0.5) / Times)))
        {
            double place = ((isAngle ? Math.IEEERemainder(value, Math.Tau) : value) - from) / (to - from);
            counted[place is >= 0 and < 1 ? (int)(place * Bins) : Bins] += Weight / Times;
        }

        Assert.Equal(counted, record, (a, b) => Math.Abs(a - b) < 0.002 * Weight);
    }

    [Fact]
    public void A_bin_is_labelled_with_its_centre_and_its_density_has_the_inverse_unit()
    {
        var histogram = new Histogram("x", new PositionAlong(default, Vec3.UnitX), -1.5, 3, 3, new(0));

        Quantity density = histogram.Quantities(new StandardDimensions(Run(Sphere(3), 1, 1))).First();

        Assert.Equal([-0.75, 0.75, 2.25], density.Dimensions.Single().Values);
        Assert.Equal(new UnitPowers(Length: -1), density.Units);
    }

    [Fact]
    public void The_mean_velocity_is_a_length_over_a_time() =>
        Assert.Equal(
            new UnitPowers(Length: 1, Time: -1),
            new TimeAverages(new(0))
                .Quantities(new StandardDimensions(Run(Sphere(3), 1, 1)))
                .Single(quantity => quantity.Name == "average_velocity")
                .Units
        );

    [Fact]
    public void Distances_are_measured_from_the_given_point()
    {
        Vec3 point = new(0.5, -1, 2),
            position = point + new Vec3(3, 4, 12);

        Assert.Equal(13, new DistanceFrom(point, null).At(position, Tilted));
        Assert.Equal(5, new DistanceFrom(point, Vec3.UnitZ).At(position, Tilted));
    }

    [Fact]
    public void A_pose_adds_its_weight_times_each_of_its_moments()
    {
        Vec3 position = new(1.2, -2, 0.5);
        double[,] q = SmallMatrix.Create(3, 3, (i, j) => Tilted.Rotate(Vec3.Unit(j))[i]);
        double[] moments =
        [
            .. position.ToArray(),
            .. q.Transposed().Times(position.ToArray()),
            .. SmallMatrix.Create(3, 3, (i, j) => position[i] * position[j]).Flattened(),
            .. q.Flattened(),
            .. q.Flattened().Select(entry => entry * entry),
        ];
        IWindowAverage averages = new TimeAverages(new(0));
        var pose = new Snapshot(0, new(position, Tilted));
        var record = new double[moments.Length];

        averages.AddArc(3, 0.4, new(pose, pose, pose), record);
        averages.AddArc(3, 1.3, new(pose, pose, pose), record);

        Assert.Equal(moments.Select(moment => 1.7 * moment), record, (a, b) => Math.Abs(a - b) < 1e-14);
    }

    [Fact]
    public void Samples_alone_are_averaged_by_the_trapezoidal_rule()
    {
        // The window holds the samples from t = 1.5 to 6, for which the rule is exact on a straight path.
        var averages = new TimeAverages(new(1.2));
        var run = new Simulation(Sphere(3), TimeGrid.Linear(6, 8));
        var record = new double[averages.RecordLength(run)];

        foreach ((int sample, double time) in run.Time.Times.Index())
        {
            averages.AtSample(run, sample, new(2.5 * time, 0, 0), Tilted, record);
        }

        Assert.Equal(4.5, averages.Window.TotalWeight(run.Time), 1e-14);
        Assert.Equal(2.5 * (1.5 + 6) / 2, record[0] / 4.5, 1e-14);
        Assert.Equal(2.5, record[^3] / 4.5, 1e-14);
    }
}
