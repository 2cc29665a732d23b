using System.Text;
using SpinningTop.Jobs.Formulas;
using SpinningTop.Jobs.Particles;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Tests.Fuzzing;

/// <summary>
/// Any input is read, or refused as bad input, which is exit 2. `make fuzz` runs many more cases of the same series.
/// </summary>
public sealed class FuzzTests : IDisposable
{
    private const int QuickCases = 1500,
        MostFailures = 10;

    /// <summary>A sample has a few kilobytes, so reading it takes this much only if a number in it is believed.</summary>
    private const long MostAllocatedBytes = 256 << 20;

    /// <summary>No measure of speed: it only turns an endless loop into a failure that shows its input.</summary>
    private static readonly TimeSpan Endless = TimeSpan.FromMinutes(5);

    private readonly string folder = Directory.CreateTempSubdirectory("spintop-fuzz-").FullName;

    [Fact]
    public Task A_damaged_job_is_refused_or_resolves_to_a_job() => Fuzz(JobSamples.All, (bytes, _) =>
        {
            Job job = TestJob.LoadIn(folder, TextFile.Decode(bytes));

            Assert.Null(Record.Exception(() => job.Point(job.PointCount - 1)));
            Assert.Null(
                Record.Exception(() =>
                    Assert.Equal(job.ResolvedJson, Job.FromResolved(job.ResolvedJson, job.Particles).ResolvedJson)
                )
            );
        });

    [Fact]
    public Task A_damaged_formula_is_refused_with_a_mark_or_can_be_evaluated() => Fuzz(FormulaSamples.All, (bytes, _) =>
        {
            Definition[] lines =
            [
                .. Encoding
                    .Latin1.GetString(bytes)
                    .Split('\n')
                    .Zip("abc", (text, name) => new Definition($"{name}", "key", JobNode.Of(text))),
            ];
            var scope = new FormulaScope(
                [.. lines, new("kT", "key", JobNode.Of(2)), new("eta", "key", JobNode.Of(3))],
                dimensions: 2
            );
            foreach (Definition line in lines.Where(line => line.Value.IsFormula))
            {
                LinkedFormula linked = scope.Link(line.Value, line.Key);
                if (linked.Fault is { } fault)
                {
                    Assert.Matches(@"^\P{C}+\n\P{C}+\n +\^+\z", fault.Message);
                    throw new BadInputException(fault.Message);
                }

                Instruction[] steps = linked.Expression.Instructions.ToArray();
                Assert.Equal(steps, steps.Distinct());
                Assert.All(steps, (step, n) =>
                    Assert.All(new[] { step.A, step.B, step.C }[..step.Operands], place => Assert.InRange(place, 0, n - 1))
                );
                new Formula(linked.Expression, new double[linked.Constants.Length], line.Key, "").At(default);
            }
        });

    [Fact]
    public Task A_damaged_table_is_refused_or_gives_a_sound_particle() => Fuzz(ShapeSamples.Tables, (bytes, name) =>
        {
            const int QuicklySolved = 20;
            ParticleFile file = Read(bytes, name);
            if (FileAccount.Count(file).Number <= QuicklySolved)
            {
                Solve(bytes, name, file.Beads?.GetLength(1) == 3 ? ["particle.beadRadius=0.75"] : []);
            }
        });

    [Fact]
    public Task A_damaged_mesh_is_refused_or_gives_a_sound_particle()
    {
        // Boundary elements take far longer than the readers, so only some of the meshes are solved.
        const int SolvedOneIn = 40;
        int read = 0;
        return Fuzz(ShapeSamples.Meshes, (bytes, name) =>
        {
            if (Read(bytes, name).Mesh is not null && read++ % SolvedOneIn == 0)
            {
                Solve(bytes, name, ["particle.tolerance=0.1"]);
            }
        });
    }

    [Theory]
    [InlineData("K_11=1 ")]
    [InlineData("1 ")]
    [InlineData("a\n")]
    [InlineData("1 2 3 4\n")]
    public void A_long_repetition_is_refused_within_the_same_memory(string piece) =>
        Assert.Throws<BadInputException>(() =>
            Read(Encoding.UTF8.GetBytes(new StringBuilder().Insert(0, piece, 9_000_000 / piece.Length).ToString()), "long.txt")
        );

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable($"SPINTOP_TEST_FUZZ_{name}") is { Length: > 0 } text ? int.Parse(text) : usual;

    private static async Task Fuzz(IReadOnlyDictionary<string, byte[]> samples, Action<byte[], string> read)
    {
        (int cases, int seed) = (Setting("CASES", QuickCases), Setting("SEED", 1));
        string[] names = [.. samples.Keys.Order(StringComparer.Ordinal)];
        Assert.All(names, name => read(samples[name], name));

        var mutator = new Mutator(new Random(seed), [.. names.Select(name => samples[name])]);
        List<string> failures = [];
        int refused = 0;
        for (int n = 0; n < cases && failures.Count < MostFailures; n++)
        {
            string name = names[n % names.Length];
            byte[] bytes = mutator.Damage(samples[name]);
            try
            {
                await Task.Run(() => read(bytes, name)).WaitAsync(Endless);
            }
            catch (BadInputException)
            {
                refused++;
            }
            catch (Exception failure)
            {
                failures.Add($"Case {n} of seed {seed}, from {name}:\n{Shown(bytes)}\n{failure}");
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
        Assert.InRange(refused, cases / 20, cases - (cases / 20));
    }

    private static string Shown(byte[] bytes) =>
        bytes.Contains((byte)0) ? Convert.ToBase64String(bytes) : Encoding.Latin1.GetString(bytes);

    private static ParticleFile Read(byte[] bytes, string name)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            return ParticleFile.Recognize(bytes, name);
        }
        finally
        {
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostAllocatedBytes);
        }
    }

    /// <summary>As 'spintop tensor' does it.</summary>
    private void Solve(byte[] bytes, string name, string[] sets)
    {
        string path = Path.Combine(folder, name);
        File.WriteAllBytes(path, bytes);
        double[,] resistance = new TensorSource(new JobSource(path, sets, null)).Load().Particle.Model.Particle.Resistance;

        Assert.True(Particle.IsPositiveDefinite(resistance));
        Assert.All(resistance.Flattened(), entry => Assert.True(double.IsFinite(entry)));
        Assert.NotEmpty(BodySymmetry.Of(resistance).Description);
        Assert.Equal(3, ResistanceMatrix.PrincipalAxes(resistance, 0).Length);
    }
}
