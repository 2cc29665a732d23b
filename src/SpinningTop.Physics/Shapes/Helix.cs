using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>A wire wound about the z axis, as a chain of overlapping beads. Its middle lies on the x axis.</summary>
/// <param name="Radius">Of the centre line.</param>
/// <param name="Pitch">The rise of one turn; negative for a left-handed helix.</param>
/// <param name="Turns">From the centre of the first bead to that of the last.</param>
/// <param name="WireRadius">Of the round wire that the beads stand for.</param>
public sealed record Helix(double Radius, double Pitch, double Turns, double WireRadius)
{
    /// <summary>
    /// A dense chain of beads drags like a tube whose radius is the geometric mean distance, across the chain, of two points on a
    /// bead: 4 exp(−3/2) of its radius. So the beads are larger than the wire by the inverse of that.
    /// </summary>
    private const double Swelling = 1.1204222675845161;

    /// <exception cref="BadInputException">The wire is so long and thin that it takes too many beads.</exception>
    public Bead[] Beads()
    {
        // At most a radius apart, and close enough to follow a coil that is tighter than the wire is thick.
        const int LeastPerTurn = 8;
        double length = Turns * new Vec3(Math.Tau * Radius, Pitch, 0).Length;
        double gaps = Math.Ceiling(Math.Max(length / WireRadius, LeastPerTurn * Turns));
        BeadModel.CheckCount((long)Math.Min(gaps + 1, 1e15));
        return
        [
            .. Enumerable
                .Range(0, (int)gaps + 1)
                .Select(k =>
                {
                    double turn = Turns * (k - (gaps / 2)) / gaps;
                    (double sin, double cos) = PortableMath.SinCos(Math.Tau * turn);
                    return new Bead(new Vec3(Radius * cos, Radius * sin, Pitch * turn), Swelling * WireRadius);
                }),
        ];
    }
}
