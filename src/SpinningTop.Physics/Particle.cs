using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics;

/// <summary>
/// A rigid body as the fluid sees it, in its own frame. Six-vectors are (translation, rotation). A planar particle is
/// a spatial one that can only move along x (∥) and y (⊥) and turn about z, so one set of equations serves both.
/// </summary>
public sealed class Particle
{
    private static readonly int[] SpatialFreedoms = [0, 1, 2, 3, 4, 5];
    private static readonly int[] PlanarFreedoms = [0, 1, 5];

    /// <param name="resistance">
    /// H without the viscosity: 6×6, or 3×3 in the order (∥, ⊥, φ). See <see cref="IsPositiveDefinite"/>.
    /// </param>
    /// <param name="strainCoupling">See <see cref="StrainCoupling"/>.</param>
    /// <param name="beads">The beads of a bead model.</param>
    public Particle(double[,] resistance, double[,]? strainCoupling = null, IReadOnlyList<Bead>? beads = null)
    {
        Dimensions = resistance.GetLength(0) == 3 ? 2 : 3;
        Resistance = resistance;
        SpatialResistance = SmallMatrix.Embedded(resistance, Freedoms);
        InverseResistance = SmallMatrix.Embedded(Invert(resistance), Freedoms);
        StrainCoupling = strainCoupling;
        Beads = beads ?? [];
    }

    public int Dimensions { get; }

    /// <summary>H as given.</summary>
    public double[,] Resistance { get; }

    /// <summary>H as 6×6, zero along the motions that a planar particle lacks.</summary>
    public double[,] SpatialResistance { get; }

    /// <summary>H⁻¹ as 6×6, zero along the motions that a planar particle lacks.</summary>
    public double[,] InverseResistance { get; }

    /// <summary>
    /// G, 6×5, or null where it is unknown. Held still in the pure strain u = E x about its reference point, the particle
    /// feels the force and torque η G (Exx, Eyy, Exy, Exz, Eyz), where Ezz = −Exx − Eyy. All is in the body frame.
    /// </summary>
    public double[,]? StrainCoupling { get; }

    /// <summary>The beads that walls can push on; none unless the particle is a bead model.</summary>
    public IReadOnlyList<Bead> Beads { get; }

    /// <summary>
    /// The body in three dimensions that the particle was made from, with its method and error; null if there is none.
    /// </summary>
    public Shapes.RigidBody? Body { get; init; }

    /// <summary>Its x, y and z axes in the frame of <see cref="Body"/>, which differs if it is held in a plane.</summary>
    internal Vec3[] AxesInBody { get; init; } = [Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ];

    /// <summary>The indices of a six-vector along which the particle can move.</summary>
    public IReadOnlyList<int> Freedoms => Dimensions == 2 ? PlanarFreedoms : SpatialFreedoms;

    /// <summary>About the radius, from the drags of turning and of moving.</summary>
    internal double Size => Math.Sqrt(Resistance[Freedoms.Count - 1, Freedoms.Count - 1] / Resistance[0, 0]);

    /// <summary>
    /// Whether a symmetric matrix is positive definite by a margin that survives inversion. It is scaled to a unit
    /// diagonal first, so the answer does not depend on the units.
    /// </summary>
    public static bool IsPositiveDefinite(double[,] matrix) => SmallMatrix.Cholesky(matrix, margin: 1e-12) is not null;

    /// <summary>The inverse of a symmetric positive definite matrix, exactly symmetric.</summary>
    public static double[,] Invert(double[,] matrix)
    {
        int size = matrix.GetLength(0);
        double[,] lower = SmallMatrix.Cholesky(matrix)
            ?? throw new ArgumentException("The matrix is not positive definite.", nameof(matrix));
        var inverseLower = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = i == j ? 1 : 0;
                for (int k = j; k < i; k++)
                {
                    rest -= lower[i, k] * inverseLower[k, j];
                }

                inverseLower[i, j] = rest / lower[i, i];
            }
        }

        return inverseLower.Transposed().Times(inverseLower);
    }

    /// <summary>The planar particle with the paper's D₁, D₂, D₃, D_C∥, D_C⊥ and D_R, each times βη, as the matrix H⁻¹.</summary>
    public static double[,] PlanarInverseResistance(
        double parallel,
        double mixed,
        double perpendicular,
        double couplingParallel,
        double couplingPerpendicular,
        double rotation
    ) =>
        new[,]
        {
            { parallel, mixed, -couplingParallel },
            { mixed, perpendicular, -couplingPerpendicular },
            { -couplingParallel, -couplingPerpendicular, rotation },
        };

    /// <summary>
    /// This spatial particle held in the plane of two orthonormal body axes, which become ∥ and ⊥. The constraint removes
    /// rows and columns from H, not from H⁻¹. The paper's choice is ∥ = z and ⊥ = y.
    /// </summary>
    public Particle HeldInPlane(Vec3 parallel, Vec3 perpendicular)
    {
        Vec3[] axes = [parallel, perpendicular, parallel.Cross(perpendicular)];
        double[,] turn = SmallMatrix.Create(6, 6, (i, j) => i / 3 == j / 3 ? axes[i % 3][j % 3] : 0);
        double[,] turned = Resistance.SeenThrough(turn);
        return new Particle(
            SmallMatrix.Create(3, 3, (i, j) => turned[PlanarFreedoms[i], PlanarFreedoms[j]]),
            StrainCoupling is null ? null : turn.Times(StrainCoupling).Times(StrainInOwnAxes(axes)),
            [
                .. Beads.Select(bead =>
                    bead with
                    {
                        Center = new(axes[0].Dot(bead.Center), axes[1].Dot(bead.Center), axes[2].Dot(bead.Center)),
                    }
                ),
            ]
        )
        {
            Body = Body,
            AxesInBody = axes,
        };
    }

    /// <summary>Takes the five components of a strain along the given axes to those along the body's own.</summary>
    internal static double[,] StrainInOwnAxes(Vec3[] axes)
    {
        (int Row, int Column)[] entries = Shapes.Strain.Entries;
        return SmallMatrix.Create(5, 5, (own, given) =>
        {
            (int i, int j) = entries[own];
            (int a, int b) = entries[given];
            return (axes[a][i] * axes[b][j]) + (a == b ? -axes[2][i] * axes[2][j] : axes[b][i] * axes[a][j]);
        });
    }
}
