using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Tests.Shapes;

namespace SpinningTop.Benchmarks;

/// <summary>The whole time of "spintop tensor" for large shapes, on all cores.</summary>
internal sealed class ShapeTimes(Bench bench)
{
    public void Beads() =>
        Time(
            "1,000 overlapping beads",
            60,
            "beads.txt",
            Enumerable.Range(0, 1000).Select(n => $"{n % 10} {n / 10 % 10} {n / 100} {0.4 + (0.05 * (n % 7))}")
        );

    public void Mesh()
    {
        List<Vec3[]> triangles = Meshes.Ellipsoid(12, 3, 2, 1);
        Time(
            $"an ellipsoid of {triangles.Count:N0} triangles",
            120,
            "ellipsoid.obj",
            triangles.SelectMany(triangle =>
                triangle.Select(corner => $"v {corner.X} {corner.Y} {corner.Z}").Append("f -3 -2 -1")
            )
        );
    }

    private void Time(string name, double mostSeconds, string file, IEnumerable<string> lines)
    {
        string path = Path.Combine(bench.Folder, file);
        File.WriteAllLines(path, lines);
        Cost cost = bench.Run(Bench.Spintop, "tensor", path);
        bench.Print($"the resistance of {name}", [cost.Seconds], " s", mostSeconds, atMost: true, $"{cost.PeakMegabytes:0} MB");
    }
}
