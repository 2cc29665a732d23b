using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>A soft <see cref="Wall"/> of any shape: U = ½ k (range − gap)² wherever the gap is below the range.</summary>
/// <param name="Gap">About the distance of a point from the surface, positive in the fluid. It may depend on the time.</param>
/// <param name="Beads">The spheres that the wall pushes on. With none, it pushes on the reference point.</param>
internal sealed record FormulaWall(Formula Gap, double Stiffness, double Range, IReadOnlyList<Bead> Beads) : FormulaField([Gap])
{
    private readonly Evaluator<Real> gap = Gap.Bound();

    public Formula Gap { get; } = Gap;

    public override bool UsesSlopes => true;

    private protected override string Kind => "Wall";

    /// <summary>What it pushes on, where the reference point is a bead without size.</summary>
    public IReadOnlyList<Bead> Pushed => Beads.Count == 0 ? [default] : Beads;

    /// <summary>The least gap of what the wall pushes on.</summary>
    public double LeastGap(double time, Vec3 position, Quat orientation)
    {
        double least = double.PositiveInfinity;
        for (int b = 0; b < Math.Max(1, Beads.Count); b++)
        {
            (Vec3 center, double radius) = Beads.Count == 0 ? default : Beads[b];
            least = Math.Min(least, gap.Value(State.Of(time, position + orientation.Rotate(center), orientation)).Value - radius);
        }

        return least;
    }

    private protected override double[] Numbers(Model model) =>
        [Stiffness, .. Pushed.SelectMany(bead => (double[])[.. bead.Center.ToArray(), Range + bead.Radius])];

    private protected override void Act<V>(Evaluator<V>[] formulas, ReadOnlySpan<V> numbers, in State<V> state, ref Load<V> load)
    {
        QuaternionWide<V> orientation = state.Pose.Orientation;
        for (int b = 1; b < numbers.Length; b += 4)
        {
            Vector3Wide<V> center = Vector3Wide<V>.At(numbers, b),
                arm = orientation.ToLab(center);
            Vector3Wide<V> place = state.Pose.Position + new Vector3Wide<V>(V.Widen(arm.X), V.Widen(arm.Y), V.Widen(arm.Z));
            State<V> bead = state with { Pose = state.Pose with { Position = place } };
            V depth = numbers[b + 3] - formulas[0].Value(bead);
            V push = V.IfAtMost(depth, default, default, numbers[0] * depth);
            Vector3Wide<V> force = orientation.ToBody(push * formulas[0].Gradient(bead));
            load.Wrench.Linear += force;
            load.Wrench.Angular = load.Wrench.Angular.PlusCross(center, force).Plus(push, formulas[0].TurningGradient(bead));
        }
    }
}
