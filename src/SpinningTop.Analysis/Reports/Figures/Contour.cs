using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Reports.Figures;

/// <summary>A function on a rectangle in space, and the borders of where it is below a level, by marching squares.</summary>
internal sealed class Contour
{
    private readonly Func<Vec3, double> function;
    private readonly Vec3 corner,
        across,
        up;
    private readonly int cells;
    private readonly double[,] values;

    /// <param name="across">With <paramref name="up"/>, the edges from the corner.</param>
    /// <param name="cells">Along each edge.</param>
    public Contour(Func<Vec3, double> function, Vec3 corner, Vec3 across, Vec3 up, int cells)
    {
        (this.function, this.corner, this.across, this.up, this.cells) = (function, corner, across, up, cells);
        values = SmallMatrix.Create(cells + 1, cells + 1, (i, j) => function(Place(new(i, j, 0))));
    }

    /// <summary>Whether cells have the sign of their corners inside too. A finer pattern would be drawn wrongly.</summary>
    public bool IsResolved()
    {
        const int Probes = 400;
        bool Surprises(int n)
        {
            // Irrational strides fall in step with no lattice.
            var at = new Vec3(cells * (n * 0.7548776662 % 1), cells * (n * 0.5698402910 % 1), 0);
            bool isBelow = function(Place(at)) < 0;
            return Corners((int)at.X, (int)at.Y).All(node => IsBelow(node, 0) != isBelow);
        }

        return Enumerable.Range(1, Probes).Count(Surprises) <= Probes / 100;
    }

    /// <param name="isClosed">Whether loops go on along the border of the rectangle. Otherwise they have NaN there.</param>
    public IEnumerable<IEnumerable<Vec3>> Loops(double level, bool isClosed)
    {
        // A crossing is an edge of the grid, from a node below the level to one that is not. Nodes outside never are.
        Dictionary<(Node Below, Node Above), (Node Below, Node Above)> next = [];
        for (int n = 0; n < (cells + 2) * (cells + 2); n++)
        {
            (int i, int j) = ((n / (cells + 2)) - 1, (n % (cells + 2)) - 1);
            bool first = IsBelow(new(i, j), level);
            if (
                first == IsBelow(new(i + 1, j), level)
                && first == IsBelow(new(i, j + 1), level)
                && first == IsBelow(new(i + 1, j + 1), level)
            )
            {
                continue;
            }

            Node[] ring = Corners(i, j);
            bool Below(int k) => IsBelow(ring[k % 4], level);
            for (int k = 0; k < 4; k++)
            {
                if (Below(k) && !Below(k + 1))
                {
                    int back =
                        Below(k + 2) ? k + 2
                        : Below(k + 3) ? k + 3
                        : k + 4;
                    next[(ring[k], ring[(k + 1) % 4])] = (ring[back % 4], ring[(back - 1) % 4]);
                }
            }
        }

        foreach ((Node, Node) start in next.Keys.ToArray().Where(next.ContainsKey))
        {
            List<Vec3> loop = [];
            for ((Node Below, Node Above) edge = start; next.Remove(edge, out (Node, Node) following); edge = following)
            {
                Extend(loop, Crossing(edge.Below, edge.Above, level, isClosed));
            }

            yield return loop.Append(loop[0]).Select(Place);
        }
    }

    private static Node[] Corners(int i, int j) => [new(i, j), new(i + 1, j), new(i + 1, j + 1), new(i, j + 1)];

    /// <summary>A straight stretch keeps only its ends, and a gap one NaN.</summary>
    private static void Extend(List<Vec3> loop, Vec3 point)
    {
        bool isStraight =
            loop is [.., var before, var last] && (last - before).Cross(point - before).Length < 0.02 * (point - before).Length;
        if (isStraight || (loop is [.., { X: double.NaN }] && double.IsNaN(point.X)))
        {
            loop.RemoveAt(loop.Count - 1);
        }

        loop.Add(point);
    }

    private bool Has(Node node) => node.I >= 0 && node.J >= 0 && node.I <= cells && node.J <= cells;

    private bool IsBelow(Node node, double level) => Has(node) && values[node.I, node.J] < level;

    private Vec3 Crossing(Node below, Node above, double level, bool isClosed)
    {
        double low = values[below.I, below.J],
            share = !Has(above)
                ? (isClosed ? 0 : double.NaN)
                : double.MaxNumber(0, (level - low) / (values[above.I, above.J] - low));
        return new(below.I + (share * (above.I - below.I)), below.J + (share * (above.J - below.J)), 0);
    }

    private Vec3 Place(Vec3 inCells) => corner + (inCells.X / cells * across) + (inCells.Y / cells * up);

    private readonly record struct Node(int I, int J);
}
