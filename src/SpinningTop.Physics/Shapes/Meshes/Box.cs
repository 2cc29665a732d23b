using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>A box along the axes.</summary>
internal readonly record struct Box(Vec3 Low, Vec3 High)
{
    public Vec3 Center => (Low + High) / 2;

    /// <summary>Half the diagonal.</summary>
    public double Radius => (High - Low).Length / 2;

    public static Box Around(params ReadOnlySpan<Vec3> points)
    {
        (Vec3 low, Vec3 high) = (points[0], points[0]);
        foreach (Vec3 point in points[1..])
        {
            low = new(Math.Min(low.X, point.X), Math.Min(low.Y, point.Y), Math.Min(low.Z, point.Z));
            high = new(Math.Max(high.X, point.X), Math.Max(high.Y, point.Y), Math.Max(high.Z, point.Z));
        }

        return new Box(low, high);
    }

    public Box Joined(Box other) => Around(Low, High, other.Low, other.High);

    public Box Grown(double margin) => new(Low - new Vec3(margin, margin, margin), High + new Vec3(margin, margin, margin));

    public bool Meets(in Box other) =>
        Low.X <= other.High.X
        && Low.Y <= other.High.Y
        && Low.Z <= other.High.Z
        && other.Low.X <= High.X
        && other.Low.Y <= High.Y
        && other.Low.Z <= High.Z;
}
