using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Paths;

/// <summary>A velocity and an angular velocity in the body frame.</summary>
internal readonly record struct Twist(Vec3 Linear, Vec3 Angular)
{
    /// <summary>Has a meaning once both parts are <see cref="InUnitsOf"/> their own scales.</summary>
    public double Length => Math.Sqrt(Dot(this));

    public static Twist operator +(Twist a, Twist b) => new(a.Linear + b.Linear, a.Angular + b.Angular);

    public static Twist operator -(Twist a, Twist b) => new(a.Linear - b.Linear, a.Angular - b.Angular);

    public static Twist operator *(double scale, Twist a) => new(scale * a.Linear, scale * a.Angular);

    /// <summary>The constant twist that carries one pose to another in a given time: the logarithm of the rigid motion.</summary>
    public static Twist Between(Pose start, Pose end, double time)
    {
        Quat toBody = start.Orientation.Inverse();
        Vec3 turn = RotationVector(toBody * end.Orientation),
            chord = toBody.Rotate(end.Position - start.Position);
        double angle = turn.Length;
        double bend = angle < 1e-3 ? 1.0 / 12 : (1 - (angle / 2 / Math.Tan(angle / 2))) / (angle * angle);
        Vec3 across = turn.Cross(chord);
        return (1 / time) * new Twist(chord - (0.5 * across) + (bend * turn.Cross(across)), turn);
    }

    /// <summary>The axis times the angle, which is at most π.</summary>
    public static Vec3 RotationVector(Quat rotation)
    {
        double sine = rotation.Vector.Length;
        return sine == 0
            ? default
            : Math.CopySign(2 * Math.Atan2(sine, Math.Abs(rotation.W)) / sine, rotation.W) * rotation.Vector;
    }

    public double Dot(Twist other) => Linear.Dot(other.Linear) + Angular.Dot(other.Angular);

    public Twist InUnitsOf(double speed, double angularSpeed) => new((1 / speed) * Linear, (1 / angularSpeed) * Angular);
}

/// <summary>A position and an orientation in the lab.</summary>
internal readonly record struct Pose(Vec3 Position, Quat Orientation);
