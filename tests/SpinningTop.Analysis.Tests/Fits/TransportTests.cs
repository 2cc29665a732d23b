using SpinningTop.Analysis.Fits;
using SpinningTop.Analysis.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Theory;
using static SpinningTop.Analysis.Tests.Support.Experiment;

namespace SpinningTop.Analysis.Tests.Fits;

public class TransportTests
{
    private static readonly Model Swimmer = new(Sphere()) { ThermalEnergy = 0.21, Drive = new(new(0, 2.3, 0), default) };

    [Fact]
    public void An_active_sphere_has_the_textbook_diffusion_coefficient()
    {
        Finding transport = Analyze(Swimmer, 30, 30, 8000).Transport!;

        Assert.Equal(LongTimeTransport.Title, transport.Title);
        Assert.Equal((0.21 / 1.7) + (Math.Pow(2.3 / 1.7, 2) / (6 * 0.21 / 0.6)), transport["diffusion"]!.Exact!.Value, 1e-12);
        SpiralFitTests.AgreesWithTheory(transport);
    }

    [Fact]
    public void The_exact_coefficient_is_the_late_slope_of_the_exact_msd() =>
        RandomModels.Sources.Check(random =>
        {
            Model model = (random.Next(2) == 0 ? random.Spatial() : random.Planar()) with
            {
                ThermalEnergy = random.Between(0.2, 2),
            };
            var theory = new FreeParticleTheory(model);
            double late = 40 / theory.SlowestRate;

            (Vec3, double Msd)[] moments = ExactMoments.Of(model)!.At([0, late, 2 * late]);

            Assert.Equal((moments[2].Msd - moments[1].Msd) / (2 * model.Dimensions * late), theory.LongTimeDiffusion(), 1e-8);
        });

    [Fact]
    public void A_settling_particle_drifts_with_its_mean_mobility_and_the_drift_is_not_taken_for_diffusion()
    {
        Vec3 force = new(0, 3, -4);

        Finding sphere = Analyze(Swimmer with { Drive = default, External = new(force, default) }, 20, 20, 4000).Transport!;
        Finding brick = Analyze(PaperParticle(2) with { External = new(force, default) }, 24, 20, 1000).Transport!;

        Assert.Equal(0.21 / 1.7, sphere.Value("diffusion"), SpiralFitTests.Errors * sphere["diffusion"]!.Error!.Value);
        Assert.Equal(LongTimeTransport.Title, brick.Title);
        Assert.Equal(-4 * (1 + (1 / 2.0) + (1 / 3.0)) / 3, brick["drift_z"]!.Exact!.Value, 1e-12);
        SpiralFitTests.AgreesWithTheory(
            brick with
            {
                Measures = [.. brick.Measures.Where(measure => measure.Name.StartsWith("drift"))],
            }
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    public void A_short_run_is_not_called_long(double force)
    {
        Finding transport = Analyze(Swimmer with { External = new(new(force, 0, 0), default) }, 2, 20, 2000).Transport!;

        Assert.Equal(LongTimeTransport.ShortTitle, transport.Title);
        Assert.Contains("time.end", Assert.Single(transport.Notes));
    }

    [Fact]
    public void A_spread_that_keeps_accelerating_is_not_called_long()
    {
        var random = new Random(3);
        double[] times = [.. Enumerable.Range(0, 21).Select(n => 5.0 * n)];
        EnsembleMeans Batch(int _) =>
            new(
                times,
                [.. times.Select(_ => random.Vector())],
                [.. times.Select(t => t * t * t * random.Between(0.99, 1.01))],
                100
            );

        Finding transport = LongTimeTransport.Of(
            Swimmer with
            {
                External = new(Vec3.UnitX, default),
            },
            EnsembleMeans.Resample([.. Enumerable.Range(0, 16).Select(Batch)]),
            _ => [.. Enumerable.Repeat(1.0, 9 * times.Length)],
            isFaithful: true
        );

        Assert.Contains("still change", Assert.Single(transport.Notes));
    }
}
