using System.Runtime.CompilerServices;
using MathNet.Numerics;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using Transform = SpinningTop.Kernels.Streams.BoxMuller<
    SpinningTop.Kernels.Lanes.Lane<float>,
    SpinningTop.Kernels.Lanes.Lane<uint>
>;

namespace SpinningTop.Kernels.Tests;

public unsafe class StreamTests
{
    private const int Bundle = EnsembleTree.Bundle;

    /// <summary>From kat_vectors of Random123.</summary>
    [Fact]
    public void Philox_gives_the_published_answers()
    {
        Assert.Equal((0x6627e8d5u, 0xe169c58du, 0xbc57ac4cu, 0x9b00dbd8u), Philox.Encrypt(0, 0, 0));
        Assert.Equal(
            (0x408f276du, 0x41c83b0eu, 0xa20bc7c6u, 0x6d5451fdu),
            Philox.Encrypt(ulong.MaxValue, ulong.MaxValue, ulong.MaxValue)
        );
        Assert.Equal(
            (0xd16cfe09u, 0x94fdccebu, 0x5001e420u, 0x24126ea1u),
            Philox.Encrypt(0x299f31d0a4093822, 0x85a308d3243f6a88, 0x0370734413198a2e)
        );
    }

    /// <summary>The reference implementation's output from the state (1, 2, 3, 4), as listed in the rand_xoshiro crate.</summary>
    [Fact]
    public void Xoshiro_gives_the_published_answers_in_every_width()
    {
        uint[] published =
        [
            641,
            1573767,
            3222811527,
            3517856514,
            836907274,
            4247214768,
            3867114732,
            1355841295,
            495546011,
            621204420,
        ];
        Assert.All([Words<Lane<uint>>(), Words<Lanes128<uint>>(), Words<Lanes256<uint>>(), Words<Lanes512<uint>>()], words =>
            Assert.Equal(published, words)
        );

        static uint[] Words<W>()
            where W : unmanaged, IWords<W>
        {
            uint* state = stackalloc uint[4 * TrajectoryBlock.Stride];
            (state[0], state[TrajectoryBlock.Stride], state[2 * TrajectoryBlock.Stride], state[3 * TrajectoryBlock.Stride]) = (
                1,
                2,
                3,
                4
            );
            var stream = new Xoshiro<W>(state);
            var words = new uint[10];
            for (int n = 0; n < words.Length; n++)
            {
                W word = stream.Next();
                words[n] = *(uint*)&word;
            }

            return words;
        }
    }

    /// <summary>Radius and angle are independent, so each moment is a product of two sums over evenly spread words.</summary>
    [Theory]
    [InlineData(2, 0, 1, 1e-7)]
    [InlineData(0, 2, 1, 1e-7)]
    [InlineData(4, 0, 3, 3e-7)]
    [InlineData(0, 4, 3, 3e-7)]
    [InlineData(2, 2, 1, 3e-7)]
    [InlineData(6, 0, 15, 1e-6)]
    public void The_Gaussian_has_its_moments(int firstPower, int secondPower, double exact, double tolerance)
    {
        double radial = 0,
            angular = 0;
        for (long word = 0, width; word < 1L << 32; word += width)
        {
            // Every distinct value in the tail, and coarser cells where the radius varies slowly.
            width = word < 1 << 16 ? 4 : 1L << Math.Min(14, (int)long.Log2(word) - 13);
            radial +=
                Math.Pow(Radius((uint)(word + (width / 2) - (word / width % 2))), firstPower + secondPower) * width / (1L << 32);
        }

        for (long word = 1 << 13; word < 1L << 32; word += 1 << 14)
        {
            (double first, double second) = Spread(1, (uint)word);
            angular += Math.Pow(first, firstPower) * Math.Pow(second, secondPower) / (1 << 18);
        }

        Assert.Equal(1, radial * angular / exact, tolerance);
    }

    [Fact]
    public void The_Gaussian_follows_the_exact_transform_out_to_its_cut_off() =>
        CsCheck
            .Gen.Select(CsCheck.Gen.UInt.Uniform, CsCheck.Gen.Int[0, 31], CsCheck.Gen.UInt.Uniform)
            .Check(
                drawn =>
                {
                    (uint word, uint angleWord) = (drawn.Item1 >> drawn.Item2, drawn.Item3);
                    double radius =
                        (word % 2 == 0 ? 1 : -1) * Math.Sqrt(-2 * Math.Log((float)((word >> 1) | 1) / Math.Pow(2, 31)));
                    double angle = (int)angleWord * Math.PI / Math.Pow(2, 32);
                    (double first, double second) = Spread(Radius(word), angleWord);
                    Assert.Equal(radius * Math.Cos(angle), first, 1.5e-5);
                    Assert.Equal(radius * Math.Sin(angle), second, 1.5e-5);
                    Assert.InRange(Math.Abs(first), 0, 6.56);
                },
                cases: 100_000
            );

    [Fact]
    public void The_extreme_words_give_the_cut_off_and_zero()
    {
        Assert.Equal(Math.Sqrt(62 * Math.Log(2)), Spread(Radius(0), 0).First, 1e-5);
        Assert.Equal(0, Math.Abs(Radius(uint.MaxValue)));
    }

    [Fact]
    public void Drawn_Gaussians_fill_the_tails()
    {
        const int Rounds = 1500,
            Steps = 256;
        double[] thresholds = [0.5, 2, 3, 4, 4.5, 5];
        long[] above = new long[thresholds.Length],
            below = new long[thresholds.Length];
        TrajectoryBlock block = Started(Examples.Coupled, 5);
        for (int round = 0; round < Rounds; round++)
        {
            foreach (float z in Draw(block, NoiseKind.Gaussian, Steps))
            {
                for (int n = 0; n < thresholds.Length && Math.Abs(z) > thresholds[n]; n++)
                {
                    (z > 0 ? above : below)[n]++;
                }
            }
        }

        foreach ((int n, double threshold) in thresholds.Index())
        {
            double expected = Rounds * Steps * 6.0 * Bundle * SpecialFunctions.Erfc(threshold / Math.Sqrt(2)) / 2;
            Assert.Equal(expected, above[n], 4.5 * Math.Sqrt(expected));
            Assert.Equal(expected, below[n], 4.5 * Math.Sqrt(expected));
        }
    }

    [Fact]
    public void The_six_three_point_variables_of_a_step_are_independent()
    {
        const int Steps = 60_000;
        float[] drawn = Draw(Started(Examples.Coupled, 9), NoiseKind.ThreePoint, Steps);
        Assert.Equal([-MathF.Sqrt(3), 0, MathF.Sqrt(3)], drawn.Distinct().Order());
        var counts = new int[729];
        for (int n = 0; n < Steps * Bundle; n++)
        {
            counts[
                Enumerable
                    .Range(0, 6)
                    .Aggregate(0, (code, row) =>
                        (3 * code) + 1 + Math.Sign(drawn[(((n / Bundle * 6) + row) * Bundle) + (n % Bundle)])
                    )
            ]++;
        }

        double Expected(int code, int digits) =>
            digits == 0 ? Steps * Bundle : Expected(code / 3, digits - 1) * (code % 3 == 1 ? 4 : 1) / 6;
        Assert.Equal(
            728,
            counts.Select((count, code) => Math.Pow(count - Expected(code, 6), 2) / Expected(code, 6)).Sum(),
            4.5 * Math.Sqrt(2 * 728)
        );
    }

    [Fact]
    public void Neighbouring_seeds_trajectories_and_points_share_no_noise_at_any_lag()
    {
        const int Length = 6000;
        Model nextPoint = Examples.Coupled with { ThermalEnergy = Math.BitIncrement(0.35) };
        float[][] streams =
        [
            Stream(Examples.Coupled, 42, 0),
            Stream(Examples.Coupled, 43, 0),
            Stream(Examples.Coupled, 42, 1),
            Stream(Examples.Coupled, 43, 1),
            Stream(Examples.Coupled, 42 + (1UL << 32), 0),
            Stream(nextPoint, 42, 0),
        ];
        foreach (float[] a in streams)
        {
            foreach (float[] b in streams)
            {
                for (int lag = a == b ? 1 : 0; lag <= 12; lag++)
                {
                    Assert.Equal(0, a.Zip(b.Skip(lag), (x, y) => (double)x * y).Sum(), 4.5 * Math.Sqrt(Length));
                }
            }
        }

        static float[] Stream(Model model, ulong seed, int lane) =>
            [.. Draw(Started(model, seed), NoiseKind.Gaussian, Length / 6).Chunk(Bundle).Select(row => row[lane])];
    }

    [Fact]
    public void No_two_trajectories_are_alike_and_the_sign_of_zero_is_no_parameter()
    {
        var simulation = new Simulation(Examples.Paper(0.3), TimeGrid.Linear(1, 1)) { Trajectories = 5000, Keep = 5000 };
        Assert.Equal(
            5000,
            Outcome.Of(simulation)["path_position"].Chunk(6).Select(path => (path[3], path[4])).Distinct().Count()
        );
        Assert.Equal(
            StreamKey.Of(simulation.Model, 3),
            StreamKey.Of(simulation.Model with { InitialPosition = new(-0.0, 0, 0) }, 3)
        );
    }

    private static float Radius(uint word) => Unsafe.BitCast<Lane<float>, float>(Transform.Radius(new(word)));

    private static (double First, double Second) Spread(float radius, uint word)
    {
        Transform.Spread(new(radius), new(word), out Lane<float> first, out Lane<float> second);
        return (Unsafe.BitCast<Lane<float>, float>(first), Unsafe.BitCast<Lane<float>, float>(second));
    }

    private static TrajectoryBlock Started(Model model, ulong seed)
    {
        var block = new TrajectoryBlock(new Scratch()) { Count = Bundle };
        for (int column = 0; column < Bundle; column++)
        {
            StreamKey.Of(model, seed).Start(block, column, column);
        }

        return block;
    }

    private static float[] Draw(TrajectoryBlock block, NoiseKind kind, int steps)
    {
        var drawn = new float[steps * 6 * Bundle];
        fixed (float* target = drawn)
        {
            new VectorNoise<Lanes256<float>, Lanes256<uint>>(kind).Draw(block, 0, steps, 6, target);
        }

        return drawn;
    }
}
