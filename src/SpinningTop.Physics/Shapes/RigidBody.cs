using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>What a solver or a file tells of a body in three dimensions, about the origin of its own frame.</summary>
/// <param name="Resistance">H without the viscosity, 6×6.</param>
/// <param name="StrainCoupling">See <see cref="Particle.StrainCoupling"/>.</param>
public sealed record RigidBody(double[,] Resistance, double[,]? StrainCoupling = null)
{
    /// <summary>How the matrix was obtained, in a few words.</summary>
    public string Method { get; init; } = "as given";

    /// <summary>The centre of mass at uniform density; null without a shape.</summary>
    public Vec3? CenterOfMass { get; init; }

    public IReadOnlyList<Bead> Beads { get; init; } = [];

    /// <summary>
    /// The estimated relative error of H, for the motion that has the largest; null where there is no estimate.
    /// </summary>
    public double? Error { get; init; }

    /// <summary>The further relative error if the flat triangles of a mesh stand for a smooth surface.</summary>
    public double FacetingError { get; init; }

    /// <summary>
    /// The surface for pictures, as flat faces that are anticlockwise from outside; none for beads or a bare matrix. They are
    /// worked out only when they are read.
    /// </summary>
    internal IEnumerable<Vec3[]> Faces { get; init; } = [];

    /// <summary>Those of a sphere or an ellipsoid, as it was given.</summary>
    internal Vec3? SemiAxes { get; init; }

    /// <summary>The shape for a wall, or null for a bare matrix.</summary>
    internal NoSlip.Outline? Outline { get; init; }

    /// <summary>The body with every length multiplied by a factor.</summary>
    public RigidBody Scaled(double factor)
    {
        double[] powers = [factor, factor * factor, factor * factor * factor];
        return this with
        {
            Resistance = SmallMatrix.Create(6, 6, (i, j) => powers[(i / 3) + (j / 3)] * Resistance[i, j]),
            StrainCoupling = StrainCoupling is { } g ? SmallMatrix.Create(6, 5, (i, j) => powers[(i / 3) + 1] * g[i, j]) : null,
            CenterOfMass = factor * CenterOfMass,
            Outline = Outline?.Scaled(factor),
            Faces = Faces.Select(face => Array.ConvertAll(face, corner => factor * corner)),
            Beads = [.. Beads.Select(bead => new Bead(factor * bead.Center, factor * bead.Radius))],
        };
    }

    /// <summary>The same body with the origin of its frame, which is the reference point, moved to a point.</summary>
    public RigidBody About(Vec3 point)
    {
        double[,] shift = Shift(point);

        // A strain about the point is that strain about the old origin, less the uniform stream E · point.
        double[,] stream = Resistance.Times(SmallMatrix.Create(6, 5, (i, j) => i < 3 ? Strain.Flow(j, point)[i] : 0));
        return this with
        {
            Resistance = ResistanceMatrix.Symmetrized(shift.Transposed().Times(Resistance).Times(shift)),
            StrainCoupling = StrainCoupling is { } g
                ? shift.Transposed().Times(SmallMatrix.Create(6, 5, (i, j) => g[i, j] - stream[i, j]))
                : null,
            CenterOfMass = CenterOfMass - point,
            Outline = Outline?.About(point),
            Faces = Faces.Select(face => Array.ConvertAll(face, corner => corner - point)),
            Beads = [.. Beads.Select(bead => bead with { Center = bead.Center - point })],
        };
    }

    /// <summary>Sets to 0 the couplings that are only rounding errors, so that a symmetric body moves symmetrically.</summary>
    public RigidBody WithoutRoundingErrors()
    {
        const double Rounding = 1e-13;
        double[,] h = Resistance;
        double turning = Math.Sqrt(Math.Min(h[3, 3], Math.Min(h[4, 4], h[5, 5])));
        double Kept(double entry, int row, double scale) =>
            Math.Abs(entry) < Rounding * Math.Sqrt(h[row, row]) * scale ? 0 : entry;
        return this with
        {
            Resistance = SmallMatrix.Create(6, 6, (i, j) =>
                Kept(h[i, j], Math.Max(i, j), Math.Sqrt(h[Math.Min(i, j), Math.Min(i, j)]))
            ),
            StrainCoupling = StrainCoupling is { } g ? SmallMatrix.Create(6, 5, (i, j) => Kept(g[i, j], i, turning)) : null,
        };
    }

    /// <summary>Takes a twist about this point to the same about the origin, which moves with v + point × ω.</summary>
    internal static double[,] Shift(Vec3 point) => SmallMatrix.Create(6, 6, (i, j) => i == j ? 1
            : i < 3 && j >= 3 ? point.Cross(Vec3.Unit(j - 3))[i]
            : 0);
}
