using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.NoSlip;

/// <summary>An inner frame, with its own unit of length, as an outer one sees it.</summary>
/// <param name="Axes">Orthonormal and right-handed.</param>
internal sealed record Frame(Vec3 Center, Vec3[] Axes, double Size)
{
    public static Vec3[] Unturned => [Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ];

    public Vec3 Along(Vec3 direction) => new(Axes[0].Dot(direction), Axes[1].Dot(direction), Axes[2].Dot(direction));

    public Bead ToInner(Bead bead) => new(Along(bead.Center - Center) / Size, bead.Radius / Size);

    public Bead ToOuter(Bead bead) =>
        new(
            Center + (Size * ((bead.Center.X * Axes[0]) + (bead.Center.Y * Axes[1]) + (bead.Center.Z * Axes[2]))),
            Size * bead.Radius
        );

    /// <summary>A mobility about the outer origin, taken about the centre and along the axes. Lengths keep their unit.</summary>
    public double[,] ToInner(double[,] mobility) => mobility.SeenThrough(PointGroup.Turn(Axes).Times(Shift(-Center)));

    /// <summary>The C with C Cᵀ = μ that is lower triangular in the inner frame.</summary>
    public double[,] Factor(double[,] mobility) =>
        Shift(Center).Times(PointGroup.Turn(Axes).Transposed()).Times(SmallMatrix.Cholesky(ToInner(mobility))!);

    /// <summary>Takes a twist about this point to the same about the origin.</summary>
    private static double[,] Shift(Vec3 point) => SmallMatrix.Create(6, 6, (i, j) => i == j ? 1
            : i < 3 && j >= 3 ? point.Cross(Vec3.Unit(j - 3))[i]
            : 0);
}
