using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.NoSlip;

/// <summary>An inner frame, with its own unit of length, as an outer one sees it.</summary>
/// <param name="Axes">Orthonormal and right-handed.</param>
internal sealed record Frame(Vec3 Center, Vec3[] Axes, double Size)
{
    public static Vec3[] Unturned => [Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ];

    public Vec3 Along(Vec3 direction) => PointGroup.Turned(Axes, direction);

    public Bead ToInner(Bead bead) => new(Along(bead.Center - Center) / Size, bead.Radius / Size);

    public Bead ToOuter(Bead bead) =>
        new(
            Center + (Size * ((bead.Center.X * Axes[0]) + (bead.Center.Y * Axes[1]) + (bead.Center.Z * Axes[2]))),
            Size * bead.Radius
        );

    /// <summary>A mobility about the outer origin, taken about the centre and along the axes. Lengths keep their unit.</summary>
    public double[,] ToInner(double[,] mobility) => mobility.SeenThrough(PointGroup.Turn(Axes).Times(RigidBody.Shift(-Center)));

    /// <summary>The C with C Cᵀ = μ that is lower triangular in the inner frame.</summary>
    public double[,] Factor(double[,] mobility) =>
        RigidBody.Shift(Center).Times(PointGroup.Turn(Axes).Transposed()).Times(SmallMatrix.Cholesky(ToInner(mobility))!);
}
