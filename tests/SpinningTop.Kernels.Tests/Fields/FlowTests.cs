using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Fields;

public class FlowTests
{
    private const double Shear = 1.4;

    private static LinearFlow SimpleShear =>
        new(
            new[,]
            {
                { 0, Shear, 0 },
                { 0, 0, 0 },
                { 0, 0, 0 },
            }
        );

    [Theory]
    [InlineData(3, "srk2")]
    [InlineData(2, "srk2")]
    [InlineData(3, "platen")]
    public void A_sphere_in_shear_spreads_with_the_cube_of_time(int dimensions, string scheme)
    {
        const double D = Thermal * Translation,
            End = 3;
        const int Count = 20_000;
        Simulation run = Run(Sphere(dimensions) with { Fields = [SimpleShear] }, End, Count) with { Integrator = Scheme(scheme) };

        Outcome outcome = Outcome.Of(run);

        static double Extra(double t) => 2.0 / 3 * D * Shear * Shear * t * t * t;
        outcome.AssertAgrees("msd", [.. run.Time.Times.Select(t => (2 * dimensions * D * t) + Extra(t))], largestError: 0.01);

        // The position is Gaussian, which fixes the errors of its covariances.
        double[] covariance = outcome["position_covariance"][^(dimensions * dimensions)..];
        double xx = (2 * D * End) + Extra(End),
            yy = 2 * D * End,
            xy = D * Shear * End * End;
        Assert.Equal(xx, covariance[0], 4.5 * xx * Math.Sqrt(2.0 / Count));
        Assert.Equal(xy, covariance[1], 4.5 * Math.Sqrt(((xx * yy) + (xy * xy)) / Count));
    }

    [Fact]
    public void Any_particle_turns_with_a_rigid_rotation_of_the_fluid()
    {
        Vec3 spin = new(0.4, -0.7, 0.5),
            start = new(1.2, -2, 0.5);
        var flow = new LinearFlow(SmallMatrix.Create(3, 3, (i, j) => spin.Cross(Vec3.Unit(j))[i]));
        Model model = Coupled(3) with { ThermalEnergy = 0, InitialPosition = start, Fields = [flow] };

        Outcome outcome = Outcome.Of(Run(model, 5, 1));

        Quat turn = Quat.About(spin.Normalized(), 5 * spin.Length),
            expected = turn * model.InitialOrientation!.Value;
        Assert.Equal(0, (outcome.FinalPosition - turn.Rotate(start)).Length, 1e-7);
        Assert.Equal([expected.W, expected.X, expected.Y, expected.Z], outcome["path_quaternion"][^4..], (a, b) =>
            Math.Abs(a - b) < 1e-7
        );
    }
}
