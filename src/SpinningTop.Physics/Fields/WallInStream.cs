using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>
/// A wall on beads that is not shown the coordinates along which it runs. Such a wall turns the position into the body frame,
/// where the rounding of a coordinate that a stream has made huge would reach the gap.
/// </summary>
internal sealed record WallInStream(Wall Wall) : Field
{
    internal override string Identifier => "WallInStream";

    /// <summary>For each lab axis 1 if the wall depends on it, else 0, and then the wall's own.</summary>
    public override double[] Coefficients(Model model) =>
        [.. Enumerable.Range(0, 3).Select(axis => DependsOn(axis) ? 1.0 : 0), .. Wall.Coefficients(model)];

    public bool DependsOn(int axis) => Wall is TubeWall ? Math.Abs(Wall.Direction[axis]) != 1 : Wall.Direction[axis] != 0;

    public override double Rate(Model model) => Wall.Rate(model);

    public override void Apply<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches)
    {
        ref readonly Vector3Wide<V> shown = ref Vector3Wide<V>.At(coefficients, 0);
        Span<PoseWide<V>> across = stackalloc PoseWide<V>[poses.Length];
        for (int i = 0; i < poses.Length; i++)
        {
            ref readonly Vector3Wide<V> position = ref poses[i].Position;
            across[i].Position = new(shown.X * position.X, shown.Y * position.Y, shown.Z * position.Z);
            across[i].Orientation = poses[i].Orientation;
        }

        Wall.Apply(coefficients[3..], across, wrenches);
    }
}
