using System.IO.Hashing;
using System.Runtime.InteropServices;
using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Jobs;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Fields;

namespace SpinningTop.EndToEnd.Tests.Promises;

/// <summary>
/// tests/Released/numerics-N.txt has a digest of the bits that version N gives for each of these points. They say nothing of
/// whether the physics is right, only of whether stored work may be continued.
/// </summary>
public sealed class NumericsTests
{
    private static readonly string[] Jobs = ["free", "fields", "planar", "shape"];

    private static readonly string[][] Variants =
    [
        [],
        ["integrator=srk2", "ensemble.noise=three-point", "statistics=null"],
        ["integrator=srk2", "ensemble.noise=gaussian", "statistics=null", "external.walls=null"],
        ["integrator=euler", "statistics=null"],
        ["integrator=platen", "statistics=null"],
        ["integrator=platen-euler-angles", "initial={\"randomOrientation\":true}", "statistics=null"],
        ["fluid.temperature=0", "statistics=null"],
    ];

    [Fact]
    public void Bits_change_only_with_the_version_and_only_for_the_points_that_it_names()
    {
        List<Point> points = [.. Jobs.SelectMany(job => Variants.SelectMany(sets => Compute(job, sets)))];
        string current = DigestFile(Engine.NumericsVersion);
        if (!File.Exists(current))
        {
            File.WriteAllLines(current, points.Select(point => point.Digest(Engine.NumericsVersion)));
            Assert.Fail($"{current} was missing and has been written. Commit it.");
        }

        Assert.Equal(points.Count, File.ReadLines(current).Count());
        for (int version = NumericsHistory.FirstVersion; version <= Engine.NumericsVersion; version++)
        {
            Dictionary<string, string> stored = File.ReadLines(DigestFile(version))
                .ToDictionary(line => line[..line.LastIndexOf(' ')]);
            foreach (Point point in points.Where(point => NumericsHistory.ChangeSince(version, point.Simulation) is null))
            {
                Assert.True(
                    stored.GetValueOrDefault(point.Name, point.Digest(version)) == point.Digest(version),
                    $"'{point.Name}' has other bits than in version {version}. "
                        + "If that is meant, raise Engine.NumericsVersion and name the change in NumericsHistory."
                );
            }
        }
    }

    [Fact]
    public void Every_field_fixes_its_identifier()
    {
        Type[] fields =
        [
            .. typeof(Field).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Field)) && !type.IsAbstract),
        ];

        Assert.NotEmpty(fields);
        Assert.All(fields, type =>
            Assert.Equal(
                type.IsSubclassOf(typeof(FormulaField)) ? typeof(FormulaField) : type,
                type.GetProperty(
                    "Identifier",
                    System.Reflection.BindingFlags.Instance | System.Reflection.BindingFlags.NonPublic
                )!.DeclaringType
            )
        );
    }

    private static string DigestFile(int version) =>
        Path.Combine(Workspace.Repository, "tests", "Released", $"numerics-{version}.txt");

    private static IEnumerable<Point> Compute(string name, string[] sets)
    {
        Job job = Job.Load(new JobSource(Path.Combine(Release.Folder, $"{name}.json"), sets, Profile: null));
        for (long point = 0; point < job.PointCount; point++)
        {
            Simulation simulation = job.Point(point);
            double[] result = PointResult.From(simulation, job.Layout, Engine.RunAll(simulation, SimdWidth.Best));
            yield return new(string.Join(' ', [name, .. sets, $"{point}"]), simulation, job.Layout, result);
        }
    }

    private sealed record Point(string Name, Simulation Simulation, ResultLayout Layout, double[] Result)
    {
        /// <summary>Over the datasets that a version had.</summary>
        public string Digest(int version)
        {
            var hash = new XxHash64();
            foreach (Quantity quantity in Layout.QuantitiesOf(version))
            {
                hash.Append(MemoryMarshal.AsBytes(Layout.Slice(Result, quantity.Name)));
            }

            return $"{Name} {hash.GetCurrentHashAsUInt64():x16}";
        }
    }
}
