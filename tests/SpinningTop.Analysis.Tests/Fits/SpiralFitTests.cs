using SpinningTop.Analysis.Fits;
using SpinningTop.Analysis.Tests.Support;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Theory;
using static SpinningTop.Analysis.Tests.Support.Experiment;

namespace SpinningTop.Analysis.Tests.Fits;

public class SpiralFitTests
{
    /// <summary>Student's t with 15 degrees of freedom exceeds this as rarely as a normal variable exceeds 4.5.</summary>
    internal const double Errors = 6.7;

    [Fact]
    public void The_exact_values_of_the_papers_particle_are_the_known_fractions()
    {
        Finding spiral = Analyze(PaperParticle(0.1), 80, 160, 8000).Spiral!;

        Assert.Equal(31 * 0.1 / 48, spiral["gamma1"]!.Exact!.Value, 1e-12);
        Assert.Equal(7 * 0.1 / 24, spiral["gamma2"]!.Exact!.Value, 1e-12);
        Assert.Equal(12 / (7 * 0.1), spiral["h_max"]!.Exact!.Value, 1e-9);
        Assert.Equal(1, spiral["axis_z"]!.Exact!.Value, 1e-12);
        Assert.Equal(0, spiral.Value("epsilon"));
        Assert.Empty(spiral.Notes);
        AgreesWithTheory(spiral);
    }

    [Fact]
    public void The_exact_spiral_is_the_exact_mean_path() =>
        RandomModels.Sources.Check(random =>
        {
            Model model = (random.Next(2) == 0 ? random.Spatial() : random.Planar()) with
            {
                ThermalEnergy = random.Between(0.005, 0.02),
            };
            var theory = new FreeParticleTheory(model);
            double[] times = [0, 0.7, 3, 11, 90];

            Spiral spiral = theory.Spiral();

            Assert.True(theory.IsSpiral);
            Assert.All(times.Zip(ExactMoments.Of(model)!.At(times)), sample =>
                Assert.Equal(0, (model.InitialPosition + spiral.At(sample.First) - sample.Second.MeanPosition).Length, 1e-8)
            );
        });

    [Fact]
    public void Coupled_particles_are_fitted_about_any_axis_and_in_the_plane() =>
        RandomModels.Sources.Check(
            random =>
            {
                Model model = random.Next(2) == 0 ? random.Spatial() : random.Planar();
                double rate = model.FastestRate();
                model = model with { ThermalEnergy = 0.04 * rate / model.Mobility()[5, 5] };

                PointAnalysis point = Analyze(model, 50 / rate, 100, 2000);

                Assert.Equal(model.Dimensions == 2 ? "logarithmic spiral" : "concho-spiral", point.Spiral!.Title);
                Assert.NotNull(point.Spiral["gamma1"]);
                AgreesWithTheory(point.Spiral);
            },
            cases: 12
        );

    [Fact]
    public void Radius_and_pitch_decay_as_theory_says()
    {
        SpiralCurves curves = Analyze(PaperParticle(0.05), 40, 200, 8000).Curves!;

        double gamma2 = 7 * 0.05 / 24,
            height = 12 / (7 * 0.05);
        Follows(curves.Pitch!, time => height * Math.Exp(-gamma2 * time) * (1 - Math.Exp(-Math.Tau * gamma2)), slack: 1e-5);

        // The turns are elliptic by a thousandth, and the radius is 1 − γ₁²/2.
        Follows(curves.Radius!, time => Math.Exp(-31 * 0.05 / 48 * time), slack: 2e-3);

        static void Follows(Series series, Func<double, double> formula, double slack)
        {
            Assert.InRange(series.Time[^1], 30, 40);
            for (int n = 0; n < series.Time.Length; n++)
            {
                Assert.Equal(formula(series.Time[n]), series.Value[n], slack + (Errors * series.Error[n]));
                Assert.Equal(formula(series.Time[n]), series.Exact![n], slack);
            }
        }
    }

    /// <summary>The data are the paper's equations for the concho-spiral, with a random walk added to each batch.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.012)]
    [InlineData(-0.02)]
    public void The_papers_parameters_are_recovered_and_epsilon_is_freed_only_on_demand(double epsilon)
    {
        const double Alpha1 = 0.3,
            Alpha2 = 0.8,
            Gamma1 = 0.05,
            Gamma2 = 0.04,
            Height = 14,
            Omega = 1.03,
            Phi0 = 0.7;
        Vec3 Paper(double t)
        {
            (double sin, double cos) = Math.SinCos(Phi0 + (Omega * t));
            double x = Math.Cos(Phi0) - (cos * Math.Exp(-Gamma1 * t)),
                y = Math.Sin(Phi0) - (sin * Math.Exp(-Gamma1 * t));
            return new(
                (Alpha1 * x) - (Alpha2 * y),
                (Alpha1 * y) + (Alpha2 * x),
                Height * (1 - ((1 - (epsilon * t)) * Math.Exp(-Gamma2 * t)))
            );
        }

        Finding spiral = FitCurve(PaperParticle(0.1) with { InitialOrientation = Quat.FromEuler(Phi0, Math.PI / 2, 0) }, Paper);

        (string Name, double Value)[] truth =
        [
            ("alpha1", Alpha1),
            ("alpha2", Alpha2),
            ("gamma1", Gamma1),
            ("gamma2", Gamma2),
            ("h_max", Height),
            ("omega", Omega),
            ("epsilon", epsilon),
        ];
        Assert.All(truth, known =>
            Assert.Equal(known.Value, spiral.Value(known.Name), Errors * (spiral[known.Name]!.Error ?? 0))
        );
        Assert.Equal(epsilon != 0, spiral["epsilon"]!.Error is not null);
    }

    /// <summary>The paper's figure is 0.82/T′, to two digits.</summary>
    [Fact]
    public void The_papers_own_scheme_needs_epsilon_and_gives_the_published_height()
    {
        var simulation = new Simulation(PaperParticle(0.1), TimeGrid.Linear(50, 100))
        {
            Integrator = Integrator.All.Single(scheme => scheme.Name == "platen-euler-angles"),
            Trajectories = 4000,
            RequestedStep = 0.1,
        };

        Finding spiral = Analyze(simulation).Spiral!;

        Assert.NotNull(spiral["epsilon"]!.Error);
        Assert.Equal(8.2, spiral.Value("h_max"), 0.05 + (Errors * spiral["h_max"]!.Error!.Value));
        Assert.Contains(spiral.Notes, note => note.Contains("No theory"));
    }

    [Fact]
    public void A_curve_of_another_shape_fails()
    {
        Finding spiral = FitCurve(PaperParticle(0.1), t => new Vec3(
            Math.Sin(t) + Math.Sin(0.3 * t),
            1 - Math.Cos(t),
            3 * Math.Sin(0.11 * t)
        ));

        Assert.NotNull(spiral.Failure);
        Assert.Empty(spiral.Measures);
    }

    [Fact]
    public void A_swimmer_that_does_not_turn_gets_its_persistence_length_and_no_winding()
    {
        var model = new Model(Sphere()) { ThermalEnergy = 0.09, Drive = new(new(0, 2.3, 0), default) };

        Finding spiral = Analyze(model, 20, 50, 4000).Spiral!;

        Assert.Null(spiral["omega"]);
        Assert.Equal(2.3 / 1.7 / (2 * 0.09 / 0.6), spiral["h_max"]!.Exact!.Value, 1e-12);
        AgreesWithTheory(spiral);
    }

    [Fact]
    public void A_circle_swimmer_in_space_gets_no_height()
    {
        var model = new Model(Sphere()) { ThermalEnergy = 0.03, Drive = new(new(0, 2.3, 0), new(0.9, 0, 0)) };

        Finding spiral = Analyze(model, 20, 50, 2000).Spiral!;

        Assert.Null(spiral["h_max"]);
        Assert.Equal(2 * 0.03 / 0.6, spiral["gamma1"]!.Exact!.Value, 1e-12);
        AgreesWithTheory(spiral);
    }

    [Fact]
    public void A_run_that_ends_long_before_the_spiral_levels_off_gives_no_height()
    {
        Finding spiral = Analyze(PaperParticle(0.001), 8, 40, 256).Spiral!;

        Assert.Null(spiral["h_max"]);
        Assert.Contains(spiral.Notes, note => note.Contains("time.end"));
    }

    [Fact]
    public void What_cannot_be_fitted_says_why()
    {
        Model model = PaperParticle(0.1);

        Assert.Contains("noise", Analyze(model with { Drive = default }, 20, 50, 256).Spiral!.Failure);
        Assert.Contains("time.samples", Analyze(model, 50 * 6.5, 50, 256).Spiral!.Failure);
        Assert.Contains("ensemble.trajectories", Analyze(model, 20, 50, 20).Spiral!.Failure);
        Assert.Contains("random", Analyze(model with { InitialOrientation = null }, 20, 50, 256).Spiral!.Failure);
        Assert.Contains(
            "external force",
            Analyze(model with { External = new(new(0, 0, -0.2), default) }, 20, 50, 256).Spiral!.Failure
        );
        Assert.NotNull(Analyze(model with { External = new(default, new(0.9, 0.5, 0)) }, 40, 100, 4000).Spiral!.Failure);
    }

    internal static void AgreesWithTheory(Finding finding)
    {
        Assert.Null(finding.Failure);
        Assert.All(finding.Measures, measure => Assert.Equal(measure.Exact!.Value, measure.Value, Errors * (measure.Error ?? 0)));
    }

    private static Finding FitCurve(Model model, Func<double, Vec3> curve)
    {
        var random = new Random(5);
        double[] times = [.. Enumerable.Range(0, 201).Select(n => 0.5 * n)];
        EnsembleMeans Batch(int index)
        {
            Vec3 walk = default;
            Vec3[] path = [.. times.Select(time => curve(time) + (walk += time == 0 ? default : 1e-4 * random.Vector()))];
            return new EnsembleMeans(times, path, new double[times.Length], 100 + (index % 3));
        }

        return SpiralFit.Of(model, EnsembleMeans.Resample([.. Enumerable.Range(0, 16).Select(Batch)]), isFaithful: true).Finding;
    }
}
