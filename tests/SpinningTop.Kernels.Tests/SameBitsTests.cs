using CsCheck;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;

namespace SpinningTop.Kernels.Tests;

public class SameBitsTests
{
    private static readonly Model[] Models =
    [
        Examples.Coupled,
        Examples.Forced,
        Examples.Planar,
        Examples.PlanarForced,
        Examples.Coupled with
        {
            Fields = [new HarmonicTrap(new(0.7, 1.3, 0.2), new(0.3, 0, -0.4)), new Dipole(new(0.2, 0.9, 0.4), new(0, 0.6, 1.4))],
        },
    ];

    private static readonly Gen<Simulation> Simulations = Gen.Select(
        Gen.OneOfConst(Models),
        Gen.OneOfConst(0, 0, 1e-9, 0.35, 0.35),
        Gen.Int[0, 3],
        Gen.Int[1, 90],
        Gen.Double[0.004, 0.03],
        Gen.Enum<NoiseKind>(),
        Gen.Bool,
        Gen.ULong,
        (model, energy, start, count, step, noise, flag, seed) =>
            new Simulation(
                model with
                {
                    ThermalEnergy = energy,
                    InitialOrientation = start == 0 ? null : model.InitialOrientation,
                },
                flag ? TimeGrid.Linear(1.7, 3) : TimeGrid.Logarithmic(0.01, 1.7, 4)
            )
            {
                Trajectories = count,
                Keep = 19,
                RequestedStep = step,
                Noise = noise,
                Integrator = start == 1 ? Integrator.Euler : Integrator.Srk2,
                Seed = seed,
            }
    );

    [Fact]
    public void Every_width_gives_the_bits_of_the_scalar_kernel() =>
        Simulations.Check(
            simulation =>
            {
                long[] scalar = Outcome.Of(simulation, SimdWidth.Scalar).Bits;
                Assert.All(SimdWidth.All, width => Assert.Equal(scalar, Outcome.Of(simulation, width).Bits));
            },
            cases: 60
        );

    /// <summary>Only in a leaf of several bundles is the next one's noise drawn while the last is composed.</summary>
    [Fact]
    public void Leaves_of_many_bundles_give_the_bits_of_the_scalar_kernel() =>
        Gen.Select(Gen.Int[600, 4096], Gen.Int[1, 70], Gen.ULong)
            .Check(
                drawn =>
                {
                    (int count, int steps, ulong seed) = drawn;
                    var simulation = new Simulation(Examples.Coupled, TimeGrid.Linear(2 * steps * 0.013, 2))
                    {
                        Trajectories = count,
                        RequestedStep = 0.013,
                        Seed = seed,
                    };
                    Assert.True(SinglePrecision.IsSafe(simulation));
                    Assert.Equal(
                        Outcome.Of(simulation, SimdWidth.Scalar).Bits,
                        Outcome.Of(simulation, SimdWidth.All.Single(width => width.Bits == 512)).Bits
                    );
                },
                cases: 8
            );

    [Fact]
    public void A_point_is_the_same_alone_and_among_others() =>
        Simulations
            .Array[2, 30]
            .Check(
                points =>
                {
                    var source = new ScriptedSource(points, pauses: false);
                    Assert.All(source.Run(SimdWidth.Best).Zip(points), pair =>
                        Assert.Equal(Outcome.Of(pair.Second).Bits, pair.First.Bits)
                    );
                    Assert.Equal(points.Sum(point => point.TotalSteps()), source.Steps);
                },
                cases: 8
            );

    [Fact]
    public void Pausing_and_resuming_at_other_widths_changes_no_bit() =>
        Simulations
            .Array[10]
            .Check(
                drawn =>
                {
                    Simulation[] points =
                    [
                        .. drawn.Select(point =>
                            point with
                            {
                                RequestedStep = point.RequestedStep / 4,
                                Time = TimeGrid.Linear(20, 3),
                                Trajectories = 37,
                            }
                        ),
                    ];
                    var source = new ScriptedSource(points, pauses: true);
                    Assert.All(source.Run([.. SimdWidth.All]).Zip(points), pair =>
                        Assert.Equal(Outcome.Of(pair.Second).Bits, pair.First.Bits)
                    );
                    Assert.InRange(source.Pauses, 5, int.MaxValue);
                    Assert.Equal(points.Sum(point => point.TotalSteps()), source.Steps);
                },
                cases: 2
            );

    [Fact]
    public void Deterministic_points_of_uneven_length_share_the_lanes()
    {
        Simulation[] points =
        [
            .. Enumerable
                .Range(1, 21)
                .Select(n => new Simulation(
                    (n % 4 == 0 ? Examples.Coupled : Examples.Forced) with
                    {
                        ThermalEnergy = 0,
                        Viscosity = 0.3 * n,
                    },
                    TimeGrid.Linear(90, 7)
                )),
        ];
        Outcome[] together = new ScriptedSource(points, pauses: true).Run([.. SimdWidth.All]);
        Assert.All(together.Zip(points), pair => Assert.Equal(Outcome.Of(pair.Second, SimdWidth.Scalar).Bits, pair.First.Bits));
        Assert.Equal(points.Length, together.Select(outcome => outcome.FinalPosition).Distinct().Count());
    }

    [Fact]
    public void A_garbage_collection_between_leaves_changes_no_bit()
    {
        var simulation = new Simulation(Examples.Forced, TimeGrid.Linear(0.4, 300)) { Trajectories = 70 };
        var source = new ScriptedSource([simulation], pauses: false)
        {
            // Memory that the collector wrongly took from the engine would be handed out again here, and written to.
            BeforeEachLeaf = () =>
            {
                GC.Collect();
                return [.. Enumerable.Range(0, 8).Select(_ => GC.AllocateArray<byte>(1 << 17, pinned: true))];
            },
        };
        Assert.Equal(Outcome.Of(simulation).Bits, source.Run(SimdWidth.Best)[0].Bits);
        Assert.All(source.Allocated, block => Assert.False(block.AsSpan().ContainsAnyExcept((byte)0)));
    }

    [Fact]
    public void A_larger_ensemble_begins_with_the_smaller() =>
        Simulations.Check(
            simulation =>
            {
                double[] smaller = Outcome.Of(simulation with { Keep = 100 })["path_position"];
                Assert.Equal(
                    smaller,
                    Outcome.Of(simulation with { Keep = 100, Trajectories = 4321 })["path_position"][..smaller.Length]
                );
            },
            cases: 10
        );

    /// <summary>Bursts of one step and of many must give each step the same random numbers.</summary>
    [Theory]
    [InlineData("srk2")]
    [InlineData("euler")]
    [InlineData("platen")]
    public void Finer_sampling_shows_the_same_trajectory(string scheme) => Assert.All(Models, model =>
        {
            var coarse = new Simulation(model, TimeGrid.Linear(0.75, 1))
            {
                RequestedStep = 0.01,
                Trajectories = 1,
                Integrator = Fields.Bodies.Scheme(scheme),
            };
            Simulation fine = coarse with { Time = TimeGrid.Linear(0.75, 75) };
            Assert.InRange((Outcome.Of(coarse).FinalPosition - Outcome.Of(fine).FinalPosition).Length, 0, 1e-5);
        });

    [Fact]
    public void The_leaves_cover_the_ensemble_in_whole_bundles() =>
        Gen.Long[1, 1_000_000]
            .Select(Gen.Int[0, 20], (count, shift) => ((count - 1) << 20 >> (2 * shift)) + 1)
            .Check(
                count =>
                {
                    var tree = new EnsembleTree(count);
                    Assert.Equal((0, count), (tree.FirstTrajectory(0), tree.FirstTrajectory(tree.Leaves)));
                    foreach (long leaf in new[] { 0, tree.Leaves / 3, tree.Leaves / 2, tree.Leaves - 1 })
                    {
                        Assert.InRange(tree.FirstTrajectory(leaf + 1) - tree.FirstTrajectory(leaf), 1, EnsembleTree.LargestLeaf);
                        Assert.Equal(0, tree.FirstTrajectory(leaf) % EnsembleTree.Bundle);
                    }
                },
                cases: 2000
            );

    [Fact]
    public void The_steps_of_an_interval_are_the_fewest_that_are_short_enough() =>
        Gen.Select(Gen.Double[1e-3, 1e3], Gen.Int[2, 300], Gen.Double[1e-4, 10], Gen.Bool)
            .Check(drawn =>
            {
                (double end, int samples, double longest, bool even) = drawn;
                TimeGrid grid = even ? TimeGrid.Linear(end, samples) : TimeGrid.Logarithmic(end / 1000, end, samples);
                for (int sample = 1; sample <= samples; sample++)
                {
                    (long count, double length) = grid.Steps(sample, longest);
                    Assert.Equal(grid.Times[sample] - grid.Times[sample - 1], count * length, 1e-14 * end);
                    Assert.True(length <= longest * (1 + 1e-13) && count * length > (count - 1) * longest);
                }

                Assert.Equal(
                    Enumerable.Range(1, samples).Sum(sample => grid.Steps(sample, longest).Count),
                    grid.TotalSteps(longest)
                );
            });
}
