using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Jobs.Sweeps;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Tests;

public sealed class RandomSweepTests
{
    private const int Draws = 4000;

    [Fact]
    public void The_generator_is_SplitMix64()
    {
        var random = new SplitMix(1234567);
        Assert.Equal(
            [6457827717110365317UL, 3203168211198807973UL, 9817491932198370423UL],
            [random.Next(), random.Next(), random.Next()]
        );
    }

    [Fact]
    public void A_draw_depends_on_its_seed_parameter_and_index_alone()
    {
        double[] Values(string parameter, int count, int seed) =>
            Drawn(parameter, $"\"normal\", \"seed\": {seed}", count).Axes[0].Others[0].Values;
        double[] values = Values("drive.force", 50, 42);

        Assert.Equal(150, values.Distinct().Count());
        Assert.Equal(values[..30], Values("Drive.Force", 10, 42));
        Assert.Empty(values.Intersect(Values("drive.force", 50, 43)));
        Assert.Empty(values.Intersect(Values("external.force", 50, 42)));
    }

    [Fact]
    public void Numbers_have_the_moments_of_their_distribution()
    {
        double[] Values(string kind) => Drawn("drive.force.1", kind).Axes[0].Others[0].Values;
        double[] uniform = Values("\"uniform\", \"from\": -1, \"to\": 5"),
            normal = Values("\"normal\", \"mean\": 2, \"deviation\": 3");

        Assert.All(uniform, x => Assert.InRange(x, -1, 5));
        AssertMean(2, uniform);
        AssertMean(3, uniform.Select(x => (x - 2) * (x - 2)));
        AssertMean(2, normal);
        AssertMean(9, normal.Select(x => Math.Pow(x - 2, 2)));
        AssertMean(3 * 81, normal.Select(x => Math.Pow(x - 2, 4)));
        AssertMean(0.5, Values("\"uniform\", \"from\": 0.01, \"to\": 1000, \"scale\": \"log\"").Select(Math.Log10));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Directions_and_orientations_are_isotropic(int dimensions)
    {
        Model[] pushed = Models(Drawn("external.force", "\"direction\", \"length\": 2.5", Draws, $"dimensions={dimensions}"));
        Model[] turned = Models(
            Drawn(dimensions == 2 ? "initial.angle" : "initial.quaternion", "\"orientation\"", Draws, $"dimensions={dimensions}")
        );
        Vec3[][] samples =
        [
            [.. pushed.Select(model => model.External.Force / 2.5)],
            .. Enumerable
                .Range(0, dimensions)
                .Select(axis => turned.Select(model => model.InitialOrientation!.Value.Rotate(Vec3.Unit(axis))).ToArray()),
        ];
        foreach (Vec3[] directions in samples)
        {
            Assert.All(directions, direction => Assert.Equal(1, direction.Length, 1e-14));
            for (int axis = 0; axis < dimensions; axis++)
            {
                AssertMean(0, directions.Select(direction => direction[axis]));
                AssertMean(1.0 / dimensions, directions.Select(direction => direction[axis] * direction[axis]));
            }
        }
    }

    [Fact]
    public void Resistances_keep_to_their_ranges_and_fill_all_21_parameters()
    {
        Job job = Drawn(
            "particle.resistance.matrix",
            "\"resistance\", \"from\": 2, \"to\": 9, \"coupling\": 0.95, \"length\": 1e-6",
            500,
            "particle=null"
        );
        Matrix<double> unit = Matrix<double>.Build.DenseOfDiagonalArray([1e3, 1e3, 1e3, 1e9, 1e9, 1e9]);
        Matrix<double>[] matrices =
        [
            .. Models(job).Select(model => unit * Matrix<double>.Build.DenseOfArray(model.Particle.Resistance) * unit),
        ];
        List<double> couplings = [];
        foreach (Matrix<double> h in matrices)
        {
            Matrix<double> k = h.SubMatrix(0, 3, 0, 3),
                omega = h.SubMatrix(3, 3, 3, 3);
            Assert.All([.. k.Svd().S, .. omega.Svd().S], value => Assert.InRange(value, 2, 9));
            couplings.Add(
                (omega.Cholesky().Factor.Inverse() * h.SubMatrix(3, 3, 0, 3) * k.Cholesky().Factor.Inverse().Transpose()).L2Norm()
            );
        }

        Assert.InRange(couplings.Max(), 0.9, 0.95);
        AssertMean(0, matrices.Select(h => h.SubMatrix(3, 3, 0, 3).Trace()));
        Assert.Equal(
            21,
            Matrix<double>
                .Build.DenseOfRowArrays(matrices.Select(h => h.ToRowMajorArray()))
                .Svd(false)
                .S.Count(value => value > 1e-6)
        );
        Assert.Equal(job.Point(7).Model.Particle.Resistance.Flattened(), job.Axes[0].Others[0].Values[(7 * 36)..(8 * 36)]);
    }

    [Fact]
    public void A_planar_particle_is_drawn_and_stored_as_its_six_numbers()
    {
        Job job = Drawn("particle.planar", "\"resistance\"", 200, "particle=null", "dimensions=2");
        Dictionary<string, double> stored = job.Axes[0]
            .Others.ToDictionary(variable => variable.Name, variable => variable.Values[9]);
        double[,] inverse = job.Point(9).Model.Particle.InverseResistance;

        Assert.Equal(("particle_planar_draw", 6), (job.Axes[0].Name, stored.Count));
        Assert.Equal(stored["particle_planar_mixed"], inverse[0, 1], 1e-13);
        Assert.Equal(stored["particle_planar_couplingPerpendicular"], -inverse[1, 5], 1e-13);
        Assert.Equal(Bits.Of(job.Point(9)), Bits.Of(Job.FromResolved(job.ResolvedJson).Point(9)));
    }

    [Fact]
    public void An_entry_takes_its_count_from_its_axis()
    {
        Job job = TestJob.Load(
            TestJob.Plain,
            """
            sweep=[{ "axis": "n", "parameter": "drive.force", "random": "direction" }, { "axis": "n", "parameter": "fluid.viscosity", "values": [2, 3, 4] }]
            """
        );

        Assert.Equal([0, 1, 2], job.Axes[0].Coordinate.Values);
        Assert.Equal(
            [("drive_force", 9), ("fluid_viscosity", 3)],
            job.Axes[0].Others.Select(variable => (variable.Name, variable.Values.Length))
        );
        Assert.Equal(job.ResolvedJson, TestJob.Load(job.ResolvedJson).ResolvedJson);
    }

    [Theory]
    [InlineData("""{ "parameter": "drive.force", "random": "normal" }""", "sweep.0.count")]
    [InlineData("""{ "parameter": "drive.force", "random": "gauss", "count": 2 }""", "must be uniform, normal")]
    [InlineData("""{ "parameter": "initial.euler", "random": "orientation", "count": 2 }""", "must be initial.quaternion")]
    [InlineData(
        """{ "parameter": "particle.resistance.matrix", "random": "resistance", "coupling": 1, "count": 2 }""",
        "below 1"
    )]
    [InlineData("""{ "parameter": "fluid.temperature", "random": "normal", "count": 200 }""", "must not be negative")]
    public void An_impossible_draw_is_one_fault(string entry, string reason) =>
        Assert.Contains(reason, TestJob.Fault(TestJob.Plain, $"sweep=[{entry}]"));

    private static Job Drawn(string parameter, string kind, int count = Draws, params string[] sets) =>
        TestJob.Load(
            TestJob.Plain,
            [$$"""sweep=[{ "parameter": "{{parameter}}", "count": {{count}}, "random": {{kind}} }]""", .. sets]
        );

    private static Model[] Models(Job job) =>
        [.. Enumerable.Range(0, (int)job.PointCount).Select(point => job.Point(point).Model)];

    private static void AssertMean(double expected, IEnumerable<double> sample)
    {
        double[] values = [.. sample];
        double mean = values.Average(),
            variance = values.Sum(x => (x - mean) * (x - mean)) / (values.Length - 1);
        Assert.Equal(expected, mean, 4.5 * Math.Sqrt(variance / values.Length));
    }
}
