using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.Tests.Shapes;

internal static class BodyAssert
{
    public static void Relative(double expected, double actual, double tolerance) =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance * Math.Abs(expected),
            $"{actual} is not within {tolerance} of {expected}"
        );

    /// <summary>Every entry of H against √(HᵢᵢHⱼⱼ), and of G against √(Hᵢᵢ) times the root of the largest entry of Ω.</summary>
    public static void Alike(RigidBody expected, RigidBody actual, double tolerance)
    {
        double[,] h = expected.Resistance;
        double turning = Math.Max(h[3, 3], Math.Max(h[4, 4], h[5, 5]));
        for (int i = 0; i < 6; i++)
        {
            for (int j = 0; j < 6; j++)
            {
                Assert.Equal(h[i, j], actual.Resistance[i, j], tolerance * Math.Sqrt(h[i, i] * h[j, j]));
            }

            for (int j = 0; j < 5; j++)
            {
                Assert.Equal(
                    expected.StrainCoupling![i, j],
                    actual.StrainCoupling![i, j],
                    tolerance * Math.Sqrt(h[i, i] * turning)
                );
            }
        }
    }

    /// <summary>By what fraction each diagonal entry of H lies below the expected one.</summary>
    public static double[] Shortfalls(RigidBody expected, RigidBody actual) =>
        [.. Enumerable.Range(0, 6).Select(i => 1 - (actual.Resistance[i, i] / expected.Resistance[i, i]))];

    /// <summary>The twist of a free body, per unit of one component of strain.</summary>
    public static double[] FreeTwist(RigidBody body, int component) =>
        Particle.Invert(body.Resistance).Times([.. Enumerable.Range(0, 6).Select(i => body.StrainCoupling![i, component])]);
}
