using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>The geometry of a <see cref="Prism"/>, which describes each shape.</summary>
/// <param name="Tiles">In the xy plane: convex, anticlockwise, and meeting in whole sides.</param>
/// <param name="Height">The extent along z.</param>
internal sealed record Slab(Vec3[][] Tiles, double Height)
{
    /// <summary>The edges that no two tiles share.</summary>
    public IEnumerable<(Vec3 From, Vec3 To)> Rim
    {
        get
        {
            (Vec3 From, Vec3 To)[] edges =
            [
                .. Tiles.SelectMany(tile => tile.Select((corner, k) => (corner, tile[(k + 1) % tile.Length]))),
            ];
            return edges.Where(edge => !edges.Contains((edge.To, edge.From)));
        }
    }

    public IEnumerable<Vec3[]> Sides => Rim.Select(Vec3[] (edge) => [edge.From - Up, edge.To - Up, edge.To + Up, edge.From + Up]);

    private Vec3 Up => new(0, 0, Height / 2);

    public static Slab Cuboid(double x, double y, double z) => new([Rectangle(-x / 2, -y / 2, x / 2, y / 2)], z);

    public static Slab Cylinder(double radius, double length)
    {
        // A polygon of the circle's area resists like the circle to within about 1/Corners³.
        const int Corners = 24;
        double reach = radius * Math.Sqrt(Math.Tau / Corners / PortableMath.SinCos(Math.Tau / Corners).Sin);
        Vec3[] rim =
        [
            .. Enumerable
                .Range(0, Corners)
                .Select(k => PortableMath.SinCos(Math.Tau * k / Corners))
                .Select(k => reach * new Vec3(k.Cos, k.Sin, 0)),
        ];
        return new([.. rim.Select((point, k) => new[] { default, point, rim[(k + 1) % Corners] })], length);
    }

    public static Slab L(double alongX, double alongY, double width, double thickness) =>
        new([Rectangle(0, 0, width, width), Rectangle(width, 0, alongX, width), Rectangle(0, width, width, alongY)], thickness);

    public static Slab Boomerang(double armLength, double angle, double width, double thickness)
    {
        (double sin, double cos) = PortableMath.SinCos(angle / 2);
        Vec3 tip = armLength * new Vec3(cos, sin, 0),
            outwards = width / 2 * new Vec3(-sin, cos, 0),
            crotch = new(width / 2 / sin, 0, 0);
        Vec3[] arm = [-crotch, crotch, tip - outwards, tip + outwards];
        return new([arm, [.. arm.Select(corner => corner with { Y = 0 - corner.Y }).Reverse()]], thickness);
    }

    /// <param name="side">1 for the top, −1 for the bottom.</param>
    public Vec3[] Lifted(Vec3[] tile, int side) => [.. tile.Select(corner => corner + (side * Up))];

    /// <inheritdoc cref="RigidBody.Faces"/>
    public IEnumerable<Vec3[]> Faces()
    {
        foreach (Vec3[] tile in Tiles)
        {
            yield return Lifted(tile, 1);
            yield return [.. Enumerable.Reverse(Lifted(tile, -1))];
        }

        foreach (Vec3[] side in Sides)
        {
            yield return side;
        }
    }

    private static Vec3[] Rectangle(double left, double bottom, double right, double top) =>
        [new(left, bottom, 0), new(right, bottom, 0), new(right, top, 0), new(left, top, 0)];
}
