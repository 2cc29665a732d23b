using SpinningTop.Analysis.Reports.Figures;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Tests.Reports;

public sealed class ExactCorrelationsTests
{
    private static readonly double[] Times = [0, 0.1, 0.7, 1.3, 1.9, 6];

    [Fact]
    public void A_sphere_forgets_at_six_times_its_rotational_diffusion()
    {
        var sphere = new Model(Examples.Diagonal(2, 2, 2, 5, 5, 5)) { ThermalEnergy = 0.7, Viscosity = 1.3 };
        Assert.All(Times.Zip(ExactCorrelations.SecondLegendre(sphere, Times)), at =>
            Assert.All(at.Second.ToArray(), value => Assert.Equal(Math.Exp(-6 * 0.7 / (1.3 * 5) * at.First), value, 1e-12))
        );
    }

    [Fact]
    public void A_planar_body_follows_twice_its_angle()
    {
        Model model = Examples.Planar;
        (double omega, double diffusion) = (model.DriveVelocity()[5], model.Diffusion()[5, 5]);
        Assert.All(Times.Zip(ExactCorrelations.SecondLegendre(model, Times)), at =>
            Assert.Equal(0.25 + (0.75 * Math.Cos(2 * omega * at.First) * Math.Exp(-4 * diffusion * at.First)), at.Second.X, 1e-12)
        );
    }

    [Fact]
    public void A_coupled_particle_agrees_with_its_simulation()
    {
        var simulation = new Simulation(Examples.Coupled, TimeGrid.Linear(2, 4))
        {
            Trajectories = 8000,
            RequestedStep = 0.02,
            Seed = 7,
        };
        var layout = new ResultLayout(simulation, hasRandomPoints: true);
        double[] result = PointResult.From(simulation, layout, Engine.RunAll(simulation, SimdWidth.Best));
        Vec3[] exact = ExactCorrelations.SecondLegendre(simulation.Model, [.. simulation.Time.Times]);
        for (int n = 3; n < 3 * exact.Length; n++)
        {
            double error = layout.Slice(result, "orientation_correlation_p2_sem")[n];
            Assert.Equal(exact[n / 3][n % 3], layout.Slice(result, "orientation_correlation_p2")[n], 4.5 * error);
        }
    }
}
