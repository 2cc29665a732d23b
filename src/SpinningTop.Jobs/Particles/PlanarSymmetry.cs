using SpinningTop.Physics;

namespace SpinningTop.Jobs.Particles;

/// <summary>
/// The classes of planar particles in Table I of Wittkowski and Löwen, told by which coefficients vanish in the body's
/// axes.
/// </summary>
internal static class PlanarSymmetry
{
    /// <summary>Leaves room for the rounding of an inversion. A solved shape is judged to its own error instead.</summary>
    private const double Rounding = 1e-9;

    public static string Of(Particle particle)
    {
        double[,] d = particle.InverseResistance;
        double tolerance = Math.Max(Rounding, particle.Body?.Error ?? 0);
        bool Vanishes(int i, int j) => Math.Abs(d[i, j]) <= tolerance * Math.Sqrt(d[i, i]) * Math.Sqrt(d[j, j]);
        return (Mixed: !Vanishes(0, 1), Parallel: !Vanishes(0, 5), Perpendicular: !Vanishes(1, 5)) switch
        {
            (false, false, false) when Math.Abs(d[0, 0] - d[1, 1]) <= tolerance * d[0, 0] =>
                "isotropic, with rotational symmetry",
            (false, false, false) => "uniaxial, with both inflection symmetries x1 -> -x1 and x2 -> -x2",
            (false, true, false) => "uniaxial, with the inflection symmetry x1 -> -x1",
            (false, false, true) => "uniaxial, with the inflection symmetry x2 -> -x2",
            _ => "uniaxial, with no symmetry about the body's axes",
        };
    }
}
