using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>A flat triangle or convex quadrilateral of a surface, over which a force is spread evenly.</summary>
internal sealed class Panel
{
    public const int MostNodes = 27;

    private static readonly (double Node, double Weight)[] Gauss2 = [(-Math.Sqrt(1.0 / 3), 1), (Math.Sqrt(1.0 / 3), 1)];
    private static readonly (double Node, double Weight)[] Gauss3 =
    [
        (-Math.Sqrt(0.6), 5.0 / 9),
        (0, 8.0 / 9),
        (Math.Sqrt(0.6), 5.0 / 9),
    ];

    private static readonly (double Node, double Weight)[] Gauss5 =
    [
        (-0.906179845938664, 0.23692688505618908),
        (-0.5384693101056831, 0.47862867049936647),
        (0, 128.0 / 225),
        (0.5384693101056831, 0.47862867049936647),
        (0.906179845938664, 0.23692688505618908),
    ];

    public Panel(params Vec3[] corners)
    {
        Corners = corners;
        Vec3 doubled = (corners[2] - corners[0]).Cross(corners[^1] - corners[1]);
        (Area, Normal) = (doubled.Length / 2, doubled.Normalized());
        if (IsTriangle)
        {
            Vec3 center = (corners[0] + corners[1] + corners[2]) / 3;
            (Coarse, Fine) = (new (Vec3, double)[3], new (Vec3, double)[MostNodes]);
            for (int k = 0; k < 3; k++)
            {
                Coarse[k] = ((corners[k] + center) / 2, 1.0 / 3);
                Array.Copy(Rule([Corner(k), Middle(k), center, Middle(k + 2)], Gauss3), 0, Fine, 9 * k, 9);
            }
        }
        else
        {
            (Coarse, Fine) = (Rule(corners, Gauss2), Rule(corners, Gauss5));
        }

        foreach ((Vec3 point, double weight) in Coarse)
        {
            Center += weight * point;
        }

        foreach (Vec3 corner in corners)
        {
            Radius = Math.Max(Radius, (corner - Center).Length);
        }
    }

    public Vec3[] Corners { get; }

    public bool IsTriangle => Corners.Length == 3;

    public double Area { get; }

    public Vec3 Normal { get; }

    public Vec3 Center { get; }

    public double Radius { get; }

    /// <summary>
    /// A quadrature rule for the mean over the panel, exact for quadratics. Like the next, it has the panel's symmetry.
    /// </summary>
    public (Vec3 Point, double Weight)[] Coarse { get; }

    public (Vec3 Point, double Weight)[] Fine { get; }

    /// <summary>
    /// The ways to halve it. Cut k joins the middles of side k and of the opposite side, or in a triangle the side before.
    /// </summary>
    public int Cuts => IsTriangle ? 3 : 2;

    public Vec3 Corner(int k) => Corners[k % Corners.Length];

    /// <summary>The middle of the side from corner k to the next.</summary>
    public Vec3 Middle(int k) => (Corner(k) + Corner(k + 1)) / 2;

    /// <summary>The panel's extent across a cut.</summary>
    public double Width(int cut) => Area / (Middle(cut + 2) - Middle(cut)).Length;

    /// <summary>Cuts parallel to a side, so that repeated cuts grade a mesh towards an edge with few panels.</summary>
    public Panel[] Split(int cut) =>
        IsTriangle
            ?
            [
                new(Corner(cut), Middle(cut), Middle(cut + 2)),
                new(Middle(cut), Corner(cut + 1), Corner(cut + 2), Middle(cut + 2)),
            ]
            :
            [
                new(Corner(cut), Middle(cut), Middle(cut + 2), Corner(cut + 3)),
                new(Middle(cut), Corner(cut + 1), Corner(cut + 2), Middle(cut + 2)),
            ];

    /// <summary>
    /// Two right triangles for one with an angle above 120°, which no cut parallel to a side would shorten; else itself.
    /// </summary>
    public Panel[] WithoutObtuseAngle()
    {
        for (int k = 0; k < 3 && IsTriangle; k++)
        {
            Vec3 ahead = Corner(k + 1) - Corner(k),
                behind = Corner(k + 2) - Corner(k),
                opposite = behind - ahead;
            if (ahead.Dot(behind) < -0.501 * ahead.Length * behind.Length)
            {
                Vec3 foot = Corner(k + 1) - (ahead.Dot(opposite) / opposite.Dot(opposite) * opposite);
                return [new(Corner(k), Corner(k + 1), foot), new(Corner(k), foot, Corner(k + 2))];
            }
        }

        return [this];
    }

    private (Vec3 Point, double Weight)[] Rule(Vec3[] quad, (double Node, double Weight)[] gauss)
    {
        Vec3 mean = (quad[0] + quad[1] + quad[2] + quad[3]) / 4,
            twist = (quad[0] - quad[1] + (quad[2] - quad[3])) / 4;
        Vec3 along = (quad[1] - quad[0] + (quad[2] - quad[3])) / 4,
            across = (quad[3] - quad[0] + (quad[2] - quad[1])) / 4;
        var rule = new (Vec3, double)[gauss.Length * gauss.Length];
        int n = 0;
        foreach ((double u, double uWeight) in gauss)
        {
            foreach ((double v, double vWeight) in gauss)
            {
                double jacobian = (along + (v * twist)).Cross(across + (u * twist)).Length;
                rule[n++] = (mean + (u * along) + (v * across) + (u * v * twist), uWeight * vWeight * jacobian / Area);
            }
        }

        return rule;
    }
}
