using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Scouting;

/// <summary>A time and a pose in the lab.</summary>
internal readonly record struct Spot(double Time, Vec3 Position, Quat Orientation)
{
    public State<Real> State => Formulas.State.Of(Time, Position, Orientation);

    public Spot Moved(Vec3 displacement) => this with { Position = Position + displacement };

    /// <param name="turn">A rotation vector in the body frame.</param>
    public Spot Turned(Vec3 turn) =>
        turn.Length is > 0 and var angle ? this with { Orientation = Orientation * Quat.About(turn / angle, angle) } : this;

    public Spot Shifted(Slope direction, double distance) =>
        new Spot(Time + (distance * direction.Time), Position + (distance * direction.Space), Orientation).Turned(
            distance * direction.Turn
        );

    /// <summary>For a message, in the names that formulas use.</summary>
    public string Describe(int dimensions)
    {
        Vec3 axis = Orientation.Rotate(Vec3.UnitX);
        (Vec3 r, Quat q) = (Position, Orientation);
        return dimensions == 2
            ? $"t = {Time:g6}, x = {r.X:g6}, y = {r.Y:g6}, angle = {Math.Atan2(axis.Y, axis.X):g4}"
            : $"t = {Time:g6}, x = {r.X:g6}, y = {r.Y:g6}, z = {r.Z:g6}, quaternion ({q.W:g4}, {q.X:g4}, {q.Y:g4}, {q.Z:g4})";
    }
}

/// <summary>
/// The derivatives of a number by time, by position and by turns about the body's axes. Also a direction among these.
/// </summary>
internal readonly record struct Slope(double Time, Vec3 Space, Vec3 Turn)
{
    /// <summary>The first of the parts in space, in orientation and in time that is not zero.</summary>
    public Slope Leading =>
        !Space.IsZero ? new(0, Space, default)
        : !Turn.IsZero ? new(0, default, Turn)
        : this;

    /// <summary>The parts differ in units, so this is for a slope that has only one.</summary>
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>The motion never depends on a derivative by time.</summary>
    public bool IsFiniteInPose => Space.ToArray().Concat(Turn.ToArray()).All(double.IsFinite);

    public static Slope operator *(double scale, Slope a) => new(scale * a.Time, scale * a.Space, scale * a.Turn);

    public static Slope operator -(Slope a, Slope b) => new(a.Time - b.Time, a.Space - b.Space, a.Turn - b.Turn);

    public double Dot(Slope other) => (Time * other.Time) + Space.Dot(other.Space) + Turn.Dot(other.Turn);
}
