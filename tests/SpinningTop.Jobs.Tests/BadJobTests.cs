using CsCheck;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Tests;

public sealed class BadJobTests
{
    [Fact]
    public void Every_fault_is_listed_at_once_with_its_key_and_line()
    {
        IReadOnlyList<string> faults = TestJob.Faults(
            """
            {
              "particle": { "resistance": { "translation": [1, 2, 3], "rotation": [1, 3, 4] } },
              "fluid": { "temprature": 1, "viscosity": -2 },
              "drive": { "force": [1, 2], "torque": [0, NaN, -Infinity] },
              "time": { "samples": 2.5, "Samples": 3 },
              "seed": 4,
              "sweep": [{ "parameter": "external.force.0", "from": 0, "to": 1 }]
            }
            """
        );

        string[] expected =
        [
            "fluid.temprature (job.json, line 3): unknown key. Did you mean fluid.temperature?",
            "fluid.viscosity (job.json, line 3): must be greater than 0, but is -2.",
            "drive.force (job.json, line 4): must be a list of 3 numbers, but is a list of 2.",
            "drive.torque.1 (job.json, line 4): must be a finite number, but is NaN.",
            "drive.torque.2 (job.json, line 4): must be a finite number, but is -Infinity.",
            "time.end: is missing; give a number.",
            "time.samples (job.json, line 5): must be a whole number from 1 to 1,000,000, but is 2.5.",
            "time.Samples (job.json, line 5): is given twice; keep one. Keys ignore letter case.",
            "seed (job.json, line 6): unknown key. Did you mean ensemble.seed?",
            "sweep.0.count: is missing; give a whole number.",
        ];
        Assert.Equal(expected.Order(), faults.Order());
    }

    [Theory]
    [InlineData("units", "Did you mean micro?", "units=micron")]
    [InlineData("dimensions", "from 2 to 3", "dimensions=4")]
    [InlineData("integrator", "Did you mean srk2?", "integrator=srk")]
    [InlineData("fluid", "must be a section", "fluid=3")]
    [InlineData("fluid.temperature", "must not be negative", "fluid.temperature=-1e-9")]
    [InlineData("fluid.temperature", "must be a number", "fluid.temperature=true")]
    [InlineData("fluid.viscosity", "greater than 0", "fluid.viscosity=0")]
    [InlineData("fluid.viscosity", "1e-100", "fluid.viscosity=1e-310")]
    [InlineData("drive.force.0", "finite", "drive.force.0=1e999")]
    [InlineData("drive.force.0", "1e100", "drive.force.0=1e300")]
    [InlineData("drive.torque", "must be a number", "dimensions=2", "drive.torque=[0,0,1]")]
    [InlineData("initial", "only one of euler and quaternion", "initial.euler=[0,1,0]", "initial.quaternion=[1,0,0,0]")]
    [InlineData("initial", "only one of euler and randomOrientation", "initial.euler=[0,1,0]", "initial.randomOrientation=true")]
    [InlineData("initial.quaternion", "is zero", "initial.quaternion=[0,0,0,0]")]
    [InlineData("initial.angle", "two dimensions", "initial.angle=1")]
    [InlineData("initial.euler", "three dimensions", "dimensions=2", "initial.euler=[1,2,3]")]
    [InlineData("initial.euler", "at most 1e6", "initial.euler=[1e20,2,3]")]
    [InlineData("initial.position", "of the origin", "initial.position.0=1e90")]
    [InlineData("initial.randomOrientation", "true or false", "initial.randomOrientation=1")]
    [InlineData("ensemble.seed", "whole number", "ensemble.seed=18446744073709551616")]
    [InlineData("ensemble.seed", "whole number", "ensemble.seed=1e-40")]
    [InlineData("ensemble.trajectories", "whole number", "ensemble.trajectories=0")]
    [InlineData("ensemble.keep", "1,000,000", "ensemble.keep=1e7")]
    [InlineData("output.pathsOnly", "ensemble.keep is 0", "output.pathsOnly=true", "ensemble.keep=0")]
    [InlineData("time.first", "needs \"spacing\"", "time.first=0.1")]
    [InlineData("time.first", "before time.end", "time.spacing=log", "time.first=2")]
    [InlineData("time.samples", "1,000,000", "time.samples=1e12")]
    [InlineData("time.samples", "one point would take", "time.samples=1e5", "ensemble.keep=1000")]
    [InlineData("time.step", "greater than 0", "time.step=0")]
    [InlineData("time.step", "a trajectory would take 2e+20 steps", "time.step=1e-20")]
    [InlineData("time.step", "check the units", "drive.torque.0=1e30")]
    [InlineData("time.step", "too long for srk2", "fluid.temperature=100", "time.step=0.5")]
    [InlineData("time.end", "overflow", "drive.force.0=1e99", "fluid.viscosity=1e-99")]
    [InlineData("time.end", "too little", "drive.force.0=1e-99", "fluid.viscosity=1e99")]
    [InlineData("ensemble.trajectories", "steps in all", "fluid.temperature=0.1", "ensemble.trajectories=1e15", "time.step=1e-4")]
    public void One_mistake_is_one_fault(string key, string reason, params string[] sets)
    {
        string fault = TestJob.Fault(TestJob.Plain, sets);
        Assert.Equal(key, fault.Split(' ', ':')[0]);
        Assert.Contains(reason, fault);
    }

    [Theory]
    [InlineData("", "holds no job")]
    [InlineData("// only a comment\n", "holds no job")]
    [InlineData("[1]", "one section in braces")]
    [InlineData("{\n\"a\": 1\n\"b\": 2 }", "line 3: not valid JSON near `\"b\": 2 }`: a comma")]
    [InlineData("{\n\n\"a\": [1, 2]", "line 3: not valid JSON near `\"a\": [1, 2]`: the text ends too early")]
    [InlineData("{\n\"a\": 0,5 }", "line 2: not valid JSON near `\"a\": 0,5 }`: decimals take a point")]
    [InlineData("{ 'a': 1 }", "straight double quotes")]
    [InlineData("{ “a”: 1 }", "straight double quotes")]
    [InlineData("{ \"a\": −1 }", "U+2212")]
    [InlineData("# note\n{}", "starts with //")]
    [InlineData("{ \"a\": \"\\ud800\" }", "half of a character")]
    [InlineData("{}\n{}", "line 2")]
    [InlineData("{ \"a\": [[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]] }", "depth")]
    public void A_syntax_error_names_its_line_and_cause(string json, string message) =>
        Assert.Contains(message, TestJob.Fault(json));

    [Fact]
    public void A_dotted_key_in_a_file_is_explained() =>
        Assert.Contains("write a.b as", TestJob.Fault(TestJob.Plain.Replace("\"time\"", "\"fluid.temperature\": 1, \"time\"")));

    [Fact]
    public void Too_many_keys_are_refused() =>
        Assert.Contains(
            "at most 1,000 keys",
            TestJob.Fault($"{{ {string.Concat(Enumerable.Range(0, 5000).Select(n => $"\"k{n}\": 1,"))} }}")
        );

    [Fact]
    public void A_fault_in_every_row_is_not_told_for_every_row()
    {
        string values = string.Join(',', Enumerable.Repeat("\"x\"", 1000));
        IReadOnlyList<string> faults = TestJob.Faults(
            TestJob.Plain,
            $$"""sweep=[{ "parameter": "fluid.temperature", "values": [{{values}}] }]"""
        );

        Assert.Equal(6, faults.Count);
        Assert.EndsWith("The same holds for 994 more.", faults[^1]);
    }

    [Fact]
    public void No_damage_to_the_text_ends_in_anything_but_a_job_or_its_faults()
    {
        string valid = TestJob
            .Load(TestJob.Plain, """sweep=[{ "parameter": "fluid.temperature", "from": 0, "to": 1, "count": 3 }]""")
            .ResolvedJson;
        Gen.Select(Gen.Int[0, valid.Length - 4], Gen.Int[0, 3], Gen.String[Gen.Char["{}[]\",:-.e019 \n/*\\nµ"], 0, 2])
            .Check(edit => LoadsOrIsRefused(valid.Remove(edit.Item1, edit.Item2).Insert(edit.Item1, edit.Item3)), cases: 1000);
    }

    [Fact]
    public void No_value_under_any_key_ends_in_anything_but_a_job_or_its_faults()
    {
        Gen<string> values = Gen.OneOfConst(
            "0",
            "-1",
            "2",
            "1e-99",
            "1e99",
            "NaN",
            "true",
            "null",
            "log",
            "[]",
            "[[]]",
            "[1]",
            "[0,0,0]",
            "[1,2,3]",
            "[[1,2,3],[4]]",
            "[null]",
            "{}",
            "[{}]",
            "{\"0\":1}",
            "uniform",
            "resistance",
            "fluid.temperature",
            "particle.planar",
            "drive.force"
        );
        string[] keys =
        [
            .. JobSchema.Paths.Where(path =>
                !path.StartsWith("particle.", StringComparison.Ordinal) || path.Contains("resistance")
            ),
        ];
        Gen.Select(Gen.OneOfConst(keys), Gen.OneOfConst("", "", "", ".0"), values, (key, entry, value) => $"{key}{entry}={value}")
            .Array[1, 3]
            .Check(
                sets =>
                    LoadsOrIsRefused(
                        TestJob.Plain,
                        ["""sweep=[{ "parameter": "drive.force.1", "from": 1, "to": 2, "count": 2 }]""", .. sets]
                    ),
                cases: 3000
            );
    }

    private static void LoadsOrIsRefused(string json, params string[] sets)
    {
        Job job;
        try
        {
            job = TestJob.Load(json, sets);
        }
        catch (BadInputException refusal)
        {
            Assert.NotEmpty(refusal.Faults);
            return;
        }

        Job again = Job.FromResolved(job.ResolvedJson, job.Particles);
        Assert.Equal(job.ResolvedJson, again.ResolvedJson);
        Assert.Equal(Bits.Of(job.Point(job.PointCount - 1)), Bits.Of(again.Point(job.PointCount - 1)));
    }
}
