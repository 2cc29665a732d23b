using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.NoSlip;

/// <summary>The parts of a body that each bear one unknown load.</summary>
/// <param name="Freedoms">3 for a force, or 6 with a torque.</param>
/// <param name="Points">For each part, the beads that share its load as far as the wall is concerned, with their shares.</param>
/// <param name="Mobility">Without a wall: for each unknown, its row up to the end of its part.</param>
internal sealed record Elements(int Freedoms, (Bead Bead, double Share)[][] Points, double[][] Mobility)
{
    public static Elements Of(Bead[] beads) =>
        new(
            6,
            Array.ConvertAll(beads, bead => new[] { (bead, 1.0) }),
            [
                .. Enumerable
                    .Range(0, 6 * beads.Length)
                    .Select(row =>
                        Enumerable
                            .Range(0, 6 * ((row / 6) + 1))
                            .Select(column => BeadModel.Mobility(beads[row / 6], row % 6, beads[column / 6], column % 6))
                            .ToArray()
                    ),
            ]
        );

    public Vec3 Center(int part) =>
        Points[part].Aggregate(default(Vec3), (sum, point) => sum + (point.Share * point.Bead.Center));
}
