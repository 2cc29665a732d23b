using MathNet.Numerics;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Fields;

public class AlignmentTests
{
    private const double Lever = 0.4,
        Strength = 1.6,
        Xi = Lever * Strength / Thermal;

    [Theory]
    [InlineData(3, "dipole", "srk2")]
    [InlineData(2, "dipole", "srk2")]
    [InlineData(3, "dipole", "platen")]
    [InlineData(3, "buoyed weight", "srk2")]
    [InlineData(2, "buoyed weight", "srk2")]
    [InlineData(3, "trapped weight", "srk2")]
    public void A_coupled_particle_follows_the_Langevin_function(int dimensions, string cause, string scheme)
    {
        // A coupled particle that sinks is out of equilibrium, so its weight must be carried.
        Vec3 lever = Lever * Vec3.UnitX,
            pull = Strength * Vec3.UnitY;
        Model model = cause switch
        {
            "dipole" => Coupled(dimensions) with { Fields = [new Dipole(lever, pull)] },
            "buoyed weight" => Coupled(dimensions) with
            {
                Fields = [new PointForce(pull, lever)],
                External = new(-pull, default),
            },
            _ => Coupled(dimensions) with
            {
                Fields = [new PointForce(pull, lever), new HarmonicTrap(new(2.1, 2.1, 2.1), default)],
            },
        };
        var window = new AveragingWindow(30);
        Histogram histogram =
            dimensions == 3
                ? new("tilt", new Alignment(Vec3.UnitX, Vec3.UnitY), -1, 1, 8, window)
                : new("tilt", new Azimuth(Vec3.UnitX), -Math.PI, Math.PI, 8, window);

        Outcome outcome = Outcome.Of(
            Run(model, 80, 1000, new TimeAverages(window), histogram) with
            {
                Integrator = Scheme(scheme),
            }
        );

        double exact =
            dimensions == 3 ? (1 / Math.Tanh(Xi)) - (1 / Xi) : SpecialFunctions.BesselI1(Xi) / SpecialFunctions.BesselI0(Xi);
        outcome.AssertEntry("average_orientation", dimensions, exact, largestError: 0.006);
        outcome.AssertAgrees("histogram_tilt", Density(histogram, x => Math.Exp(Xi * (dimensions == 3 ? x : Math.Sin(x)))));
    }

    [Fact]
    public void A_bottom_heavy_swimmer_rises_at_its_speed_times_the_Langevin_function_less_its_sinking()
    {
        const double Force = 5.2;
        Model model = Sphere(3) with
        {
            Drive = new(Force * Vec3.UnitX, default),
            Fields = [new PointForce(-Strength * Vec3.UnitZ, -Lever * Vec3.UnitX)],
        };

        Outcome outcome = Outcome.Of(Run(model, 60, 4000, new TimeAverages(new(15))));

        outcome.AssertAgrees("average_velocity", [0, 0, Translation * ((Force * ((1 / Math.Tanh(Xi)) - (1 / Xi))) - Strength)]);
    }
}
