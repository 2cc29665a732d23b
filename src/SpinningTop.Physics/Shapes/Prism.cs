using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>The built-in shapes that are an outline in the xy plane, extended equally far up and down along z.</summary>
/// <param name="Tolerance">The estimated relative error to which they are solved.</param>
public sealed record Prism(double Tolerance = BoundaryElements.UsualTolerance)
{
    /// <summary>Centred on the origin.</summary>
    public RigidBody Cuboid(double x, double y, double z) => Solve([Rectangle(-x / 2, -y / 2, x / 2, y / 2)], z);

    /// <summary>Centred on the origin, with its axis along z.</summary>
    public RigidBody Cylinder(double radius, double length)
    {
        // A polygon of the circle's area resists like the circle to within about 1/Sides³.
        const int Sides = 24;
        double reach = radius * Math.Sqrt(Math.Tau / Sides / PortableMath.SinCos(Math.Tau / Sides).Sin);
        Vec3[] rim =
        [
            .. Enumerable
                .Range(0, Sides)
                .Select(k => PortableMath.SinCos(Math.Tau * k / Sides))
                .Select(k => reach * new Vec3(k.Cos, k.Sin, 0)),
        ];
        return Solve([.. rim.Select((point, k) => new[] { default, point, rim[(k + 1) % Sides] })], length);
    }

    /// <summary>
    /// The outer corner is at the origin. The arms run along x and y; their lengths exceed the width and include it.
    /// </summary>
    public RigidBody L(double alongX, double alongY, double width, double thickness) =>
        Solve([Rectangle(0, 0, width, width), Rectangle(width, 0, alongX, width), Rectangle(0, width, width, alongY)], thickness);

    /// <summary>
    /// Two equal arms with square ends, whose centre lines meet at the origin and open towards +x with an angle between them.
    /// Their length, along those lines, exceeds <see cref="ShortestBoomerangArm"/>.
    /// </summary>
    public RigidBody Boomerang(double armLength, double angle, double width, double thickness)
    {
        (double sin, double cos) = PortableMath.SinCos(angle / 2);
        Vec3 tip = armLength * new Vec3(cos, sin, 0),
            outwards = width / 2 * new Vec3(-sin, cos, 0),
            crotch = new(width / 2 / sin, 0, 0);
        Vec3[] arm = [-crotch, crotch, tip - outwards, tip + outwards];
        return Solve([arm, [.. arm.Select(corner => corner with { Y = 0 - corner.Y }).Reverse()]], thickness);
    }

    /// <summary>The length at which the inner side of an arm vanishes.</summary>
    public static double ShortestBoomerangArm(double angle, double width)
    {
        (double sin, double cos) = PortableMath.SinCos(angle / 2);
        return width / 2 * cos / sin;
    }

    private static Vec3[] Rectangle(double left, double bottom, double right, double top) =>
        [new(left, bottom, 0), new(right, bottom, 0), new(right, top, 0), new(left, top, 0)];

    /// <param name="tiles">Convex, anticlockwise, and meeting in whole sides.</param>
    /// <param name="height">The extent along z.</param>
    private RigidBody Solve(Vec3[][] tiles, double height)
    {
        Vec3 up = new(0, 0, height / 2),
            moment = default;
        (Vec3 From, Vec3 To)[] sides =
        [
            .. tiles.SelectMany(tile => tile.Select((corner, k) => (corner, tile[(k + 1) % tile.Length]))),
        ];
        List<Vec3[]> faces =
        [
            .. tiles.SelectMany(tile => new[] { up, -up }.Select(lift => tile.Select(corner => corner + lift).ToArray())),
        ];
        double area = 0;
        foreach ((Vec3 from, Vec3 to) in sides.Where(side => !sides.Contains((side.To, side.From))))
        {
            faces.Add([from - up, to - up, to + up, from + up]);
            (area, moment) = (area + from.Cross(to).Z, moment + (from.Cross(to).Z / 3 * (from + to)));
        }

        RigidBody body = BoundaryElements.Solve(faces, Tolerance) with { CenterOfMass = moment / area };
        return PointGroup.Average(body, [.. faces.SelectMany(face => face)]);
    }
}
