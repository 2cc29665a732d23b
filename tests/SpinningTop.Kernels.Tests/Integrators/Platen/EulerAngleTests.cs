using CsCheck;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Integrators.Platen;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using Xunit.Abstractions;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Integrators.Platen;

public class EulerAngleTests(ITestOutputHelper output)
{
    private static readonly Integrator AsPrinted = Scheme("platen-euler-angles");

    [Fact]
    public void A_free_sphere_misses_the_Boltzmann_distribution_which_platen_finds()
    {
        Model sphere = Sphere(3) with { InitialOrientation = Quat.FromEuler(0.4, 1.1, -0.7) };
        Simulation run = Run(sphere, 30, 2000, new TimeAverages(new(10)));

        Outcome right = Outcome.Of(run with { Integrator = Scheme("platen") });
        Outcome printed = Outcome.Of(run with { Integrator = AsPrinted, Trajectories = 600, RequestedStep = run.Step() / 10 });

        // ⟨cos² θ⟩ is ⅓ for uniform orientations, and ½ for uniform θ. The poles make the latter need a short step.
        right.AssertAgrees("average_orientation_square", [.. Enumerable.Repeat(1.0 / 3, 9)]);
        double polar = printed["average_orientation_square"][8],
            error = printed["average_orientation_square_sem"][8];
        output.WriteLine($"{polar:F4} ± {error:F4}");
        Assert.True(polar - (1.0 / 3) > 20 * error, $"{polar} ± {error}");
        Assert.Equal(0.5, polar, 4.5 * error);
        Assert.Contains("Boltzmann", AsPrinted.Caveat);
        Assert.Null(Scheme("platen").Caveat);
    }

    [Fact]
    public void The_concho_spiral_has_the_published_height_rather_than_the_exact_one()
    {
        const double Temperature = 0.3;
        Simulation run = Run(Examples.Paper(Temperature), 45, 8000) with { Integrator = AsPrinted };

        Outcome outcome = Outcome.Of(run);

        // The paper gives two digits.
        double height = Temperature * outcome.FinalPosition.Z,
            error = Temperature * outcome["mean_position_sem"][^1];
        output.WriteLine($"{height:F4} ± {error:F4} at {run.Step()}");
        Assert.InRange(error, 0, 0.025);
        Assert.Equal(0.82, height, (4.5 * error) + 0.005);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Without_much_noise_the_angles_follow_the_same_path_as_the_quaternion(bool isInFlow)
    {
        Model model = isInFlow ? InSmoothFields(3) : Examples.Forced;
        Simulation run = Run(model with { ThermalEnergy = 1e-20 }, 2, 1) with { RequestedStep = 2e-4 };

        Outcome angles = Outcome.Of(run with { Integrator = AsPrinted });
        Outcome reference = Outcome.Of(run with { Model = run.Model with { ThermalEnergy = 0 } });

        Assert.Equal(reference["path_position"], angles["path_position"], (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Equal(reference["path_quaternion"], angles["path_quaternion"], (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(Math.PI, true)]
    [InlineData(0.01, false)]
    public void A_start_at_a_pole_is_refused(double theta, bool refused)
    {
        Assert.Equal(
            refused,
            AsPrinted.Objection(Sphere(3) with { InitialOrientation = Quat.FromEuler(0.3, theta, 0.2) }) is not null
        );
        Assert.Null(AsPrinted.Objection(Sphere(2)));
    }

    [Fact]
    public unsafe void A_phasor_adds_half_of_any_angle() =>
        Gen.Int[-1_000_000, 1_000_000]
            .Check(
                thousandths =>
                {
                    double angle = thousandths / 1000.0;
                    Phasor<Lane<double>> sum = new Phasor<Lane<double>>(Lane<double>.All(0.6), Lane<double>.All(0.8)).PlusHalf(
                        Lane<double>.All(angle)
                    );
                    Assert.Equal(Math.Cos(Math.Acos(0.6) + (angle / 2)), ((double*)&sum)[0], 1e-12);
                    Assert.Equal(Math.Sin(Math.Acos(0.6) + (angle / 2)), ((double*)&sum)[1], 1e-12);
                },
                cases: 1000
            );
}
