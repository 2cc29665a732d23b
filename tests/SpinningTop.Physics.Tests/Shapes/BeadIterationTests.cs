using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.Tests.Shapes;

public sealed class BeadIterationTests
{
    [Theory]
    [InlineData("cloud")]
    [InlineData("chain")]
    [InlineData("helix")]
    [InlineData("raspberry")]
    public void Iterating_agrees_with_factoring_to_rounding(string shape)
    {
        Bead[] beads = Beads(shape);
        RigidBody factored = BeadModel.Factored(beads),
            iterated = BeadModel.Iterated(beads)!;
        double[,] h = factored.Resistance;
        double turning = Math.Max(h[3, 3], h[5, 5]);

        for (int i = 0; i < 6; i++)
        {
            for (int j = 0; j < 6; j++)
            {
                Assert.Equal(h[i, j], iterated.Resistance[i, j], 1e-13 * Math.Sqrt(h[i, i] * h[j, j]));
            }

            for (int j = 0; j < 5; j++)
            {
                Assert.Equal(
                    factored.StrainCoupling![i, j],
                    iterated.StrainCoupling![i, j],
                    1e-13 * Math.Sqrt(h[i, i] * turning)
                );
            }
        }
    }

    [Fact]
    public void Every_width_of_register_gives_the_same_bits()
    {
        RigidBody wide = BeadIteration<Doubles512>.Solve(Beads("cloud"))!,
            usual = BeadIteration<UsualDoubles>.Solve(Beads("cloud"))!;

        Assert.Equal(wide.Resistance, usual.Resistance);
        Assert.Equal(wide.StrainCoupling, usual.StrainCoupling);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    public void A_repeated_bead_is_left_to_the_factorisation(double offset)
    {
        Bead[] beads = Beads("cloud");

        Assert.Null(BeadModel.Iterated([.. beads, beads[17] with { Center = beads[17].Center + (offset * Vec3.UnitX) }]));
    }

    [Fact]
    public void A_large_block_of_beads_has_no_coupling_at_all()
    {
        Bead[] block = [.. Enumerable.Range(0, 8 * 9 * 10).Select(n => new Bead(0.7 * new Vec3(n % 8, n / 8 % 9, n / 72), 0.45))];
        RigidBody body = BeadModel.Solve([
            .. block.Select(bead => bead with { Center = bead.Center - (0.35 * new Vec3(7, 8, 9)) }),
        ]);

        Assert.True(block.Length > BeadModel.MostFactored);
        Assert.Equal(6, body.Resistance.Flattened().Count(entry => entry != 0));
    }

    private static Bead[] Beads(string shape)
    {
        var random = new Random(5);
        Vec3 Anywhere() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        IEnumerable<int> all = Enumerable.Range(0, 83);
        return shape switch
        {
            "cloud" => [.. all.Select(_ => new Bead(5 * Anywhere(), 0.1 + random.NextDouble()))],
            "chain" => [.. all.Select(n => new Bead(new(0, 0, 1.4 * (n - 41)), 0.7))],
            "helix" => new Helix(2.3, 3.1, 2.5, 0.4).Beads(),
            _ => [.. all.Select(_ => new Bead(6.4 * Anywhere().Normalized(), 0.4)), new(default, 6)],
        };
    }
}
