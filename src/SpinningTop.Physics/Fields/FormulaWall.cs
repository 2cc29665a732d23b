using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>A <see cref="Wall"/> of any shape. If soft, U = ½ k (range − gap)² wherever the gap is below the range.</summary>
/// <param name="Gap">About the distance of a point from the surface, positive in the fluid. It may depend on the time.</param>
/// <param name="Beads">The spheres that the wall pushes on. With none, it pushes on the reference point.</param>
internal sealed record FormulaWall(Formula Gap, double Stiffness, double Range, IReadOnlyList<Bead> Beads)
    : FormulaField([Gap]),
        IWall
{
    private readonly Evaluator<Real> gap = Gap.Bound();

    public Formula Gap { get; } = Gap;

    public bool IsHard { get; init; }

    public override bool UsesSlopes => true;

    private protected override string Kind => "Wall";

    public double GapAt(double time, Vec3 point, Quat orientation) => gap.Value(State.Of(time, point, orientation)).Value;

    /// <summary>The least gap of what the wall pushes on.</summary>
    public double LeastGap(double time, Vec3 position, Quat orientation)
    {
        double least = double.PositiveInfinity;
        for (int b = 0; b < Math.Max(1, Beads.Count); b++)
        {
            (Vec3 center, double radius) = Beads.Count == 0 ? default : Beads[b];
            least = Math.Min(least, GapAt(time, position + orientation.Rotate(center), orientation) - radius);
        }

        return least;
    }

    public Barrier<V> Bind<V>(V[] coefficients)
        where V : unmanaged, IReal<V> =>
        BarrierOf<V>(new(Gap.Expression, coefficients[..Gap.Constants.Length]), coefficients.AsSpan(Gap.Constants.Length));

    private protected override double[] Numbers(Model model) =>
        [Stiffness, Range, .. Beads.SelectMany(bead => (double[])[.. bead.Center.ToArray(), bead.Radius])];

    private protected override void Act<V>(
        Evaluator<V>[] formulas,
        ReadOnlySpan<V> numbers,
        in State<V> state,
        ref Load<V> load
    ) => load.AddWall(BarrierOf(formulas[0], numbers), numbers[1], state);

    private static Barrier<V> BarrierOf<V>(Evaluator<V> gap, ReadOnlySpan<V> numbers)
        where V : unmanaged, IReal<V>
    {
        V range = numbers[1];
        return new(Touch, numbers[0], numbers[2..].ToArray());

        Contact<V> Touch(V time, AnchoredPose<V> anchored, BeadWide<V> bead)
        {
            PoseWide<V> pose = anchored.Pose;
            Vector3Wide<V> arm = pose.Orientation.ToLab(bead.Center);
            pose.Position += new Vector3Wide<V>(V.Widen(arm.X), V.Widen(arm.Y), V.Widen(arm.Z));
            State<V> state = new(time, pose);
            V clearance = gap.Value(state) - (range + V.Widen(bead.Radius));
            return new(
                clearance,
                V.All(1),
                pose.Orientation.ToBody(gap.Gradient(state)),
                bead.Center,
                gap.TurningGradient(state)
            );
        }
    }
}
