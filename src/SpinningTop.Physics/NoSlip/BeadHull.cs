using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// The hull of beads, or of a polyhedron's corners. Normals are sorted into the cells of a cube's faces, and each cell lists the
/// beads that can be lowest within it. So finding the lowest takes about as long for any number of beads.
/// </summary>
internal sealed class BeadHull : Hull
{
    private const int Cells = BeadSearch.Cells,
        MostTried = 32;

    private readonly Bead[] outer;
    private readonly BeadSearch search;

    public BeadHull(Bead[] beads)
    {
        var cells = new Bead[6 * Cells * Cells][];
        for (int face = 0; face < 6; face++)
        {
            Divide(cells, beads, face, 0, 0, Cells);
        }

        Bead[] listed = [.. cells.Distinct().SelectMany(cell => cell).Distinct()];
        outer =
            listed.Length > 4 * MostTried
                ? listed
                : Array.FindAll(listed, bead => !listed.Any(one => listed.Any(other => LiesBetween(bead, one, other))));
        search = new(cells);
    }

    public override IReadOnlyList<Bead>? Few => outer.Length <= MostTried ? outer : null;

    public override double Reach(Vec3 point) => outer.Max(bead => (bead.Center - point).Length + bead.Radius);

    public override BeadWide<V> Lowest<V>(in Vector3Wide<V> normal)
    {
        V[] bead = V.Read(search, normal.X, normal.Y, normal.Z);
        return new(Vector3Wide<V>.At(bead, 0), bead[3]);
    }

    public override Bead Lowest(Vec3 normal) => search.Lowest(normal);

    private static Bead Lowest(Bead[] beads, Vec3 normal)
    {
        (int lowest, double depth) = (0, double.NegativeInfinity);
        for (int n = 0; n < beads.Length; n++)
        {
            double own = beads[n].Radius - normal.Dot(beads[n].Center);
            (lowest, depth) = own > depth ? (n, own) : (lowest, depth);
        }

        return beads[lowest];
    }

    /// <summary>Whether a bead is one of a straight chain, and so never lower than both ends.</summary>
    private static bool LiesBetween(Bead bead, Bead one, Bead other)
    {
        Vec3 chain = other.Center - one.Center;
        double share = (bead.Center - one.Center).Dot(chain) / chain.Dot(chain);
        return share is > 1e-6 and < 1 - 1e-6
            && (bead.Center - one.Center - (share * chain)).Length + bead.Radius
                <= one.Radius + (share * (other.Radius - one.Radius)) + 1e-12;
    }

    /// <summary>Drops each bead that is nowhere in a square lower than one which is lowest at a corner.</summary>
    private static void Divide(Bead[][] cells, Bead[] beads, int face, int row, int column, int width)
    {
        if (beads.Length > 1)
        {
            Vec3 Direction(double i, double j) =>
                ((face % 2 == 0 ? 1 : -1) * Vec3.Unit(face / 2))
                + (((2 * i / Cells) - 1) * Vec3.Unit(((face / 2) + 1) % 3))
                + (((2 * j / Cells) - 1) * Vec3.Unit(((face / 2) + 2) % 3));
            Vec3[] corners = [.. Enumerable.Range(0, 4).Select(k => Direction(row + (k / 2 * width), column + (k % 2 * width)))];
            Vec3 middle = Direction(row + (width / 2.0), column + (width / 2.0)).Normalized();
            Bead[] all = beads,
                rivals = [.. corners.Select(corner => Lowest(all, corner.Normalized())).Distinct()];

            // The length of a direction lies between its part along the middle and the blend of the corners' lengths.
            bool Hides(Bead rival, Bead bead) =>
                Array.TrueForAll(corners, corner =>
                    (rival.Radius - bead.Radius) * (rival.Radius > bead.Radius ? corner.Dot(middle) : corner.Length)
                    >= corner.Dot(rival.Center - bead.Center)
                );
            bool IsHidden(Bead bead) =>
                Array.Exists(rivals, rival =>
                    Hides(rival, bead) || Array.Exists(rivals, other => LiesBetween(bead, rival, other))
                );
            beads = Array.FindAll(all, bead => rivals.Contains(bead) || !IsHidden(bead));
        }

        if (beads.Length == 1 || width == 1)
        {
            for (int i = row; i < row + width; i++)
            {
                Array.Fill(cells, beads, (((face * Cells) + i) * Cells) + column, width);
            }

            return;
        }

        for (int k = 0, half = width / 2; k < 4; k++)
        {
            Divide(cells, beads, face, row + (k / 2 * half), column + (k % 2 * half), half);
        }
    }
}
