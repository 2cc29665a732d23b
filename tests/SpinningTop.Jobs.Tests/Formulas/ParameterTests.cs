using System.Collections;
using SpinningTop.Jobs.Layers;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Tests.Formulas;

public sealed class ParameterTests : IDisposable
{
    private const string Sphere = """{ "particle": { "sphere": { "radius": 0.5 } }, "time": { "end": 2, "samples": 4 } }""";

    private readonly string folder = Directory.CreateTempSubdirectory("spintop-parameters-").FullName;

    [Fact]
    public void Formulas_of_constants_give_the_bits_of_their_values_and_keep_their_text()
    {
        Job written = TestJob.Load(
            TestJob.Plain,
            """parameters={ "half": "1/two", "two": 2, "F": "8*kT/eta" }""",
            """fluid={ "temperature": "half", "viscosity": "two" }""",
            "particle.resistance.translation.1=two^2",
            """particle.resistance.coupling=[[0, "half/4", 0], [0, 0, 0], [0, 0, 0]]""",
            "drive.force.2=-F",
            """external.trap={ "stiffness": "3*half", "center": ["-0*two", "two", 0] }""",
            "time.end=3*two",
            "time.step=half/64"
        );
        Job plain = TestJob.Load(
            TestJob.Plain,
            """fluid={ "temperature": 0.5, "viscosity": 2 }""",
            "particle.resistance.translation.1=4",
            "particle.resistance.coupling=[[0, 0.125, 0], [0, 0, 0], [0, 0, 0]]",
            "drive.force.2=-2",
            """external.trap={ "stiffness": 1.5, "center": [0, 2, 0] }""",
            "time.end=6",
            "time.step=0.0078125"
        );

        Assert.Equal(Bits.Of(plain.Point(0)), Bits.Of(written.Point(0)));
        Assert.IsType<HarmonicTrap>(Assert.Single(written.Point(0).Model.Fields));
        Assert.Empty(written.Warnings);
        Assert.All(
            ["""{ "F": "8*kT/eta", "half": "1/two", "two": 2 }""", """[0, 0, "-F"]""", """[0, "half/4", 0]""", "\"3*two\""],
            text => Assert.Contains(text, written.ResolvedJson)
        );
        Assert.Equal(written.ResolvedJson, Job.FromResolved(written.ResolvedJson).ResolvedJson);
    }

    [Fact]
    public void The_thermal_energy_is_in_the_units_of_the_job() =>
        Assert.Equal(
            1.380649e-5 * 300,
            TestJob.Load(Sphere, "units=micro", "fluid.temperature=300", "drive.force.0=kT").Point(0).Model.Drive.Force.X,
            1e-17
        );

    [Fact]
    public void A_point_of_a_sweep_is_that_job_alone_whatever_its_parameters_are_called()
    {
        Job swept = TestJob.Load(
            Sphere,
            """parameters={ "a": 0.75, "k": "2/a", "wave": "cos(k*x)" }""",
            "particle.sphere.radius=a",
            "external.potential=U*wave + a*wave^2",
            """sweep=[{ "parameter": "parameters.U", "values": [0, 3] }, { "parameter": "parameters.a", "values": [1, 0.5] }]"""
        );
        Simulation alone = TestJob
            .Load(Sphere, """parameters={ "z9": 3, "m": 4, "b": 0.5 }""", "external.potential=z9 * cos(m*x) + b*(cos(m*x))**2")
            .Point(0);

        Assert.Equal(Bits.Of(alone), Bits.Of(swept.Point(3)));
        Assert.Equal(alone.Model.Fields[0].Identifier, swept.Point(3).Model.Fields[0].Identifier);
        Assert.Same(Energy(swept, 0).Expression, Energy(swept, 3).Expression);
        Assert.Equal(["parameters_U", "parameters_a"], swept.Axes.Select(axis => axis.Name));
    }

    [Fact]
    public void Parameters_that_double_each_other_grow_only_by_an_operation_each()
    {
        string[] doubling = [.. Enumerable.Range(1, 150).Select(n => $"parameters.p{n}=p{n - 1} + p{n - 1}")];
        Formula energy = Energy(TestJob.Load(Sphere, [.. doubling, "parameters.p0=x", "external.potential=p150*2^-150"]), 0);

        Assert.Equal(155, energy.Expression.Instructions.Length);
        Assert.Equal(0.375, energy.At(State.Of(0, new Vec3(0.375, 0, 0), Quat.Identity)), 1e-12);
    }

    [Fact]
    public void Too_many_parameters_are_refused_unread() =>
        Assert.Contains("at most 200", TestJob.Fault(Sphere, [.. Enumerable.Range(0, 201).Select(n => $"parameters.p{n}=2x")]));

    [Fact]
    public void A_negative_base_takes_a_whole_parameter_as_its_exponent() =>
        Assert.Equal(-8, TestJob.Load(Sphere, "parameters.n=3", "drive.force.0=(-2)^n").Point(0).Model.Drive.Force.X, 1e-13);

    [Fact]
    public void Names_keep_their_case_through_every_layer()
    {
        Job job = Layered(
            """{ "parameters": { "T": 1, "k_On": 2, "Mu": 3 } }""",
            """{ "parameters": { "T": 4 }, "drive": { "force": ["T", "k_On*New_1", "Mu*Late*Om"] } }""",
            new() { ["SPINTOP_PARAMETERS__K_ON"] = "5", ["SPINTOP_PARAMETERS_New_1"] = "1.5" },
            "Parameters.MU=7",
            "parameters.Late=2",
            "parameters.Om=9",
            """sweep=[{ "parameter": "PARAMETERS.om", "values": [0.5] }]"""
        );

        Assert.Equal(new Vec3(4, 7.5, 7), job.Point(0).Model.Drive.Force);
        Assert.Contains("""{ "k_On": 5, "Late": 2, "Mu": 7, "New_1": 1.5, "Om": 0.5, "T": 4 }""", job.ResolvedJson);
        Assert.Equal("parameters.Om", job.Axes[0].Coordinate.Parameter);
    }

    [Fact]
    public void A_profile_and_a_job_may_not_have_names_that_differ_only_in_case() =>
        Assert.Contains(
            "differs only in case from k",
            Assert
                .Throws<BadInputException>(() =>
                    Layered("""{ "parameters": { "k": 1 } }""", """{ "parameters": { "K": 2 } }""", [])
                )
                .Message
        );

    [Fact]
    public void One_file_may_not_have_names_that_differ_only_in_case() =>
        Assert.Contains(
            "differs only in case",
            TestJob.Fault("""{ "parameters": { "a": 1, "A": 2 } }""", "particle.sphere.radius=a", "time.end=2")
        );

    [Fact]
    public void The_axis_of_the_temperature_is_found_through_a_formula()
    {
        Job job = TestJob.Load(
            Sphere,
            "fluid.temperature=T/2",
            """sweep=[{ "parameter": "drive.force.0", "values": [1, 2] }, { "parameter": "parameters.T", "values": [1, 2] }]"""
        );

        Assert.Equal((1, -1), (job.AxisOf("fluid.temperature"), job.AxisOf("fluid.viscosity")));
    }

    [Fact]
    public void Random_draws_of_a_parameter_are_single_numbers_that_survive_resolving()
    {
        Job job = TestJob.Load(
            Sphere,
            "parameters.Force=1",
            "drive.force.0=Force",
            """sweep=[{ "parameter": "parameters.FORCE", "random": "normal", "count": 3 }]"""
        );

        Assert.Equal(Bits.Of(job.Point(2)), Bits.Of(Job.FromResolved(job.ResolvedJson).Point(2)));
    }

    [Theory]
    [InlineData("parameters.sin", "already a function", "parameters.sin=1")]
    [InlineData("parameters.x0", "state at t = 0", "parameters.x0=1")]
    [InlineData("parameters.eta", "fluid.viscosity", "parameters.eta=1")]
    [InlineData("parameters.pi", "already", "parameters.pi=3")]
    [InlineData("parameters.2a", "must be a letter", "parameters.2a=3")]
    [InlineData("parameters.a", "must be a number", "parameters.a=[1, 2]", "drive.force.0=a")]
    [InlineData("parameters.a", "must be a finite number", "parameters.a=NaN", "drive.force.0=a")]
    [InlineData("parameters.a", "a needs a", "parameters.a=a + 1")]
    [InlineData("parameters.", "in a circle", "parameters.a=b", "parameters.b=2*c", "parameters.c=a", "drive.force.0=c")]
    [InlineData("fluid.temperature", "kT needs kT", "fluid.temperature=2*kT")]
    [InlineData("parameters.a", "as in 2*x", "parameters.a=2x", "drive.force.0=a", "external.potential=a*y")]
    [InlineData(
        "parameters.b",
        "\"log(a)\" gives NaN where a = -1",
        "parameters.a=-1",
        "parameters.b=log(a)",
        "external.potential=b*x",
        "drive.force.0=b"
    )]
    [InlineData("drive.force.1", "\"1/0\" gives Infinity", "drive.force.1=1/0")]
    [InlineData("fluid.viscosity", "greater than 0, but the formula \"1 - 3\" gives -2", "fluid.viscosity=1 - 3")]
    [InlineData("particle.sphere.radius", "r depends on the position", "parameters.r=abs(x)", "particle.sphere.radius=r")]
    [InlineData("ensemble.trajectories", "whole number", "ensemble.trajectories=2*5")]
    [InlineData("sweep.0.values.0", "only pi", "parameters.a=1", """sweep=[{ "parameter": "drive.force.0", "values": ["a"] }]""")]
    public void One_mistake_is_one_fault(string key, string reason, params string[] sets)
    {
        string fault = TestJob.Fault(Sphere, sets);

        Assert.StartsWith(key, fault);
        Assert.Contains(reason, fault);
    }

    [Theory]
    [InlineData("time.end", "cannot be swept, even through a formula", "time.end=b")]
    [InlineData("time.first", "cannot be swept", "time.spacing=log", "time.first=b/100")]
    [InlineData("statistics.histograms.0.to", "cannot be swept", """statistics.histograms=[{ "of": "distance", "to": "b" }]""")]
    [InlineData("sweep.0.parameter", "parameters.a has no effect")]
    [InlineData("drive.force.0", "gives NaN where b = 6. (At parameters_a = 3.)", "drive.force.0=sqrt(5 - b)")]
    public void Checks_see_a_sweep_through_formulas(string key, string reason, params string[] sets)
    {
        string fault = TestJob.Fault(Sphere, [.. SweptThroughB(2, 3), .. sets]);

        Assert.StartsWith(key, fault);
        Assert.Contains(reason, fault);
    }

    [Fact]
    public void Points_that_differ_only_in_their_statistics_are_no_repeats() =>
        Assert.Empty(
            TestJob.Load(Sphere, [.. SweptThroughB(0.25, 0.5), """statistics={ "averages": true, "burnIn": "b" }"""]).Warnings
        );

    [Fact]
    public void A_shape_is_solved_once_for_each_value_of_its_parameter()
    {
        Job job = TestJob.Load(
            Sphere,
            """particle={ "beads": [[0, 0, "-d", 0.5], [0, 0, "d", 0.75]] }""",
            """sweep=[{ "parameter": "parameters.d", "values": [1, 2] }, { "parameter": "drive.force.0", "values": [1, 2, 3] }]"""
        );

        Assert.Equal(2, job.Particles.Solved);
        Assert.Equal(2, job.Point(5).Model.Particle.Beads[1].Center.Z);
    }

    [Theory]
    [InlineData(true, "fluid.temperature=b")]
    [InlineData(true, "drive.tumble.rate=b")]
    [InlineData(true, "initial.spread.1=b")]
    [InlineData(true, "fluid.temperature=0.3", """fluid.noise={ "translation": 0, "rotation": "b" }""")]
    [InlineData(false, "fluid.noise.rotation=b")]
    [InlineData(false, "fluid.temperature=b", """fluid.noise={ "translation": 0, "rotation": 0 }""")]
    [InlineData(false, "drive.force.0=b")]
    public void The_results_have_batches_if_any_point_is_random(bool isRandom, params string[] sets)
    {
        Job job = TestJob.Load(Sphere, [.. SweptThroughB(0, 0.25), .. sets]);

        Assert.True(job.Point(0).Model.IsDeterministic);
        Assert.Equal(isRandom, !job.Point(1).Model.IsDeterministic);
        Assert.Equal(isRandom, job.Layout.Dimensions.Any(dimension => dimension.Name == "batch"));
    }

    [Fact]
    public void An_axis_has_a_unit_if_its_parameter_stands_alone_for_a_key()
    {
        string Unit(params string[] sets) =>
            TestJob.Load(Sphere, ["units=micro", .. SweptThroughB(2, 3), .. sets]).Axes[0].Coordinate.Units;

        Assert.Equal("mixed", Unit("drive.force.0=b"));
        Assert.Equal(
            UnitSystem.All.Single(units => units.Name == "micro").Length,
            Unit("drive.force.0=b", "particle.sphere.radius=a")
        );
    }

    [Fact]
    public void A_parameter_that_no_key_needs_earns_a_warning() =>
        Assert.Equal(
            ["parameters.c", "parameters.d"],
            TestJob
                .Load(Sphere, """parameters={ "a": 1, "b": "2*a", "c": 3, "d": "c*a" }""", "drive.force.0=b")
                .Warnings.Select(warning => warning.Split(':')[0])
        );

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private static string[] SweptThroughB(double first, double second) =>
        ["parameters.b=2*a", $$"""sweep=[{ "parameter": "parameters.a", "values": [{{first}}, {{second}}] }]"""];

    private static Formula Energy(Job job, long point) => Assert.IsType<Potential>(job.Point(point).Model.Fields[0]).Energy;

    private Job Layered(string profile, string job, Hashtable variables, params string[] sets)
    {
        File.WriteAllText(Path.Combine(folder, "site.json"), profile);
        File.WriteAllText(Path.Combine(folder, "job.json"), job);
        var source = new JobSource(
            Path.Combine(folder, "job.json"),
            ["particle.sphere.radius=0.5", "time.end=2", .. sets],
            Path.Combine(folder, "site.json")
        );
        return Job.Load(JobLayers.Of(source, variables), null);
    }
}
