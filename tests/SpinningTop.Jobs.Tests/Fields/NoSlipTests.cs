using System.Text.RegularExpressions;
using SpinningTop.Jobs.Layers;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Tests.Fields;

public class NoSlipTests
{
    private const string Sphere =
            """
                {
                  "particle": { "sphere": { "radius": 0.7 } },
                  "fluid": { "temperature": 0.8, "viscosity": 0.03 },
                  "external": { "force": [0, 0, -2.4], "walls": [{ "plane": { "normal": [0, 0, 1] }, "hydrodynamic": true }] },
                  "initial": { "position": [0.4, -0.7, 1.8] },
                  "time": { "end": 1, "samples": 2 }
                }
                """,
        Flat = """{ "dimensions": 2, "particle": { "sphere": { "radius": 0.7 }, "substrate": 1.08017 }, "time": { "end": 1 } }""",
        Floor = "{'plane':{'normal':[0,0,1]},'hydrodynamic':true}",
        Dimer = "particle={'beads':[[0,0,0,0.6],[0,0,1.1,0.5]]}",
        Matrix = "particle={'resistance':{'translation':[1.5,2,3],'rotation':[1.25,3,4]}}",
        WrongFlow = "flow: must run along the no-slip wall";

    [Theory]
    [InlineData(
        "walls.1.hydrodynamic: can be true for one wall only",
        $"external.walls=[{Floor},{{'plane':{{'normal':[1,0,0],'point':[-5,0,0]}},'hydrodynamic':true}}]"
    )]
    [InlineData("is only for a plane", "external.walls=[{'slit':{'normal':[0,0,1],'width':9},'hydrodynamic':true}]")]
    [InlineData("is only for a plane", "external.walls=[{'tube':{'axis':[0,0,1],'radius':9},'hydrodynamic':true}]")]
    [InlineData("is only for a plane", "external.walls=[{'gap':'z','hydrodynamic':true}]")]
    [InlineData(
        "give particle.substrate",
        "dimensions=2",
        "initial=null",
        "external={'walls':[{'plane':{'normal':[0,1],'point':[0,-4]},'hydrodynamic':true}]}"
    )]
    [InlineData("hydrodynamic: needs the particle's shape", Matrix)]
    [InlineData("Remove fluid.noise", "fluid.noise.rotation=0.5")]
    [InlineData("euler has no thermal drift", "integrator=euler")]
    [InlineData("platen has no thermal drift", "integrator=platen")]
    [InlineData("has no thermal drift", "integrator=platen-euler-angles")]
    [InlineData(WrongFlow, "flow.gradient.0.1=1.3")]
    [InlineData(WrongFlow, "flow.gradient.2.0=1.3")]
    [InlineData(WrongFlow, "flow.gradient.0.2=1.3", "external.walls.0.plane.point=[0,0,-1]")]
    [InlineData(WrongFlow, "flow.velocity=['1 + z',0,0]")]
    [InlineData(WrongFlow, "flow.velocity=['x*z',0,'-z^2/2']")]
    [InlineData(WrongFlow, "flow.velocity=['z + t',0,0]")]
    [InlineData("the body's surface starts 0.2 behind this wall", "initial.position.2=0.4")]
    [InlineData("can start", "initial.position.2=1.2", "initial.randomOrientation=true", "particle.beads.0.3=0.5")]
    [InlineData("behind this wall", "initial.position.2=0.4", "external.walls.0.range=0.3", "external.walls.0.stiffness=900")]
    [InlineData("at most 24 shapes", "sweep=[{'parameter':'particle.beads.1.2','from':1.1,'to':2,'count':25}]")]
    [InlineData("belongs to a soft wall", "external.walls.0.hard=true", "external.walls.0.range=1")]
    [InlineData("drive.forceDipole", "drive.forceDipole='z'")]
    [InlineData("particle.substrate: is for two dimensions", "particle.substrate=2")]
    [InlineData("time.end", "time.end=-1")]
    [InlineData("ensemble.trajectories", "ensemble.trajectories=0")]
    [InlineData("statistics.average", "statistics.average=true")]
    public void What_does_not_go_with_the_wall_is_refused_before_a_table_is_computed(string fault, params string[] sets)
    {
        var cache = new ParticleCache();
        Assert.Contains(fault, Fault(Sphere, cache, [Dimer, .. sets]));
        Assert.Equal(0, cache.TableBytes);
    }

    [Fact]
    public void Too_many_beads_are_refused()
    {
        string beads = string.Join(',', Enumerable.Range(0, 301).Select(n => $"[{n % 20},{n / 20},0,0.4]"));
        var cache = new ParticleCache();
        Assert.Contains(
            "hydrodynamic: the particle has 301 beads, and near a no-slip wall the limit is 300",
            Fault(Sphere, cache, $"particle={{'beads':[{beads}]}}")
        );
        Assert.Equal(0, cache.TableBytes);
    }

    [Theory]
    [InlineData(WrongFlow, "sweep=[{'parameter':'flow.gradient.0.1','values':[0,1.3]}]")]
    [InlineData("behind this wall", "sweep=[{'parameter':'particle.scale','values':[1,3]}]")]
    [InlineData("behind this wall", "sweep=[{'parameter':'particle.sphere.radius','values':[1,3]}]")]
    [InlineData("Remove fluid.noise", "sweep=[{'parameter':'fluid.noise.rotation','values':[1,0.5]}]")]
    public void A_later_point_is_refused_too(string fault, string sweep) => Assert.Contains(fault, Fault(Sphere, null, sweep));

    [Theory]
    [InlineData(null, "drive.forceDipole=0.4", "flow.velocity=['z*(9 - z)*cos(t)',0,0]")]
    [InlineData(null, "external.walls.0.range=1.6", "external.walls.0.stiffness=900")]
    [InlineData(
        "on: is center, so the body's surface goes through",
        "external.walls.0.range=0.5",
        "external.walls.0.stiffness=900"
    )]
    [InlineData("drive.forceDipole: has no effect", "drive.forceDipole=0.4", "external.walls=null")]
    [InlineData(
        "drive.rotletDipole: has no effect",
        "drive.rotletDipole=0.4",
        $"external.walls=[{{'plane':{{'normal':[0,0,1]}},'hard':true}}]"
    )]
    public void What_is_likely_a_slip_earns_a_warning(string? warning, params string[] sets) =>
        AssertWarns(warning, Load(Sphere, null, sets));

    [Fact]
    public void One_table_serves_every_scale_and_is_not_computed_again_from_the_stored_job()
    {
        Job job = Load(
            Sphere,
            null,
            Dimer,
            "drive.forceDipole=0.4",
            "sweep=[{'parameter':'particle.scale','values':[1,0.8,1.2]}]"
        );
        Job stored = Job.FromResolved(job.ResolvedJson, ParticleCache.Import(job.Particles.Export()));

        Assert.Equal(job.ResolvedJson, stored.ResolvedJson);
        Assert.Equal(
            job.Point(2).Model.NoSlipWall!.Outline.Shape.Table!.Errors,
            stored.Point(2).Model.NoSlipWall!.Outline.Shape.Table!.Errors
        );
        Assert.Equal(job.TotalSteps, stored.TotalSteps);
        Assert.Equal((2, 0), (job.Particles.Solved, stored.Particles.Solved));
    }

    [Theory]
    [InlineData("external.walls.0.hard=true")]
    [InlineData("external.walls.0.range=1.6", "external.walls.0.stiffness=900")]
    [InlineData("external.walls.0.range=0.4", "external.walls.0.stiffness=900", "external.walls.0.on=surface")]
    [InlineData("external.walls=[{'plane':{'normal':[0,0,1]},'hard':true,'on':'surface','hydrodynamic':false}]")]
    public void A_resolved_job_reads_back_the_same(params string[] sets)
    {
        Job job = Load(Sphere, null, sets),
            again = TestJob.Load(job.ResolvedJson);
        static IEnumerable<double> Numbers(Job of) =>
            of.Point(0).Model is var model ? model.Fields.SelectMany(field => field.Coefficients(model)) : [];
        Assert.Equal(job.ResolvedJson, again.ResolvedJson);
        Assert.Equal(Numbers(job), Numbers(again));
    }

    /// <summary>Held in the plane, it cannot roll. At 1.5431 radii the drags are O'Neill's and Jeffery's.</summary>
    [Theory]
    [InlineData("particle.plane=zy")]
    [InlineData("particle.plane=xy")]
    [InlineData("particle={'sphere':{'radius':0.35},'scale':2,'substrate':1.08017}")]
    public void A_substrate_gives_a_sphere_the_drag_of_its_height(string set)
    {
        double[,] mobility = Load(Flat, null, set).Point(0).Model.Mobility();
        Assert.Equal(1, mobility[0, 0] * 6 * Math.PI * 0.7 * 1.5675, 1e-4);
        Assert.Equal(1, mobility[1, 1] * 6 * Math.PI * 0.7 * 1.5675, 1e-4);
        Assert.Equal(1, mobility[5, 5] * 8 * Math.PI * Math.Pow(0.7, 3) * 1.03572, 1e-4);
    }

    /// <summary>The plane's normal is ∥ × ⊥: z for "xy", and −x for "zy".</summary>
    [Theory]
    [InlineData("xy", "[0,0,-0.3]", "0.4")]
    [InlineData("zy", "[0.3,0,0]", "0.4")]
    [InlineData("xy", "[0,0,0.3]", "1")]
    public void A_substrate_lies_beneath_the_plane(string plane, string reference, string touching) =>
        Assert.Contains(
            $"cuts the wall. It touches when its reference point is at {touching},",
            TestJob.Fault(Flat, $"particle.plane={plane}", $"particle.reference={reference}", "particle.substrate=0.1")
        );

    [Theory]
    [InlineData("substrate: needs the particle's shape", Matrix, "particle.substrate=2")]
    [InlineData("substrate: must be greater than 0", "particle.substrate=0")]
    [InlineData("cuts the wall", "sweep=[{'parameter':'particle.substrate','values':[2,0.6]}]")]
    public void A_bad_substrate_is_refused(string fault, params string[] sets) => Assert.Contains(fault, Fault(Flat, null, sets));

    [Theory]
    [InlineData(null, "particle.substrate=1.3")]
    [InlineData("substrate: the gap is 0.1. Below 0.6 beads have no lubrication", "particle.substrate=0.7")]
    public void Beads_that_nearly_touch_a_substrate_earn_a_warning_and_need_no_table(string? warning, string set)
    {
        Job job = Load(Flat, null, Dimer, set);
        AssertWarns(warning, job);
        Assert.Equal(0, job.Particles.TableBytes);
    }

    /// <summary>The only one, without the note on where its key was given.</summary>
    private static string Fault(string json, ParticleCache? cache, params string[] sets) =>
        WithoutOrigin(Assert.Single(Assert.Throws<BadInputException>(() => Load(json, cache, sets)).Faults));

    private static string WithoutOrigin(string line) => Regex.Replace(line, @"^(\S+) \(.*?\): ", "$1: ");

    private static void AssertWarns(string? warning, Job job)
    {
        Assert.True(job.Warnings.Count == (warning is null ? 0 : 1), string.Join('\n', job.Warnings));
        Assert.All(job.Warnings, line => Assert.Contains(warning!, WithoutOrigin(line)));
    }

    /// <param name="sets">Assignments, with ' for a quotation mark.</param>
    private static Job Load(string json, ParticleCache? cache, params string[] sets)
    {
        var layers = new JobLayers { Folder = Path.GetTempPath() };
        layers.AddFile(json, "job.json");
        Array.ForEach(sets, set => layers.AddAssignment(set.Replace('\'', '"')));
        return Job.Load(layers, cache);
    }
}
