using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>
/// The symmetry that a resistance matrix shows, whatever its frame and reference point. A cube shows that of a sphere.
/// </summary>
/// <param name="IsOrthotropic">About the centre of reaction there is no coupling, and K and Ω have common principal axes.</param>
/// <param name="IsChiral">No rotation turns H into its mirror image.</param>
/// <param name="Description">The class, in words.</param>
public sealed record BodySymmetry(bool IsOrthotropic, bool IsChiral, string Description)
{
    /// <summary>Couplings below this fraction of the diagonal count as 0: other programs print four digits.</summary>
    public const double Tolerance = 1e-3;

    /// <param name="resistance">H, 6×6.</param>
    public static BodySymmetry Of(double[,] resistance)
    {
        double[,] h = new RigidBody(resistance).About(ResistanceMatrix.CenterOfReaction(resistance)).Resistance;
        double[][,] turned = [.. CandidateAxes(h).Select(axes => InAxes(h, axes))];
        if (turned.FirstOrDefault(m => ResistanceMatrix.Largest(m, (_, _) => true) <= Tolerance) is { } diagonal)
        {
            bool Alike(int i, int j) => Math.Abs((diagonal[i, i] / diagonal[j, j]) - 1) <= Tolerance;
            int pairs = Enumerable.Range(0, 3).Count(i => Alike(i, (i + 1) % 3) && Alike(3 + i, 3 + ((i + 1) % 3)));
            string kind = pairs switch
            {
                0 => "biaxial",
                1 => "uniaxial",
                _ => "isotropic",
            };
            bool isCentred = ResistanceMatrix.Largest(resistance, (i, j) => i < 3 && j >= 3) <= Tolerance;
            return new(
                true,
                false,
                $"orthotropic, {kind}{(isCentred ? "" : "; coupled only because the reference point is off its centre")}"
            );
        }

        if (turned.Any(m => ResistanceMatrix.Largest(m, (i, j) => i < 3 && j >= 3) <= Tolerance))
        {
            return new(false, false, "not orthotropic: uncoupled, but translation and rotation have different principal axes");
        }

        return turned.Any(m => Enumerable.Range(0, 3).Any(axis => IsImproperAbout(m, axis)))
            ? new(false, false, "not orthotropic: translation and rotation are coupled; not chiral")
            : new(false, true, "not orthotropic: translation and rotation are coupled; chiral");
    }

    /// <summary>
    /// Whether H is unchanged by the reflection along an axis, or by that together with a quarter turn about it.
    /// </summary>
    private static bool IsImproperAbout(double[,] h, int axis)
    {
        double[,] image = InAxes(
            h,
            [.. Enumerable.Range(0, 3).Select(n => n == axis ? -Vec3.Unit(n) : Vec3.Unit(axis).Cross(Vec3.Unit(n)))]
        );
        return ResistanceMatrix.OutOfPlaneCoupling(h, axis) <= Tolerance
            || Enumerable
                .Range(0, 36)
                .All(n =>
                    Math.Abs(image[n / 6, n % 6] - h[n / 6, n % 6])
                    <= 2 * Tolerance * Math.Sqrt(h[n / 6, n / 6]) * Math.Sqrt(h[n % 6, n % 6])
                );
    }

    /// <summary>
    /// Every element of symmetry lies along a principal axis of K and of Ω. Where one is degenerate the other decides,
    /// and where both are, a mirror plane halves the angle between two principal axes of C.
    /// </summary>
    private static IEnumerable<Vec3[]> CandidateAxes(double[,] h)
    {
        yield return [Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ];
        yield return [.. ResistanceMatrix.PrincipalAxes(h, 0).Select(principal => principal.Axis)];
        yield return [.. ResistanceMatrix.PrincipalAxes(h, 3).Select(principal => principal.Axis)];
        double scale = Math.Sqrt(h[0, 0]) * Math.Sqrt(h[3, 3]);
        double[,] shifted = SmallMatrix.Create(3, 3, (i, j) =>
            ((h[3 + i, j] + h[3 + j, i]) / scale) + (i == j ? 1 + (4 * h.BlockNorm(3, 0) / scale) : 0)
        );
        Vec3[] axes = [.. ResistanceMatrix.PrincipalAxes(shifted).Select(principal => principal.Axis)];
        yield return axes;
        yield return [(axes[0] + axes[2]).Normalized(), axes[1], (axes[2] - axes[0]).Normalized()];
    }

    /// <summary>H along three orthonormal axes; a left-handed set gives the mirror image.</summary>
    private static double[,] InAxes(double[,] h, Vec3[] axes) => h.SeenThrough(PointGroup.Turn(axes));
}
