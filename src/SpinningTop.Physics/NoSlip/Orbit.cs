using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.NoSlip;

/// <summary>The directions of a chart that a body's symmetry makes alike. A pole counts by its first sector.</summary>
/// <param name="Direction">The one that is solved.</param>
/// <param name="Images">For each of them, the rows of the symmetries that take that one to it.</param>
internal sealed record Orbit(int Direction, ILookup<int, Vec3[]> Images)
{
    public static Orbit[] All(Form form, Chart chart)
    {
        (Vec3[] Flip, int Turn, Vec3[] Rows)[] group =
        [
            .. from flip in form.Flips
            from turn in Enumerable.Range(0, form.IsRound ? chart.Sectors : 1)
            let rows = Form.TurnAboutZ((double)turn / chart.Sectors)
            select (flip, turn, Array.ConvertAll(rows, row => PointGroup.Turned(flip, row))),
        ];
        List<Orbit> found = [];
        var isCovered = new bool[chart.Directions];
        for (int direction = 0; direction < chart.Directions; direction++)
        {
            (int band, int sector) = Math.DivRem(direction, chart.Sectors);
            int Image(Vec3[] flip, int turn) =>
                chart.Direction(
                    flip[2].Z > 0 ? band : chart.Bands - band,
                    ((int)flip[1].Y * (flip[0].X > 0 ? sector : (chart.Sectors / 2) - sector)) + turn
                );

            // All sectors of a pole are one normal.
            int sameNormal = band % chart.Bands == 0 ? chart.Sectors : 1;
            if (!isCovered[direction] && sector % sameNormal == 0)
            {
                ILookup<int, Vec3[]> images = group.ToLookup(
                    each => Image(each.Flip, each.Turn) / sameNormal * sameNormal,
                    each => each.Rows
                );
                found.Add(new(direction, images));
                images.ToList().ForEach(image => isCovered[image.Key] = true);
            }
        }

        return [.. found];
    }
}
