using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.Tests.Shapes;

public sealed class ConjugateGradientsTests
{
    [Theory]
    [InlineData("cloud")]
    [InlineData("chain")]
    [InlineData("helix")]
    [InlineData("raspberry")]
    public void Iterating_agrees_with_factoring_to_rounding(string shape)
    {
        Bead[] beads = Beads(shape);

        AssertAgree(BeadModel.Factored(beads), BeadModel.Iterated<UsualDoubles>(beads)!);
    }

    [Theory]
    [InlineData(1.3)]
    [InlineData(0.02)]
    public void So_it_does_for_panels_and_they_are_refined_alike(double thickness)
    {
        List<Vec3[]> box = Meshes.Box(3, 2, thickness).Moved(corner => corner + (corner.X * new Vec3(0, 0.3, 0.2)));
        RigidBody factored = BoundaryElements.Solve(box, 0.02),
            iterated = BoundaryElements.Solve(box, 0.02, mostFactored: 0);

        Assert.Equal(factored.Method + Solution.ByIteration, iterated.Method);
        Assert.Equal(1, iterated.Error!.Value / factored.Error!.Value, 1e-5);
        AssertAgree(factored, iterated);
    }

    [Fact]
    public void Every_width_of_register_gives_the_same_bits()
    {
        RigidBody wide = BeadModel.Iterated<Doubles512>(Beads("cloud"))!,
            usual = BeadModel.Iterated<UsualDoubles>(Beads("cloud"))!;

        Assert.Equal(wide.Resistance, usual.Resistance);
        Assert.Equal(wide.StrainCoupling, usual.StrainCoupling);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    public void A_repeated_bead_is_left_to_the_factorisation(double offset)
    {
        Bead[] beads = Beads("cloud");

        Assert.Null(
            BeadModel.Iterated<UsualDoubles>([.. beads, beads[17] with { Center = beads[17].Center + (offset * Vec3.UnitX) }])
        );
    }

    [Fact]
    public void A_large_block_of_beads_has_no_coupling_at_all()
    {
        Bead[] block = [.. Enumerable.Range(0, 8 * 9 * 10).Select(n => new Bead(0.7 * new Vec3(n % 8, n / 8 % 9, n / 72), 0.45))];
        RigidBody body = BeadModel.Solve([
            .. block.Select(bead => bead with { Center = bead.Center - (0.35 * new Vec3(7, 8, 9)) }),
        ]);

        Assert.EndsWith(Solution.ByIteration, body.Method, StringComparison.Ordinal);
        Assert.Equal(6, body.Resistance.Flattened().Count(entry => entry != 0));
    }

    private static void AssertAgree(RigidBody factored, RigidBody iterated)
    {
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
