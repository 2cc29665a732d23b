using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>The built-in shapes that are an outline in the xy plane, extended equally far up and down along z.</summary>
/// <param name="Tolerance">The estimated relative error to which they are solved.</param>
public sealed record Prism(double Tolerance = BoundaryElements.UsualTolerance)
{
    /// <summary>Centred on the origin.</summary>
    public RigidBody Cuboid(double x, double y, double z) => Solve(Slab.Cuboid(x, y, z));

    /// <summary>Centred on the origin, with its axis along z.</summary>
    public RigidBody Cylinder(double radius, double length) => Solve(Slab.Cylinder(radius, length));

    /// <summary>
    /// The outer corner is at the origin. The arms run along x and y; their lengths exceed the width and include it.
    /// </summary>
    public RigidBody L(double alongX, double alongY, double width, double thickness) =>
        Solve(Slab.L(alongX, alongY, width, thickness));

    /// <summary>
    /// Two equal arms with square ends, whose centre lines meet at the origin and open towards +x with an angle between them.
    /// Their length, along those lines, exceeds <see cref="ShortestBoomerangArm"/>.
    /// </summary>
    public RigidBody Boomerang(double armLength, double angle, double width, double thickness) =>
        Solve(Slab.Boomerang(armLength, angle, width, thickness));

    /// <summary>The length at which the inner side of an arm vanishes.</summary>
    public static double ShortestBoomerangArm(double angle, double width)
    {
        (double sin, double cos) = PortableMath.SinCos(angle / 2);
        return width / 2 * cos / sin;
    }

    internal RigidBody Solve(Slab slab)
    {
        List<Vec3[]> faces =
        [
            .. slab.Tiles.SelectMany(tile => new[] { slab.Lifted(tile, 1), slab.Lifted(tile, -1) }),
            .. slab.Sides,
        ];
        (double area, Vec3 moment) = (0, default);
        foreach ((Vec3 from, Vec3 to) in slab.Rim)
        {
            (area, moment) = (area + from.Cross(to).Z, moment + (from.Cross(to).Z / 3 * (from + to)));
        }

        RigidBody body = BoundaryElements.Solve(faces, Tolerance) with { CenterOfMass = moment / area };
        return PointGroup.Average(body, [.. faces.SelectMany(face => face)]);
    }
}
