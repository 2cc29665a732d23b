using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>A circular tube with the fluid inside. Along z it is a circular cavity for a planar particle.</summary>
public sealed record TubeWall(Vec3 Point, Vec3 Direction, double HalfWidth) : Wall(Point, Direction, HalfWidth)
{
    internal override string Identifier => "TubeWall";

    public override double Gap(Vec3 point) => HalfWidth - Direction.Cross(point - Point).Length;

    public override void Apply<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches) =>
        Repel<V, Shape>(coefficients, poses, wrenches);

    private protected override double Pressing(Vec3 force) => Direction.Cross(force).Length;

    private readonly struct Shape : IShape
    {
        public static Vector3Wide<V> Push<V>(in Vector3Wide<V> offset, in Vector3Wide<V> direction, V free)
            where V : unmanaged, IWide<V>
        {
            Vector3Wide<V> outward = offset.Plus(-direction.Dot(offset), direction);
            V distance = V.Sqrt(outward.Dot(outward));
            return V.IfLess(free, distance, (free - distance) / distance, default) * outward;
        }
    }
}
