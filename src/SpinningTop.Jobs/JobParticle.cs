using SpinningTop.Jobs.Layers;
using SpinningTop.Jobs.Loading;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Jobs.Points;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs;

/// <summary>The particle of a job in its fluid, at the first point of any sweep.</summary>
/// <param name="Model">Holds the particle, kT and the viscosity, and nothing that acts on it.</param>
/// <param name="Units">The job's.</param>
/// <param name="Warnings">What the user must be told.</param>
public sealed record JobParticle(Model Model, UnitSystem Units, IReadOnlyList<string> Warnings)
{
    /// <summary>The file that gave the particle, if one did.</summary>
    internal ParticleFile? File { get; private init; }

    /// <summary>
    /// For a model of beads, the error to expect in H. Those of a helix overlap, but are enlarged to make up for it.
    /// </summary>
    internal double? BeadError =>
        Model.Particle.Body?.Beads is { Count: > 1 } beads
            ? (IsHelix ? BeadModel.TouchingError : BeadModel.TypicalError(beads))
            : null;

    private bool IsHelix { get; init; }

    /// <param name="layers">The job.</param>
    /// <param name="cache">Of solved shapes.</param>
    /// <param name="file">The file that the job names, if it has been read already.</param>
    internal static JobParticle Read(JobLayers layers, ParticleCache cache, ParticleFile? file = null)
    {
        var outline = JobOutline.Read(layers);
        outline.Record.ParticleFile = file;
        (double thermalEnergy, double viscosity) = ModelReader.ReadFluid(
            outline.FirstSection,
            outline.FirstSection.Section("fluid")
        );
        Particle? particle = PointReader.ReadFirstParticle(outline, cache, skipsSolves: false);
        outline.FirstSection.Section("fluid").Ignore("noise");
        if (outline.Record.SlotsUnder("particle", "fluid").Length > 0)
        {
            outline.FirstPass.Add(
                new Diagnostic("sweep", "changes the particle or the fluid; this is its first point.", IsFault: false)
            );
        }

        var log = new DiagnosticLog();
        log.AddRange([.. outline.KeyFaults(unusedToo: false), .. outline.FirstPass.Diagnostics]);
        List<string> lines = log.Lines(faults: log.HasFaults, 0, _ => "");
        return log.HasFaults
            ? throw new BadInputException(lines)
            : new JobParticle(
                new Model(particle!) { ThermalEnergy = thermalEnergy, Viscosity = viscosity },
                outline.FirstPass.Units,
                lines
            )
            {
                File = outline.Record.ParticleFile,
                IsHelix = outline.Record.Resolved.Find("particle")!.Holds("helix"),
            };
    }
}
