using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>Makes one vertex of those that differ by round-off.</summary>
internal static class Welding
{
    /// <summary>Each vertex gives way to an earlier one within the tolerance.</summary>
    public static TriangleMesh Weld(TriangleMesh mesh, double tolerance)
    {
        // In cells much wider than the tolerance, most vertices need look into their own cell only.
        double width = 16 * tolerance;
        Vec3 origin = mesh.Bounds().Low - (width / 2 * new Vec3(1, 1, 1));
        (long X, long Y, long Z) Cell(Vec3 point) =>
            ((long)((point.X - origin.X) / width), (long)((point.Y - origin.Y) / width), (long)((point.Z - origin.Z) / width));

        Dictionary<(long, long, long), int> lastInCell = [];
        List<int> previous = [];
        return mesh.Renumbered(
            (vertex, distinct) =>
            {
                Box reach = Box.Around(vertex).Grown(tolerance);
                (long X, long Y, long Z) low = Cell(reach.Low),
                    high = Cell(reach.High);
                int corners = low == high ? 1 : 8;
                for (int k = 0; k < corners; k++)
                {
                    (long, long, long) cell = (k % 2 == 0 ? low.X : high.X, k % 4 < 2 ? low.Y : high.Y, k < 4 ? low.Z : high.Z);
                    for (int other = lastInCell.GetValueOrDefault(cell, -1); other >= 0; other = previous[other])
                    {
                        if ((distinct[other] - vertex).Length <= tolerance)
                        {
                            return other;
                        }
                    }
                }

                previous.Add(lastInCell.GetValueOrDefault(Cell(vertex), -1));
                distinct.Add(vertex);
                return lastInCell[Cell(vertex)] = distinct.Count - 1;
            }
        );
    }
}
