namespace SpinningTop.Jobs.Tests.Slips;

public sealed class LikelySlipTests
{
    private const string InWater = """
        {
          "units": "micro",
          "particle": { "sphere": { "radius": 1.5 } },
          "fluid": { "temperature": 293, "viscosity": 0.001 },
          "time": { "end": 30 }
        }
        """;

    private static readonly string Shipped = Path.Combine(JobSchema.Repository, "jobs");

    public static TheoryData<string> ShippedJobs =>
        [.. Directory.GetFiles(Shipped, "*.json", SearchOption.AllDirectories).Select(path => path[(Shipped.Length + 1)..])];

    [Theory]
    [InlineData("job-units-forgotten.json", "Is \"units\" missing?", "units=micro")]
    [InlineData("job-temperature-forgotten.json", "is 10,000, but nothing is random", "fluid.temperature=293")]
    public void A_forgotten_key_earns_a_warning_until_it_is_given(string file, string warning, string remedy)
    {
        string job = File.ReadAllText(Path.Combine(JobSchema.Repository, "tests", "SpinningTop.Jobs.Tests", "Slips", file));

        Assert.Contains(warning, Assert.Single(TestJob.Load(job).Warnings));
        Assert.Empty(TestJob.Load(job, remedy).Warnings);
    }

    [Theory]
    [InlineData("293 looks like kelvin", "units=null", "fluid.viscosity=null")]
    [InlineData("25 looks like degrees Celsius", "units=null", "fluid.temperature=25")]
    [InlineData("For 20 degrees Celsius, write 293.15.", "fluid.temperature=20")]
    [InlineData("(At fluid_temperature = 37.)", """sweep=[{ "parameter": "fluid.temperature", "values": [0, 310, 37] }]""")]
    [InlineData("in kelvin, not kT", "fluid.temperature=0.0041")]
    [InlineData("write 0.00089.", "fluid.viscosity=0.89")]
    [InlineData("Give the dynamic viscosity", "fluid.viscosity=1e-6")]
    [InlineData("radius of about 1.5 m.", "units=SI")]
    [InlineData("radius of about 1.5 m.", "units=SI", "dimensions=2", "particle.plane=xy")]
    [InlineData("radius of about 1.5e-06 um.", "particle.sphere.radius=1.5e-6", "fluid.temperature=0")]
    [InlineData("Reynolds number of 2.7e+06", "units=SI", "particle.sphere.radius=1.5e-6", "drive.force.0=0.05")]
    [InlineData("is 1,000, but nothing is random", "fluid.temperature=null", "ensemble.trajectories=1000")]
    public void A_mistaken_unit_earns_one_warning_with_its_remedy(string warning, params string[] sets) =>
        Assert.Contains(warning, Assert.Single(TestJob.Load(InWater, sets).Warnings));

    [Theory]
    [InlineData("units=reduced")]
    [InlineData("units=null", "fluid.temperature=0.0041")]
    [InlineData("units=null", "fluid.temperature=20", "fluid.viscosity=1.7")]
    [InlineData("units=SI", "particle.sphere.radius=1.5e-6", "drive.force.0=5e-14")]
    [InlineData("fluid.viscosity=1.41")]
    [InlineData("fluid.temperature=0")]
    [InlineData("fluid.temperature=0", "ensemble.trajectories=1")]
    [InlineData("fluid.temperature=0", "ensemble.trajectories=500", "initial.randomOrientation=true")]
    [InlineData("ensemble.trajectories=500", """sweep=[{ "parameter": "fluid.temperature", "values": [0, 293] }]""")]
    public void What_is_meant_earns_none_and_nor_does_its_resolved_job(params string[] sets)
    {
        Job job = TestJob.Load(InWater, sets);

        Assert.Empty(job.Warnings);
        Assert.Empty(TestJob.Load(job.ResolvedJson).Warnings);
    }

    [Theory]
    [MemberData(nameof(ShippedJobs))]
    public void No_shipped_job_has_a_slip(string name)
    {
        string path = Path.Combine(Shipped, name);
        Job job = TestJob.LoadIn(Path.GetDirectoryName(path)!, File.ReadAllText(path));

        Assert.Equal(job.Point(0).Scheme.Caveat is { } caveat ? [caveat] : [], job.Warnings);
    }
}
