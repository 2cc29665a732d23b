using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Statistics.Windows;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Statistics;

/// <summary>The poses between two steps, from which every time average and histogram of a random point is made.</summary>
public class StepInteriorTests
{
    private static readonly SideStream Stream = new(20111013);

    /// <summary>The angles reach each series and closed form. The tolerances follow the first terms left out.</summary>
    [Theory]
    [InlineData(0.38, 1e-9)]
    [InlineData(0.9, 1e-6)]
    [InlineData(1.4, 3e-5)]
    public void Without_noise_a_swimmer_stays_on_its_screw(double angle, double tolerance)
    {
        Model model = Examples.Coupled with { ThermalEnergy = 0 };
        Vec3 spin = Vec3.From(model.DriveVelocity().AsSpan(3));
        double step = angle / spin.Length;
        var exact = new PoseGenerator(model);
        Pose At(double share) =>
            new(exact.MeanPosition(share * step), model.InitialOrientation!.Value * Quat.About(spin.Normalized(), share * angle));

        Pose inside = new StepInterior(model).At(At(0), At(1), step, 0.8, Stream, 0);

        Assert.InRange((inside.Position - At(0.8).Position).Length, 0, tolerance);
        Assert.InRange((inside.Orientation.Inverse() * At(0.8).Orientation).Vector.Length, 0, tolerance);
        Assert.Equal(1, inside.Orientation.Norm, 1e-14);
    }

    [Fact]
    public void A_streamline_is_missed_at_third_order()
    {
        LinearFlow flow = InSmoothFields(3).Fields.OfType<LinearFlow>().Single();
        var interior = new StepInterior(Sphere(3) with { ThermalEnergy = 0, Fields = [flow] });
        Vec3 start = new(1.2, -2, 0.5);
        Pose At(double time) =>
            new(
                start + Vec3.From(SmallMatrix.ExpMinusIdentity(flow.Gradient.Times(time), 1).Times(start.ToArray())),
                Quat.Identity
            );
        double Error(double step) =>
            (interior.At(At(0), At(step), step, 0.2, Stream, 0).Position - At(0.2 * step).Position).Length;

        Assert.Equal(3, Math.Log2(Error(0.04) / Error(0.02)), 0.1);
    }

    [Fact]
    public void The_noise_has_the_covariance_of_a_Brownian_bridge()
    {
        const int Count = 10_000;
        const double Step = 1e-3,
            Share = 0.3;
        Model model = Examples.Coupled with { Drive = default };
        var interior = new StepInterior(model);
        var ends = new Pose(model.InitialPosition, model.InitialOrientation!.Value);
        Quat toBody = ends.Orientation.Inverse();
        double[] Twist(int n)
        {
            Pose pose = interior.At(ends, ends, Step, Share, Stream, n * StepInterior.Draws);
            return
            [
                .. toBody.Rotate(pose.Position - ends.Position).ToArray(),
                .. (2 * (toBody * pose.Orientation).Vector).ToArray(),
            ];
        }

        double[][] twists = [.. Enumerable.Range(0, Count).Select(Twist)];

        double[,] exact = model.Diffusion().Times(2 * Step * Share * (1 - Share));
        for (int i = 0; i < 6; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double error = Math.Sqrt(((exact[i, i] * exact[j, j]) + (exact[i, j] * exact[i, j])) / Count);
                Assert.Equal(exact[i, j], twists.Average(twist => twist[i] * twist[j]), 4.5 * error);
            }
        }
    }
}
