using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// A body's shape with its scale and reference point. All is in the body frame, and normals point into the fluid.
/// </summary>
/// <param name="shape">It is worked out only if a wall asks for it.</param>
/// <param name="origin">Where the origin of the given shape lies.</param>
internal sealed class Outline(Lazy<WallShape> shape, double scale = 1, Vec3 origin = default)
{
    public WallShape Shape => shape.Value;

    public Frame Frame => field ??= new(origin + (scale * Shape.Frame.Center), Shape.Frame.Axes, scale * Shape.Frame.Size);

    /// <summary>The frame for a kernel: its axes, centre and size.</summary>
    public double[] Numbers => [.. Frame.Axes.SelectMany(axis => axis.ToArray()), .. Frame.Center.ToArray(), Frame.Size];

    /// <summary>The greatest distance of the surface from the reference point.</summary>
    public double Reach => Frame.Size * Shape.Hull.Reach(Frame.ToInner(default(Bead)).Center);

    /// <summary>All the spheres that can touch a plane, or if there are many, the outermost along each axis.</summary>
    public Bead[] Extremes =>
        field ??= [
            .. (Shape.Hull.Few ?? Frame.Unturned.SelectMany(axis => (Vec3[])[axis, -axis]).Select(Shape.Hull.Lowest)).Select(
                Frame.ToOuter
            ),
        ];

    /// <summary>Half the body's extent along its shortest axis.</summary>
    public double HalfThickness => Frame.Axes.Min(axis => Depth(axis) + Depth(-axis)) / 2;

    public Outline Scaled(double factor) => new(shape, factor * scale, factor * origin);

    public Outline About(Vec3 point) => new(shape, scale, origin - point);

    /// <summary>The height of the reference point when the body touches a plane.</summary>
    public double Depth(Vec3 normal) => (Frame.Size * Shape.Hull.Depth(Frame.Along(normal))) - normal.Dot(Frame.Center);

    public BeadWide<V> Lowest<V>(ReadOnlySpan<V> numbers, in Vector3Wide<V> normal)
        where V : unmanaged, IReal<V>
    {
        (Vector3Wide<V> at, V radius) = Shape.Hull.Lowest(MatrixBlock<V>.Times(numbers, normal));
        Vector3Wide<V> turned = (at.X * Vector3Wide<V>.At(numbers, 0))
            .Plus(at.Y, Vector3Wide<V>.At(numbers, 3))
            .Plus(at.Z, Vector3Wide<V>.At(numbers, 6));
        return new(Vector3Wide<V>.At(numbers, 9).Plus(numbers[12], turned), numbers[12] * radius);
    }

    /// <summary>H near a no-slip plane, solved directly.</summary>
    /// <param name="unbounded">H without it.</param>
    /// <param name="gap">Between the plane and the body's surface.</param>
    /// <exception cref="BadInputException">The shape is past a limit.</exception>
    public double[,] Resistance(double[,] unbounded, Vec3 normal, double gap) =>
        Particle.Invert(
            Shape
                .Solve(Frame.Along(normal), Math.Max(gap / Frame.Size, Shape.LeastGap))
                .SeenThrough(Frame.Factor(Particle.Invert(unbounded)))
        );
}
