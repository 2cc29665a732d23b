using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Tests.Shapes;

namespace SpinningTop.Benchmarks;

/// <summary>The whole time of "spintop tensor" for large shapes.</summary>
internal sealed class ShapeTimes(Bench bench)
{
    private const string BeadsName = "1,000 overlapping beads",
        MeshName = "an ellipsoid of 2,880 triangles";

    public void Beads() => TimeOnAllCores(BeadsName, 60, WriteBeads());

    public void Mesh() => TimeOnAllCores(MeshName, 120, WriteMesh());

    /// <summary>On one core. The two programs find the same H, so their errors are equal.</summary>
    public void AgainstRelease()
    {
        string released = Bench.Released;
        string l = Write("L.json", ["""{ "particle": { "L": { "longArm": 9, "shortArm": 6, "width": 3, "thickness": 3 } } }"""]);
        foreach ((string name, string path) in new[] { ("a built-in L", l), (MeshName, WriteMesh()), (BeadsName, WriteBeads()) })
        {
            double Seconds(string program) => bench.Run("taskset", "-c", FirstCore(), program, "tensor", path).Seconds;
            bench.Speedup($"{name}, against e594997", 3, "s", () => Seconds(released), () => Seconds(Bench.Spintop));
        }
    }

    /// <summary>A job on a cluster need not have been given core 0.</summary>
    private static string FirstCore() =>
        File.ReadLines("/proc/self/status")
            .First(line => line.StartsWith("Cpus_allowed_list", StringComparison.Ordinal))
            .Split(['\t', '-', ','])[1];

    private string WriteBeads() =>
        Write("beads.txt", Enumerable.Range(0, 1000).Select(n => $"{n % 10} {n / 10 % 10} {n / 100} {0.4 + (0.05 * (n % 7))}"));

    private string WriteMesh()
    {
        List<Vec3[]> triangles = Meshes.Ellipsoid(12, 3, 2, 1);
        return Write(
            "ellipsoid.obj",
            triangles.SelectMany(triangle =>
                triangle.Select(corner => $"v {corner.X} {corner.Y} {corner.Z}").Append("f -3 -2 -1")
            )
        );
    }

    private string Write(string file, IEnumerable<string> lines)
    {
        string path = Path.Combine(bench.Folder, file);
        File.WriteAllLines(path, lines);
        return path;
    }

    private void TimeOnAllCores(string name, double mostSeconds, string path)
    {
        Cost cost = bench.Run(Bench.Spintop, "tensor", path);
        bench.Print($"the resistance of {name}", [cost.Seconds], " s", mostSeconds, atMost: true, $"{cost.PeakMegabytes:0} MB");
    }
}
