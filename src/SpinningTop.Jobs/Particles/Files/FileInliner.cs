using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>
/// Puts the contents of a particle file into the job, in the job's units, so that the resolved job needs no file.
/// </summary>
internal static class FileInliner
{
    /// <summary>Replaces particle.file by the key that holds the same, and returns that key; null after a fault.</summary>
    public static string? Inline(JobSection particle)
    {
        try
        {
            return Open(particle, FileFormats.Read) is { } file ? Put(file, particle) : null;
        }
        catch (BadInputException failure)
        {
            particle.Fault("file", failure);
            return null;
        }
    }

    /// <summary>Replaces the file of particle.diffusion by its matrix. False after a fault.</summary>
    public static bool InlineDiffusion(JobSection section)
    {
        try
        {
            if (Open(section, FileFormats.ReadDiffusion) is { } table)
            {
                section.Put("matrix", JobNode.Of(table.Resistance!));
            }
        }
        catch (BadInputException failure)
        {
            section.Fault("file", failure);
        }

        return section.Has("matrix");
    }

    private static ParticleFile? Open(JobSection section, Func<FileContents, ParticleFile> reader)
    {
        if (section.TakeFile("file") is not { } path)
        {
            return null;
        }

        JobRecord record = section.Record!;
        record.ParticleFile = record.ParticleFile?.Path == path ? record.ParticleFile : ParticleFile.Read(path, reader);
        foreach (string warning in record.ParticleFile.Warnings)
        {
            section.Warn("file", $"{path}: {warning}");
        }

        return record.ParticleFile;
    }

    private static string Put(ParticleFile file, JobSection particle)
    {
        double scale = file.Metres / particle.Units.Metres ?? 1;
        if (file.Metres is { } metres && particle.Units.Metres is null)
        {
            particle.Warn(
                "file",
                $"{file.Path}: {particle.Units.Name} units have no size, so the job's unit of length is now the file's, "
                    + $"{metres:g6} m. To convert it, set units to micro or SI."
            );
        }

        if (file.Resistance is { } resistance)
        {
            particle.Put("resistance", SectionOf(("matrix", new RigidBody(resistance).Scaled(scale).Resistance)));
            return "resistance";
        }

        if (file.Mesh is { } mesh)
        {
            JobNode section = SectionOf(
                ("vertices", SmallMatrix.Create(mesh.Vertices.Count, 3, (i, j) => scale * mesh.Vertices[i][j])),
                ("triangles", SmallMatrix.Create(mesh.Triangles.Count, 3, (i, j) => mesh.Triangles[i][j]))
            );
            if (file.Coarsening is { } cost)
            {
                var coarsened = new JobNode(NodeKind.Section);
                coarsened.Set("error", JobNode.Of(cost.Error));
                coarsened.Set("facetingError", JobNode.Of(cost.FacetingError));
                section.Set("coarsened", coarsened);
            }

            particle.Put("mesh", section);
            return "mesh";
        }

        SettleRadius(file, particle, scale);
        particle.Put("beads", JobNode.Of(file.Beads!.Times(scale)));
        return "beads";
    }

    private static void SettleRadius(ParticleFile file, JobSection particle, double scale)
    {
        const string Key = "particle.beadRadius (to 'spintop tensor', --bead-radius)";
        switch (HasRadii: file.Beads!.GetLength(1) == 4, IsGiven: particle.Has("beadRadius"))
        {
            case (true, true):
                throw new BadInputException($"{file.Path}: its beads have radii of their own, so particle.beadRadius must go.");
            case (false, true) when file.Metres is not null:
                TellRadius(file, particle, scale);
                break;
            case (false, false) when file.BeadRadius is { } radius:
                particle.Warn(
                    "file",
                    $"{file.Path}: its beads have no radius, so they get half the stated spacing, {scale * radius:g6}. "
                        + "particle.beadRadius sets another."
                );
                particle.Put("beadRadius", JobNode.Of(scale * radius));
                break;
            case (false, false):
                throw new BadInputException(
                    file.HoldsAtoms
                        ? $"{file.Path}: this is read as {file.Format}, whose atoms have no radius. Give {Key}. "
                            + "For the heavy atoms of a protein in water, HYDROPRO takes 2.9 Å."
                            + (file.Format == "XYZ" ? " If the file is a table of beads, write x y z radius as its title." : "")
                        : $"{file.Path}: its beads have no radius. Add a fourth column, or give {Key}."
                );
        }
    }

    /// <summary>The radius is in the job's unit and the positions are in the file's, and the two are easily confused.</summary>
    private static void TellRadius(ParticleFile file, JobSection particle, double scale)
    {
        const double Implausible = 100;
        if (particle.OptionalNumber("beadRadius", Bound.Positive, NumberUnit.Distance) / scale is not (> 0 and double radius))
        {
            return;
        }

        string unit = FileAccount.UnitName(file.Metres!.Value);
        particle.Record!.ParticleFile = file with { Notes = [.. file.Notes, $"each bead has the radius {radius:g6} {unit}"] };
        double[][] centers = [.. file.Beads!.Flattened().Chunk(3)];
        double span = Enumerable
            .Range(0, 3)
            .Max(axis => centers.Max(center => center[axis]) - centers.Min(center => center[axis]));
        if (span > 0 && (radius > Implausible * span || radius * centers.Length * Implausible < span))
        {
            particle.Warn(
                "beadRadius",
                $"this is {radius:g6} {unit}, but the beads of {file.Path} span {span:g3} {unit}. Check its unit."
            );
        }
    }

    private static JobNode SectionOf(params (string Key, double[,] Table)[] tables)
    {
        var section = new JobNode(NodeKind.Section);
        Array.ForEach(tables, entry => section.Set(entry.Key, JobNode.Of(entry.Table)));
        return section;
    }
}
