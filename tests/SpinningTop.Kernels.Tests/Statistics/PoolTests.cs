using CsCheck;
using MathNet.Numerics.Statistics;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Statistics;

public class PoolTests
{
    [Fact]
    public void Runs_of_any_sizes_pool_to_the_statistics_of_their_paths() =>
        Gen.Select(Gen.Int[2, 3], Gen.Int[1, 70].Array[2, 20])
            .Check(
                given =>
                {
                    (int d, int[] sizes) = given;
                    var wall = new PlaneWall(new(0, -0.6, 0), Vec3.UnitY) { Range = 0.3, Stiffness = 0.7 };
                    Model model = Sphere(d) with { Drive = new(new(2.5, 0, 0), default), Fields = [wall] };
                    var whole = new Simulation(model, TimeGrid.Linear(1.3, 1))
                    {
                        Trajectories = sizes.Sum(),
                        Keep = 2000,
                        Observables = [new WallCrossing([wall])],
                    };
                    Outcome[] runs =
                    [
                        .. sizes.Select((size, seed) => Outcome.Of(whole with { Trajectories = size, Seed = (ulong)seed })),
                    ];
                    var layout = new ResultLayout(whole, hasRandomPoints: true);

                    double[] pooled = PointPool.Join(whole, layout, [.. runs.Select(run => (DatasetReader)(name => run[name]))]);

                    double[] Dataset(string name) => layout.Slice(pooled, name).ToArray();
                    double[] Ends(int axis) =>
                        [.. runs.SelectMany(run => run["path_position"].Chunk(2 * d).Select(path => path[d + axis]))];
                    (double[] x, double[] y) = (Ends(0), Ends(1));
                    Assert.Equal(y.Mean(), Dataset("mean_position")[d + 1], 1e-12);
                    Assert.Equal(y.StandardDeviation() / Math.Sqrt(y.Length), Dataset("mean_position_sem")[d + 1], 1e-12);
                    Assert.Equal(x.Covariance(y), Dataset("position_covariance")[(d * d) + 1], 1e-12);
                    Assert.Equal(y.Variance(), Dataset("position_covariance")[(d * d) + d + 1], 1e-12);
                    Assert.Equal(sizes.Sum(), Dataset("batch_size").Sum());
                    double crossed = runs.Zip(sizes, (run, size) => size * run["wall_crossing_fraction"][0]).Sum();
                    Assert.Equal(crossed / y.Length, Dataset("wall_crossing_fraction")[0], 1e-12);
                },
                cases: 30
            );
}
