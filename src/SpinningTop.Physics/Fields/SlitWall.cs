using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>Two parallel walls, on either side of a point, with the fluid between them.</summary>
public sealed record SlitWall(Vec3 Point, Vec3 Direction, double HalfWidth) : Wall(Point, Direction, HalfWidth)
{
    internal override string Identifier => "SlitWall";

    public override double Gap(Vec3 point) => HalfWidth - Math.Abs(Direction.Dot(point - Point));

    public override void Apply<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches) =>
        Repel<V, Shape>(coefficients, poses, wrenches);

    private protected override double Pressing(Vec3 force) => Math.Abs(Direction.Dot(force));

    private readonly struct Shape : IShape
    {
        public static Vector3Wide<V> Push<V>(in Vector3Wide<V> offset, in Vector3Wide<V> direction, V free)
            where V : unmanaged, IWide<V>
        {
            V height = direction.Dot(offset);
            return (PositivePart(-free - height) - PositivePart(height - free)) * direction;
        }
    }
}
