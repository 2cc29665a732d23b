using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// Pure straining flows, by the five components (Exx, Eyy, Exy, Exz, Eyz) of <see cref="Particle.StrainCoupling"/>.
/// </summary>
public static class Strain
{
    /// <summary>Where each of the five components stands in E.</summary>
    internal static readonly (int Row, int Column)[] Entries = [(0, 0), (1, 1), (0, 1), (0, 2), (1, 2)];

    /// <summary>
    /// The coupling of a body of revolution, which turns with Jeffery's ω = B e × E e while its origin moves with the fluid.
    /// </summary>
    /// <param name="resistance">H, 6×6.</param>
    /// <param name="bretherton">B: (p² − 1)/(p² + 1) for a spheroid of aspect ratio p.</param>
    /// <param name="axis">The unit vector e.</param>
    public static double[,] OfRevolution(double[,] resistance, double bretherton, Vec3 axis) =>
        resistance.Times(SmallMatrix.Create(6, 5, (i, j) => i < 3 ? 0 : bretherton * axis.Cross(Flow(j, axis))[i - 3]));

    /// <summary>E x where one component is 1 and the other four are 0.</summary>
    internal static Vec3 Flow(int component, Vec3 x) =>
        component switch
        {
            0 => new(x.X, 0, -x.Z),
            1 => new(0, x.Y, -x.Z),
            2 => new(x.Y, x.X, 0),
            3 => new(x.Z, 0, x.X),
            _ => new(0, x.Z, x.Y),
        };
}
