using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>The nodes of a table: the wall's normal by latitude and longitude, and layers of equal gap.</summary>
/// <param name="Bands">From pole to pole. It is even.</param>
/// <param name="Sectors">Round the z axis, a multiple of 4.</param>
/// <param name="Stretch">
/// Multiplies the normal's z first, which gathers the nodes where a long or flat body lies on the wall.
/// </param>
/// <param name="Scale">The layers are evenly spaced in √(scale/(scale + gap)), from infinity to contact.</param>
internal sealed record Chart(int Bands, int Sectors, double Stretch, double Scale)
{
    public const int Layers = 12;

    /// <summary>A table is made coarser until it takes no more multiplications, solutions and nodes than this.</summary>
    private const double MostWork = 2e12,
        MostSolutions = 1e5,
        MostNodes = 3e5;

    /// <summary>atan(t)/t against 2t² − 1.</summary>
    private static readonly Polynomial Arc = new(
        Array.ConvertAll(Polynomial.Points(9), x =>
            Math.Sqrt((x + 1) / 2) is var t ? Elementary<Real>.Atan2(new(t), new(1)).Value / t : 0
        )
    );

    public int Directions => (Bands + 1) * Sectors;

    /// <summary>
    /// The mobility changes with a turn that moves the rim by about a grain. The factors keep the error near 1% at contact.
    /// </summary>
    public static Chart For(SolvedShape shape)
    {
        Form form = shape.Form;
        double length = form.Marks.Max(mark => Math.Abs(mark.Center.Z) + mark.Radius),
            width = form.Marks.Max(mark => (mark.Center with { Z = 0 }).Length + mark.Radius),
            stretch = Math.Sqrt(length / width);
        double bands = 16 + ((form.IsRound ? 40 : 26) * Math.Max(length / stretch, width * stretch) / shape.Grain),
            sectors = form.IsRound ? 72 : 32 + (18 * width / shape.Grain);
        double nodes = bands * sectors * Layers,
            solutions = nodes / (form.IsRound ? sectors : form.Flips.Length);
        double excess = Math.Max(
            1,
            Math.Max(nodes / MostNodes, Math.Max(solutions / MostSolutions, solutions * shape.Work / MostWork))
        );
        (bands, sectors) = form.IsRound ? (bands / excess, sectors) : (bands / Math.Sqrt(excess), sectors / Math.Sqrt(excess));
        return new(
            2 * (int)Math.Ceiling(bands / 2),
            4 * (int)Math.Ceiling(sectors / 4),
            stretch,
            0.55 * shape.Grain / Math.Sqrt(Math.Sqrt(shape.Grain))
        );
    }

    public Vec3 Normal(int direction) => Normal(direction / Sectors, direction % Sectors);

    /// <summary>The normal at a place among the nodes.</summary>
    public Vec3 Normal(double band, double sector)
    {
        ((double ring, double z), (double y, double x)) = (
            PortableMath.SinCos(Math.PI * band / Bands),
            PortableMath.SinCos(Math.Tau * sector / Sectors)
        );
        return new Vec3(ring * x, ring * y, z / Stretch).Normalized();
    }

    /// <summary>The inverse of that.</summary>
    public (V Band, V Sector) Place<V>(in Vector3Wide<V> normal)
        where V : unmanaged, IWide<V>
    {
        // Twice the arc tangent of half-angles, which lie within ±1.
        static V Angle(V t) => (t + t) * Arc.At(V.AddProduct(V.All(-1), t + t, t));
        V z = V.All(Stretch) * normal.Z,
            square = V.AddProduct(V.AddProduct(V.All(1e-30), normal.X, normal.X), normal.Y, normal.Y),
            ring = V.Sqrt(square);
        V latitude = Angle(z / (ring + V.Sqrt(V.AddProduct(square, z, z)))),
            east = V.All(Sectors / Math.Tau) * Angle(normal.Y / (ring + V.IfLess(normal.X, default, -normal.X, normal.X)));
        return (
            V.AddProduct(V.All(Bands / 2), latitude, V.All(-Bands / Math.PI)),
            V.IfLess(normal.X, default, V.All(Sectors / 2) - east, V.IfLess(east, default, east + V.All(Sectors), east))
        );
    }

    /// <summary>How the place changes with the normal, to first order.</summary>
    public (V Band, V Sector) Move<V>(in Vector3Wide<V> normal, in Vector3Wide<V> change)
        where V : unmanaged, IWide<V>
    {
        // At a pole itself, rounding would otherwise decide on a huge change of sector.
        V square = V.AddProduct(V.AddProduct(V.All(1e-8), normal.X, normal.X), normal.Y, normal.Y),
            z = V.All(Stretch) * normal.Z;
        V south = (normal.Z * V.AddProduct(normal.X * change.X, normal.Y, change.Y)) - (square * change.Z);
        return (
            V.All(Stretch * Bands / Math.PI) / (V.Sqrt(square) * V.AddProduct(square, z, z)) * south,
            V.All(Sectors / Math.Tau) / square * normal.Cross(change).Z
        );
    }

    /// <summary>The gap of a layer, counted from the lowest that the table has.</summary>
    public double Gap(double layer) => Scale * ((Layers * Layers / (layer * layer)) - 1);

    /// <summary>The index of a direction, for a sector of up to one turn backwards.</summary>
    public int Direction(int band, int sector) => (band * Sectors) + ((sector + Sectors) % Sectors);
}
