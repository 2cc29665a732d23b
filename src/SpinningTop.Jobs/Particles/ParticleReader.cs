using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles;

/// <summary>Reads the section "particle".</summary>
internal static class ParticleReader
{
    /// <summary>A new shape is one reader and one line here.</summary>
    private static readonly BodySource[] Sources =
    [
        new("resistance", (section, _) => Known(MatrixReaders.Resistance(section))) { IsShape = false },
        new("diffusion", (section, _) => Known(MatrixReaders.Diffusion(section))) { IsShape = false },
        new("sphere", ShapeReaders.ReadSphere),
        new("ellipsoid", ShapeReaders.ReadEllipsoid),
        new("beads", ShapeReaders.ReadBeads) { IsSlow = true, IsSection = false },
        new("mesh", ShapeReaders.ReadMesh) { IsSlow = true, HasPanels = true },
        new("cuboid", ShapeReaders.ReadCuboid) { IsSlow = true, HasPanels = true },
        new("cylinder", ShapeReaders.ReadCylinder) { IsSlow = true, HasPanels = true },
        new("L", ShapeReaders.ReadL)
        {
            IsSlow = true,
            HasPanels = true,
            Plane = "xy",
        },
        new("boomerang", ShapeReaders.ReadBoomerang)
        {
            IsSlow = true,
            HasPanels = true,
            Plane = "xy",
        },
        new("helix", ShapeReaders.ReadHelix) { IsSlow = true },
    ];

    private static readonly string[] Keys = [.. Sources.Select(source => source.Key), "planar", "file"];

    /// <summary>The keys on which a wall's table depends. A sphere needs none, and scale and reference point share one.</summary>
    public static string[] ShapePaths =>
        [.. Keys.Except(["sphere"]).Concat(["beadRadius", "tolerance"]).Select(key => $"particle.{key}")];

    /// <summary>Null after a fault.</summary>
    /// <param name="skipsSolves">The job will be refused, so a shape that is slow to solve gives null too.</param>
    public static Particle? Read(JobSection particle, ParticleCache cache, bool skipsSolves)
    {
        string? key = particle.HasFaults ? null : particle.OneOf(required: true, Keys);
        key = key == "file" ? FileInliner.Inline(particle) : key;
        if (key is null)
        {
            Array.ForEach(
                [.. Keys, "beadRadius", "tolerance", "scale", "reference", "plane", "strain", Substrate.Key],
                particle.Ignore
            );
            return null;
        }

        return key == "planar"
            ? Planar(particle)
            : Spatial(particle, Array.Find(Sources, source => source.Key == key)!, cache, skipsSolves);
    }

    private static Func<RigidBody> Known(RigidBody? body) => () => body!;

    private static Particle? Planar(JobSection particle)
    {
        double[,]? resistance = MatrixReaders.Planar(particle.Section("planar"));
        Func<double[,], double[,]>? strain = StrainReader.Read(particle, axes: 2);
        if (particle.Dimensions != 2)
        {
            particle.Fault(
                "planar",
                "describes a particle in a plane. Set dimensions to 2, or give particle.resistance or a shape."
            );
        }

        foreach (string key in (string[])["scale", "reference", "plane", Substrate.Key])
        {
            if (particle.Has(key))
            {
                particle.Ignore(key);
                particle.Fault(key, "applies to a shape or a 6×6 matrix, not to particle.planar. Remove it.");
            }
        }

        return particle.HasFaults ? null : new Particle(resistance!, strain?.Invoke(new Particle(resistance!).SpatialResistance));
    }

    private static Particle? Spatial(JobSection particle, BodySource source, ParticleCache cache, bool skipsSolves)
    {
        ShapeSolver solver = source.HasPanels ? ShapeSolver.Read(particle, cache) : new ShapeSolver(cache);
        Func<RigidBody> solve = source.Read(source.IsSection ? particle.Section(source.Key) : particle, solver);
        Func<double[,], double[,]>? strain = StrainReader.Read(particle, axes: 3);
        var placement = Placement.Read(particle);
        string? plane = PlaneReader.Read(particle, source.Plane);
        var substrate = Substrate.Read(particle, source.IsShape);
        if (
            particle.HasFaults
            || (source.IsSlow && (skipsSolves || particle.HasKnownFault))
            || Solved(particle, source.Key, solve, solver.Tolerance) is not { } own
        )
        {
            return null;
        }

        RigidBody strained = strain is null ? own : own with { StrainCoupling = strain(own.Resistance) };
        strained = source.IsShape ? strained with { Outline = new(new(() => cache.ShapeOf(own))) } : strained;
        if (placement.Apply(particle, strained) is not { } body)
        {
            return null;
        }

        var spatial = new Particle(body.Resistance, body.StrainCoupling, body.Beads) { Body = body };
        Particle held = plane is null ? spatial : PlaneReader.Hold(particle, spatial, plane);
        return substrate is null ? held : substrate.Beneath(particle, held, cache);
    }

    private static RigidBody? Solved(JobSection particle, string key, Func<RigidBody> solve, double tolerance)
    {
        const double TrustedError = 0.005;
        try
        {
            RigidBody body = solve();
            if (body.Error > Math.Max(TrustedError, tolerance))
            {
                particle.Warn(
                    key,
                    $"the resistance is good to only about {100 * body.Error:0.#}%: the shape has more detail "
                        + "than the solver resolves."
                );
            }

            if (key == "beads" && BeadModel.TypicalError(body.Beads) is > BeadModel.TouchingError and double shortfall)
            {
                particle.Warn(
                    key,
                    $"some beads overlap deeply, so the resistance may be up to about {100 * shortfall:0}% below that of "
                        + "the solid body, most of all in rotation. A mesh of its surface is more accurate."
                );
            }

            return body;
        }
        catch (BadInputException failure)
        {
            particle.Fault(key, failure);
            return null;
        }
    }

    /// <param name="Key">Its key in the section.</param>
    /// <param name="Read">Reads the key and returns the work of solving, which is done only if nothing is at fault.</param>
    private sealed record BodySource(string Key, Func<JobSection, ShapeSolver, Func<RigidBody>> Read)
    {
        /// <summary>Whether the key holds a section, which the reader is given; otherwise it is given "particle".</summary>
        public bool IsSection { get; init; } = true;

        public bool IsShape { get; init; } = true;

        public bool IsSlow { get; init; }

        public bool HasPanels { get; init; }

        /// <summary>The default of particle.plane.</summary>
        public string Plane { get; init; } = "zy";
    }
}
