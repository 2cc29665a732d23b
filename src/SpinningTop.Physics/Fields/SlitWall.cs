using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>Two parallel walls, on either side of a point, with the fluid between them.</summary>
public sealed record SlitWall(Vec3 Point, Vec3 Direction, double HalfWidth) : Wall(Point, Direction, HalfWidth)
{
    internal override string Identifier => "SlitWall";

    public override double Gap(Vec3 point) => HalfWidth - Math.Abs(Direction.Dot(point - Point));

    public override void Apply<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches) =>
        Repel(coefficients, poses, wrenches);

    internal override double Pressing(Vec3 force) => Math.Abs(Direction.Dot(force));

    private protected override double CrossingRate(double room, double diffusion, double speed) =>
        RateAcross(room, diffusion, speed);

    /// <param name="room">From the middle to the surface.</param>
    internal static double RateAcross(double room, double diffusion, double speed) => ((diffusion / room) + (speed / 4)) / room;

    private protected override Contact<V> Touch<V>(
        in Vector3Wide<V> offset,
        in Vector3Wide<V> shift,
        in Vector3Wide<V> direction,
        in QuaternionWide<V> orientation,
        in BeadWide<V> bead,
        V free
    )
    {
        Vector3Wide<V> normal = orientation.ToBody(direction);
        V height = direction.Dot(offset),
            rise = direction.Dot(shift) + normal.Dot(bead.Center);
        V below = free + height + (rise - bead.Radius),
            above = free - height - (rise + bead.Radius);
        return new(V.IfLess(below, above, below, above), V.IfLess(below, above, V.All(1), V.All(-1)), normal, bead.Center);
    }
}
