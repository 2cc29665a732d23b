using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Scouting;

/// <summary>The times of a run, and the box that holds every position which the particle is thought to reach.</summary>
internal readonly record struct Region(double Start, double End, Vec3 Low, Vec3 High)
{
    public static Vec3 Least(Vec3 a, Vec3 b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    public static Vec3 Greatest(Vec3 a, Vec3 b) => -Least(-a, -b);

    public Region Including(Vec3 position) => this with { Low = Least(Low, position), High = Greatest(High, position) };

    public Spot Nearest(Spot spot) =>
        new(Math.Clamp(spot.Time, Start, End), Least(High, Greatest(Low, spot.Position)), spot.Orientation);

    public bool Holds(Spot spot) => Nearest(spot) == spot;
}
