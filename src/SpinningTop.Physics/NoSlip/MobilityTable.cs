using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>Gives the numbers of a shape's table from an earlier run, or else computes them.</summary>
/// <param name="grid">Names its nodes.</param>
internal delegate float[] TableStore(string grid, Func<float[]> compute);

/// <summary>
/// L and the slip of <see cref="Hindrance{V}"/> over the wall's normal and the gap. Only one of the normals that the shape's
/// symmetry makes alike is solved and stored. Further solutions between the nodes measure the error.
/// </summary>
internal sealed class MobilityTable
{
    public const double Tolerance = 0.01;

    private const int ProbesPerGap = 96;

    /// <summary>The layers, between the nodes, at which the error is measured.</summary>
    private static readonly double[] ProbedLayers = [12, 11.5, 10.5, 9.5, 7.5, 5.5, 3.5, 1.5];

    private readonly SolvedShape shape;
    private readonly Chart chart;
    private readonly Orbit[] orbits;

    /// <summary>The least gap, the error at each probed layer, and then the nodes by orbit and layer.</summary>
    private readonly float[] stored;
    private readonly Lazy<Interpolant> factors,
        slips;

    public MobilityTable(SolvedShape shape, TableStore keep)
    {
        (this.shape, chart) = (shape, Chart.For(shape));
        orbits = Orbit.All(shape.Form, chart);
        stored = keep($"{chart} {orbits.Length}", Compute);
        (factors, slips) = (new(() => Interpolated(stored, isSlip: false)), new(() => Interpolated(stored, isSlip: true)));
    }

    public int Solutions => orbits.Length * Chart.Layers;

    /// <summary>The least gap from which on no probe missed the direct solution by more than the tolerance.</summary>
    public double TrustedGap =>
        Array.FindLastIndex(Errors, error => !(error <= Tolerance)) is >= 0 and int missed
            ? stored[0] + chart.Gap(missed + 1 < ProbedLayers.Length ? ProbedLayers[missed + 1] : 1)
            : 0;

    /// <summary>At each probed layer, the largest relative error of the mobility of any motion.</summary>
    public float[] Errors => stored[1..FirstNode];

    private static int FirstNode => 1 + ProbedLayers.Length;

    public Hindrance<V> At<V>(V height, in Vector3Wide<V> normal)
        where V : unmanaged, IReal<V> => new TableHindrance<V>(chart, factors.Value, slips, height, normal);

    private float[] Compute()
    {
        double least = shape.LeastGap;
        (Vec3 Normal, double Gap)[] nodes =
        [
            .. orbits.SelectMany(orbit =>
                Enumerable.Range(1, Chart.Layers).Select(layer => (chart.Normal(orbit.Direction), least + chart.Gap(layer)))
            ),
        ];

        // The plastic number spreads the probes evenly over the chart.
        (Vec3 Normal, double Gap)[] probes =
        [
            .. Enumerable
                .Range(0, ProbesPerGap * ProbedLayers.Length)
                .Select(n =>
                    (
                        chart.Normal(
                            (0.5 + (0.7548776662466927 * n)) % 1 * chart.Bands,
                            0.5698402909980532 * n % 1 * chart.Sectors
                        ),
                        least + chart.Gap(ProbedLayers[n / ProbesPerGap])
                    )
                ),
        ];
        using var progress = Progress.Begin("Tabulating the mobility near the wall", nodes.Length + probes.Length);
        var numbers = new float[FirstNode + (nodes.Length * TableNode.Size)];
        numbers[0] = (float)least;
        shape.Solve(nodes, (index, mobility, slip) =>
        {
            TableNode.Of(mobility, slip).CopyTo(numbers, FirstNode + (index * TableNode.Size));
            progress.Advance();
        });

        Interpolant interpolant = Interpolated(numbers, isSlip: false);
        var errors = new float[probes.Length];
        shape.Solve(probes, (index, mobility, _) =>
        {
            (Vec3 normal, double gap) = probes[index];
            var local = new TableHindrance<Real>(chart, interpolant, slips, new(shape.Hull.Depth(normal) + gap), Real.Of(normal));
            double[,] ratio = Particle.Invert(mobility).SeenThrough(SmallMatrix.Create(6, 6, (i, j) => local[j, i].Value));
            errors[index] = (float)
                CreateMatrix.DenseOfArray(ratio).Evd(Symmetricity.Symmetric).EigenValues.Max(value => Math.Abs(value.Real - 1));
            progress.Advance();
        });
        errors.Chunk(ProbesPerGap).Select(layer => layer.Max()).ToArray().CopyTo(numbers, 1);
        return numbers;
    }

    private Interpolant Interpolated(float[] numbers, bool isSlip)
    {
        const int Column = (Chart.Layers + 1) * Interpolant.Block;
        var values = new float[chart.Directions * Column];
        Parallel.For(0, orbits.Length, orbit =>
        {
            foreach (IGrouping<int, Vec3[]> image in orbits[orbit].Images)
            {
                double[][] turns = [.. image.Select(rows => PointGroup.Turn(rows).Flattened())];
                for (int layer = 0; layer <= Chart.Layers; layer++)
                {
                    int node = FirstNode + (((orbit * Chart.Layers) + layer - 1) * TableNode.Size);
                    Span<float> target = values.AsSpan((image.Key * Column) + (layer * Interpolant.Block));
                    TableNode.Expand(layer == 0 ? TableNode.Remote : numbers.AsSpan(node), turns, isSlip, target);
                }
            }
        });
        foreach (int pole in (int[])[0, chart.Bands * chart.Sectors])
        {
            for (int sector = 1; sector < chart.Sectors; sector++)
            {
                Array.Copy(values, pole * Column, values, (pole + sector) * Column, Column);
            }
        }

        return new(chart, values, direction => shape.Hull.Depth(chart.Normal(direction)) + numbers[0]);
    }
}
