using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>A circular tube with the fluid inside. Along z it is a circular cavity for a planar particle.</summary>
public sealed record TubeWall(Vec3 Point, Vec3 Direction, double HalfWidth) : Wall(Point, Direction, HalfWidth)
{
    internal override string Identifier => "TubeWall";

    public override double Gap(Vec3 point) => HalfWidth - Direction.Cross(point - Point).Length;

    public override void Apply<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches) =>
        Repel(coefficients, poses, wrenches);

    internal override double Pressing(Vec3 force) => Direction.Cross(force).Length;

    private protected override double CrossingRate(double room, double diffusion, double speed) =>
        RateAcross(room, diffusion, speed);

    /// <param name="room">From the middle to the surface.</param>
    internal static double RateAcross(double room, double diffusion, double speed) => ((4 * diffusion / room) + speed) / room;

    private protected override Contact<V> Touch<V>(
        in Vector3Wide<V> offset,
        in Vector3Wide<V> shift,
        in Vector3Wide<V> direction,
        in QuaternionWide<V> orientation,
        in BeadWide<V> bead,
        V free
    )
    {
        (Vector3Wide<V> center, free) = (bead.Center, free - bead.Radius);
        Vector3Wide<V> across = offset.Plus(-direction.Dot(offset), direction),
            axis = orientation.ToBody(direction);
        Vector3Wide<V> aside =
                center.Plus(-axis.Dot(center), axis) + orientation.ToBody(shift.Plus(-direction.Dot(shift), direction)),
            outward = orientation.ToBody(across);

        // The large part of the square never enters the body frame, so it keeps its precision.
        V own = across.Dot(across),
            added = (outward + outward + aside).Dot(aside),
            square = own + added;
        V distance = V.Sqrt(V.IfLess(square, default, default, square));
        V clearance = V.IfLess(default, free, (V.AddProduct(-own, free, free) - added) / (free + distance), free - distance);
        return new(clearance, V.IfLess(default, distance, V.All(-1) / distance, default), outward + aside, center);
    }
}
