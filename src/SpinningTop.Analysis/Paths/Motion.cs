using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Paths;

/// <summary>The motion that a path settles into. Measures that a shape lacks are null.</summary>
/// <param name="Shape">One of the constants here.</param>
/// <param name="Transient">The time from which the path follows it.</param>
internal sealed record Motion(string Shape, double Transient)
{
    public const string Rest = "at rest",
        Straight = "straight",
        Circle = "circle",
        Helix = "helix",
        Cycloid = "cycloid";
    public const string Periodic = "periodic",
        Superhelix = "superhelix";

    /// <summary>The direction of advance, or without one the axis of rotation.</summary>
    public Vec3? Axis { get; init; }

    /// <summary>The mean speed along the axis.</summary>
    public double? Speed { get; init; }

    /// <summary>The largest distance from the axis; for a periodic path, from the centre that moves with it.</summary>
    public double? Radius { get; init; }

    /// <summary>The smallest such distance, where it differs.</summary>
    public double? InnerRadius { get; init; }

    public double? Period { get; init; }

    /// <summary>The right-handed angle about the axis in one period; in the plane, the body's anticlockwise turn.</summary>
    public double? Turn { get; init; }

    /// <summary>
    /// The helix, or in the plane the circle, that a constant velocity and angular velocity in the lab frame trace.
    /// </summary>
    public static Motion Screw(Vec3 velocity, Vec3 angularVelocity, int dimensions, double transient)
    {
        double rate = angularVelocity.Length;
        Vec3 spin = angularVelocity / rate;
        var circle = new Motion(Circle, transient) { Radius = velocity.Cross(spin).Length / rate, Period = Math.Tau / rate };
        if (dimensions == 2)
        {
            return circle with { Turn = Math.CopySign(Math.Tau, spin.Z) };
        }

        double advance = velocity.Dot(spin),
            hand = advance < -1e-9 * velocity.Length ? -1 : 1;
        return circle with { Shape = Helix, Axis = hand * spin, Speed = Math.Abs(advance), Turn = hand * Math.Tau };
    }

    public static Motion Line(Vec3 velocity, double transient) =>
        new(Straight, transient) { Axis = velocity.Normalized(), Speed = velocity.Length };

    public Finding ToFinding(int dimensions)
    {
        Measure?[] scalars =
        [
            Optional("radius", Powers.Length, Radius),
            Optional("inner_radius", Powers.Length, InnerRadius),
            Optional("pitch", Powers.Length, Speed * Period),
            Optional("period", Powers.Time, Period),
            Optional("turn", Powers.None, Turn),
            Optional("speed", Powers.Velocity, Speed),
            Optional("transient", Powers.Time, Transient),
        ];
        IEnumerable<Measure> axis = Axis is Vec3 direction ? Measure.Direction("axis", direction, dimensions) : [];
        return new Finding(Transient > 0 ? $"transient then {Shape}" : Shape, [.. scalars.OfType<Measure>(), .. axis]);
    }

    private static Measure? Optional(string name, UnitPowers units, double? value) =>
        value is double known ? new Measure(name, units, known) : null;
}
