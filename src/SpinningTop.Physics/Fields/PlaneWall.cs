using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>A flat wall through a point. Its unit normal points into the fluid.</summary>
public sealed record PlaneWall(Vec3 Point, Vec3 Direction) : Wall(Point, Direction, 0)
{
    internal override string Identifier => "PlaneWall";

    public override double Gap(Vec3 point) => Direction.Dot(point - Point);

    public override void Apply<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches) =>
        Repel(coefficients, poses, wrenches);

    internal override double Pressing(Vec3 force) => Math.Max(0, -Direction.Dot(force));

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
        return new(
            direction.Dot(offset) + free + (direction.Dot(shift) + normal.Dot(bead.Center) - bead.Radius),
            V.All(1),
            normal,
            bead.Center
        );
    }
}
