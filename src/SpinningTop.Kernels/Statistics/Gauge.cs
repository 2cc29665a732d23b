using SpinningTop.Physics;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Statistics;

/// <summary>A statistic's formula has no finite value at a pose that is itself finite.</summary>
internal sealed class UndefinedValueException(string message, double time) : Exception(message)
{
    public double Time => time;
}

/// <summary>Reads a statistic's formula off trajectories, and refuses a value that is not finite.</summary>
internal sealed class Gauge(Formula formula, int dimensions)
{
    private readonly Evaluator<Real> evaluator = formula.Bound();

    public Formula Formula => formula;

    /// <exception cref="UndefinedValueException">The value is NaN or infinite.</exception>
    public double At(in Snapshot snapshot) => Checked(evaluator.Value(snapshot.State).Value, "the formula", snapshot);

    /// <summary>Its size at the start, and how much a shift by this length or a turn by a radian changes it there.</summary>
    public double Scale(Model model, double length)
    {
        State<Real> state = Snapshot.Initial(model).State;
        double size =
            Math.Abs(evaluator.Value(state).Value)
            + (length * Real.ToVec3(evaluator.Gradient(state)).Length)
            + Real.ToVec3(evaluator.TurningGradient(state)).Length;
        return double.IsFinite(size) ? size : 0;
    }

    /// <summary>A pose that is not finite is no fault of the formula. The next sample reports it.</summary>
    public double Checked(double value, string what, in Snapshot snapshot) =>
        double.IsFinite(value) || !double.IsFinite(snapshot.Pose.Position.Length + snapshot.Pose.Orientation.Norm)
            ? value
            : throw new UndefinedValueException(
                $"{formula.Key}: {what} \"{formula.Text}\" is {(double.IsNaN(value) ? "not a number" : "infinite")} at "
                    + $"{Describe(snapshot)}. Make it finite wherever the particle goes, for example with max or if.",
                snapshot.Time
            );

    private string Describe(in Snapshot snapshot)
    {
        string List(Vec3 vector) => $"({string.Join(", ", vector.ToArray().Take(dimensions).Select(x => $"{x + 0.0:G6}"))})";
        string Place(Pose pose) =>
            $"position {List(pose.Position)}, e1 = {List(pose.Orientation.Rotate(Vec3.UnitX))}"
            + (dimensions == 2 ? "" : $", e3 = {List(pose.Orientation.Rotate(Vec3.UnitZ))}");
        string start = formula.DependsOn.HasFlag(Dependence.Start) ? $", after a start at {Place(snapshot.Start)}" : "";
        return $"t = {snapshot.Time:G6}, {Place(snapshot.Pose)}{start}";
    }
}
