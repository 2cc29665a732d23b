using System.Globalization;
using System.Text.RegularExpressions;
using SpinningTop.Jobs.Layers;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Particles;

/// <summary>The particle of a job or of a shape file, which is read as a job that names only that file.</summary>
/// <param name="Source">The file, with assignments that apply to either kind.</param>
internal sealed partial record TensorSource(JobSource Source)
{
    /// <summary>Replaces the job's, in its units.</summary>
    public double? Temperature { get; init; }

    public double? Viscosity { get; init; }

    /// <summary>The file is a plain table of D, measured at the temperature and viscosity.</summary>
    public bool IsDiffusion { get; init; }

    /// <summary>As the user typed it. For atoms it is in ångströms like their positions, unless units were chosen.</summary>
    public string? BeadRadius { get; init; }

    /// <summary>The particle, and the format of the file unless it is a job.</summary>
    public (JobParticle Particle, string? Format) Load()
    {
        if (Temperature is < 0 || Viscosity is <= 0 || !double.IsFinite((Temperature ?? 0) + (Viscosity ?? 0)))
        {
            throw new BadInputException(
                "--temperature must be finite and not negative, and --viscosity finite and greater than 0."
            );
        }

        if (IsDiffusion && (Temperature is null || Viscosity is null))
        {
            throw new BadInputException(
                "--diffusion needs the --temperature and --viscosity at which the matrix was measured, and the --units."
            );
        }

        if (!IsDiffusion && IsJob(Source.Path))
        {
            // A viscosity given here also silences the warning that the job has none.
            string[] fluid = Viscosity is { } given ? [$"fluid.viscosity={given:R}"] : [];
            JobSource job = Source with { Sets = [.. Source.Sets, .. fluid, .. RadiusAssignment(1)] };
            return (InFluid(Job.LoadParticle(job, new ParticleCache()), Temperature, Viscosity), null);
        }

        JobParticle particle = LoadFile();
        return (particle, particle.File?.Format);
    }

    private JobParticle LoadFile()
    {
        ParticleFile? file = IsDiffusion ? null : ParticleFile.Read(Source.Path);
        string usual = file?.Metres is null ? "reduced" : "micro";
        string? chosen = Source
            .Sets.LastOrDefault(set => set.StartsWith("units=", StringComparison.OrdinalIgnoreCase))
            ?["units=".Length..].Trim('"');
        string units = chosen ?? usual;
        bool isPhysical = UnitSystem.All.Any(system =>
            system.Metres is not null && system.Name.Equals(units, StringComparison.OrdinalIgnoreCase)
        );
        (double temperature, double viscosity) = isPhysical ? file?.Fluid ?? (293.15, 1e-3) : (1, 1);
        string path = $"\"{System.Text.Json.JsonEncodedText.Encode(Source.Path)}\"";
        string fluid = $"\"temperature\": {Temperature ?? temperature:R}, \"viscosity\": {Viscosity ?? viscosity:R}";
        string particle = IsDiffusion ? $"\"diffusion\": {{ \"file\": {path}, {fluid} }}" : $"\"file\": {path}";
        var layers = new JobLayers { Folder = "" };
        layers.AddFile($"{{ \"units\": \"{usual}\", \"particle\": {{ {particle} }}, \"fluid\": {{ {fluid} }} }}", Source.Path);
        double radiusUnit =
            file is { HoldsAtoms: true } && chosen is null ? ParticleFile.Angstrom / UnitSystem.Micro.Metres!.Value : 1;
        Array.ForEach([.. Source.Sets, .. RadiusAssignment(radiusUnit)], layers.AddAssignment);
        return JobParticle.Read(layers, new ParticleCache(), file);
    }

    /// <summary>What is no positive number is passed on as it is, for the job's reader to refuse.</summary>
    private string[] RadiusAssignment(double unit) =>
        double.TryParse(BeadRadius, NumberStyles.Float, null, out double radius) && radius > 0
            ? [$"particle.beadRadius={radius * unit:R}"]
        : BeadRadius is null ? []
        : [$"particle.beadRadius={BeadRadius}"];

    /// <summary>A pipe can be read only once, so it is taken to hold a job.</summary>
    private static bool IsJob(string path) =>
        Path.GetExtension(path).StartsWith(".json", StringComparison.OrdinalIgnoreCase)
        || path.StartsWith("/dev/", StringComparison.Ordinal)
        || (
            path == TextFile.StandardStream
            && ParticleKey().IsMatch(TextFile.Decode(TextFile.ReadBytes(path, "file", Checks.JobLimits.FileMegabytes)))
        )
        || (
            new FileInfo(path.Length == 0 ? "." : path) is { Exists: true, Length: < 1 << 20 }
            && ParticleKey().IsMatch(TextFile.Decode(TextFile.ReadBytes(path, "file", 1)))
        );

    private static JobParticle InFluid(JobParticle loaded, double? temperature, double? viscosity) =>
        loaded with
        {
            Model = loaded.Model with
            {
                ThermalEnergy = loaded.Units.Boltzmann * temperature ?? loaded.Model.ThermalEnergy,
                Viscosity = viscosity ?? loaded.Model.Viscosity,
            },
        };

    /// <summary>The colon tells it from the name of a column.</summary>
    [GeneratedRegex(@"""particle""\s*:", RegexOptions.IgnoreCase)]
    private static partial Regex ParticleKey();
}
