using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles;

/// <summary>Particles that are given by their numbers. Each reader returns null after a fault.</summary>
internal static class MatrixReaders
{
    /// <summary>A matrix computed in single precision is this far from symmetric.</summary>
    private const double RoundedAsymmetry = 1e-6;

    public static RigidBody? Resistance(JobSection section)
    {
        bool hasBlocks = section.Has("translation") | section.Has("rotation") | section.Has("coupling");
        if (section.Has("matrix") == hasBlocks)
        {
            if (!section.HasFaults)
            {
                section.Fault("", "give either matrix (6×6), or translation and rotation with an optional coupling.");
            }

            Array.ForEach(["matrix", "translation", "rotation", "coupling"], section.Ignore);
            return null;
        }

        double[,] matrix = hasBlocks ? Blocks(section) : section.SymmetricTable("matrix", 6, RoundedAsymmetry, NumberUnit.Mixed);
        return IsSound(section, hasBlocks ? "" : "matrix", matrix) ? new RigidBody(matrix) : null;
    }

    /// <summary>H = kT D⁻¹/η, with the temperature and viscosity at which D was measured.</summary>
    public static RigidBody? Diffusion(JobSection section)
    {
        bool isReadable =
            section.OneOf(required: true, "matrix", "file") is { } key
            && (key == "matrix" || FileInliner.InlineDiffusion(section));
        Array.ForEach(["matrix", "file"], section.Ignore);
        double[,] diffusion = isReadable
            ? section.SymmetricTable("matrix", 6, MatrixFile.MostAsymmetry, NumberUnit.Mixed)
            : new double[6, 6];
        double temperature = section.Number("temperature", null, Bound.Positive, NumberUnit.Temperature);
        double viscosity = section.Number("viscosity", null, Bound.Positive, NumberUnit.Viscosity);
        return IsSound(section, "matrix", diffusion)
            ? new RigidBody(Particle.Invert(diffusion).Times(section.Units.Boltzmann * temperature / viscosity))
            {
                Method = "from the diffusion matrix",
            }
            : null;
    }

    /// <summary>H in the order (∥, ⊥, φ).</summary>
    public static double[,]? Planar(JobSection section)
    {
        double[,] inverse = Particle.PlanarInverseResistance(
            section.Number("parallel", null, Bound.Positive, new NumberUnit(Length: -1)),
            section.Number("mixed", 0, Bound.Any, new NumberUnit(Length: -1)),
            section.Number("perpendicular", null, Bound.Positive, new NumberUnit(Length: -1)),
            section.Number("couplingParallel", 0, Bound.Any, new NumberUnit(Length: -2)),
            section.Number("couplingPerpendicular", 0, Bound.Any, new NumberUnit(Length: -2)),
            section.Number("rotation", null, Bound.Positive, new NumberUnit(Length: -3))
        );
        return IsSound(section, "", inverse) ? Particle.Invert(inverse) : null;
    }

    private static double[,] Blocks(JobSection section)
    {
        double[,] translation = Block(section, "translation", 1),
            rotation = Block(section, "rotation", 3);
        return ResistanceMatrix.FromBlocks(
            translation,
            section.Table("coupling", 3, 3, new double[3, 3], new NumberUnit(Length: 2)),
            rotation
        );
    }

    private static double[,] Block(JobSection section, string key, int power)
    {
        if (section.Rank(key) > 1)
        {
            return section.SymmetricTable(key, 3, RoundedAsymmetry, new NumberUnit(Length: power));
        }

        double[] diagonal = section.Numbers(key, 3, null, Bound.Positive, new NumberUnit(Length: power));
        return SmallMatrix.Create(3, 3, (i, j) => i == j ? diagonal[i] : 0);
    }

    private static bool IsSound(JobSection section, string key, double[,] matrix)
    {
        // A placeholder has been reported already, but a fault in another key must not hide this one.
        if (
            !Array.Exists(matrix.Flattened(), double.IsNaN)
            && !Particle.IsPositiveDefinite(matrix)
            && HasPositiveDiagonal(matrix)
        )
        {
            section.Fault(
                key,
                "is not positive definite, so some motion would gain energy from the fluid. "
                    + "The entries off the diagonal are too large for those on it: check their sizes and units."
            );
        }

        return !section.HasFaults;
    }

    private static bool HasPositiveDiagonal(double[,] matrix) =>
        Enumerable.Range(0, matrix.GetLength(0)).All(i => matrix[i, i] > 0);
}
