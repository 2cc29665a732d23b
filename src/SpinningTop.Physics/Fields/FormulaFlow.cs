using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>
/// An imposed flow. The particle is small beside it, so it responds as in the <see cref="LinearFlow"/> that matches the flow
/// at its reference point.
/// </summary>
/// <param name="Entries">The three components of u(r, t), or the nine of Γ(t) in u = Γ r, row after row.</param>
internal sealed record FormulaFlow(IReadOnlyList<Formula> Entries) : FormulaField(Entries)
{
    public override bool DependsOnPosition => true;

    /// <summary>A stream can be many orders faster than the motion across it.</summary>
    public override bool ToleratesSinglePrecision(Model model) => false;

    public override bool UsesSlopes => Entries.Count == 3;

    private protected override string Kind => "Flow";

    /// <summary>Γᵢⱼ = ∂uᵢ/∂xⱼ.</summary>
    public double[,] Gradient(State<Real> state)
    {
        Evaluator<Real>[] formulas = [.. Entries.Select(each => each.Bound())];
        Vec3[] rows = [.. Enumerable.Range(0, 3).Select(row => Real.ToVec3(Row(formulas, row, state)))];
        return SmallMatrix.Create(3, 3, (i, j) => rows[i][j]);
    }

    private protected override double[] Numbers(Model model) =>
        [model.Dimensions == 2 ? 0 : 1, .. LinearFlow.StrainResponse(model).Flattened()];

    private protected override void Act<V>(Evaluator<V>[] formulas, ReadOnlySpan<V> numbers, in State<V> state, ref Load<V> load)
    {
        Vector3Wide<V> x = Row(formulas, 0, state),
            y = Row(formulas, 1, state),
            z = Row(formulas, 2, state),
            r = state.Pose.Position;
        Vector3Wide<V> stream = formulas.Length == 3 ? Vector(formulas, 0, state) : new(x.Dot(r), y.Dot(r), z.Dot(r));
        V half = V.All(0.5),
            isSpatial = numbers[0];
        (V xy, V xz, V yz) = (half * (x.Y + y.X), half * (x.Z + z.X), half * (y.Z + z.Y));
        Vector3Wide<V> spin = half * new Vector3Wide<V>(isSpatial * (z.Y - y.Z), isSpatial * (x.Z - z.X), y.X - x.Y);
        load.Gradient = [x.X, x.Y, x.Z, y.X, y.Y, y.Z, z.X, z.Y, z.Z];
        load.Stream += new Vector3Wide<V>(stream.X, stream.Y, isSpatial * stream.Z);
        LinearFlow.AddLocalVelocity(
            [x.X, xy, xz, xy, y.Y, yz, xz, yz, z.Z, spin.X, spin.Y, spin.Z, .. numbers[1..]],
            [state.Pose],
            new(ref load.Slip)
        );
    }

    /// <summary>The gradient of one component of u.</summary>
    private static Vector3Wide<V> Row<V>(Evaluator<V>[] formulas, int row, in State<V> state)
        where V : unmanaged, IReal<V> => formulas.Length == 3 ? formulas[row].Gradient(state) : Vector(formulas, 3 * row, state);
}
