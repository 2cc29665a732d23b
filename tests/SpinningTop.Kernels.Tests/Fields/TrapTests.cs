using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Fields;

public class TrapTests
{
    [Theory]
    [InlineData(3, "srk2")]
    [InlineData(2, "srk2")]
    [InlineData(3, "platen")]
    [InlineData(2, "platen")]
    [InlineData(2, "platen-euler-angles")]
    public void A_coupled_particle_reaches_equipartition_and_its_position_forgets_its_orientation(int dimensions, string scheme)
    {
        Vec3 stiffness = In(dimensions, 2.3, 1.4, 3.1);
        Model model = Coupled(dimensions) with { Fields = [new HarmonicTrap(stiffness, default)] };

        Outcome outcome = Outcome.Of(Run(model, 80, 1000, new TimeAverages(new(30))) with { Integrator = Scheme(scheme) });

        double[,] variance = SmallMatrix.Create(dimensions, dimensions, (i, j) => i == j ? Thermal / stiffness[i] : 0);
        outcome.AssertAgrees("average_position_product", variance.Flattened(), largestError: 0.015);
        outcome.AssertVanishes("average_body_position", largestError: 0.005);
        outcome.AssertVanishes("average_orientation", largestError: 0.015);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(2)]
    public void An_active_sphere_has_the_exact_mean_squared_displacement(int dimensions)
    {
        const double Stiffness = 2.7,
            Force = 3.1;
        Vec3 center = In(dimensions, 4, -3, 2);
        Model model = Sphere(dimensions) with
        {
            Drive = new(new(Force, 0, 0), default),
            Fields = [new HarmonicTrap(In(dimensions, Stiffness, Stiffness, Stiffness), center)],
            InitialPosition = center,
        };
        Simulation run = Run(model, 4, 40_000);

        // The trap filters white noise and a velocity whose correlation is v² exp(−(d − 1) D_R t).
        double trap = Translation * Stiffness,
            turning = (dimensions - 1) * Thermal * Rotation,
            speed = Translation * Force;
        double Exact(double t)
        {
            double filled = (1 - Math.Exp(-2 * trap * t)) / (2 * trap);
            double lag = (Math.Exp(-(trap + turning) * t) - Math.Exp(-2 * trap * t)) / (trap - turning);
            return (2 * dimensions * Thermal * Translation * filled) + (2 * speed * speed / (trap + turning) * (filled - lag));
        }

        Outcome.Of(run).AssertAgrees("msd", [.. run.Time.Times.Select(Exact)], largestError: 0.005);
    }
}
