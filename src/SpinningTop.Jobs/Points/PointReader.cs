using SpinningTop.Jobs.Accuracy;
using SpinningTop.Jobs.Fields;
using SpinningTop.Jobs.Layers;
using SpinningTop.Jobs.Particles;
using SpinningTop.Jobs.Reading;
using SpinningTop.Jobs.Sweeps;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Points;

/// <summary>Runs the readers over a job: once for all that its points share, and then for any point, on any thread.</summary>
internal sealed class PointReader
{
    /// <summary>In the order of the resolved job.</summary>
    private static readonly string[] TopKeys =
    [
        "units",
        "dimensions",
        "particle",
        "fluid",
        "drive",
        "external",
        "flow",
        "initial",
        "time",
        "ensemble",
        "integrator",
        "statistics",
        "accuracy",
        "output",
        "sweep",
    ];

    private readonly JobNode root;
    private readonly ParticleCache cache;
    private readonly JobSection job;
    private readonly List<Diagnostic> layerFaults;
    private Particle? sharedParticle;

    /// <summary>Reads what gives all other keys their meaning: the units, the dimensions and the sweep.</summary>
    public PointReader(JobLayers layers, ParticleCache cache)
    {
        (root, layerFaults, this.cache) = (layers.Merge(), layers.Faults, cache);
        FirstPass = new JobPass { Record = Record = new JobRecord(layers.Folder) };
        job = new JobSection(root, FirstPass);
        Array.ForEach(TopKeys, key => job.Has(key));
        job.Ignore("$schema");
        job.Ignore("description");
        job.Ignore("slurm");
        string units = job.Choice("units", UnitSystem.Reduced.Name, [.. UnitSystem.All.Select(system => system.Name)]);
        FirstPass.Units = UnitSystem.All.First(system => system.Name == units);
        int faults = FirstPass.FaultCount,
            dimensions = (int)job.Integer("dimensions", 3, 2, 3);
        FirstPass.Dimensions = FirstPass.FaultCount == faults ? dimensions : 3;
        Sweep = Sweep.Read(job, root);
        FirstPass.Swept = Sweep.FirstPoint;
    }

    public JobPass FirstPass { get; }

    /// <summary>The whole job, as the first pass sees it.</summary>
    public JobSection FirstSection => job;

    public JobRecord Record { get; }

    public Sweep Sweep { get; }

    public bool IsParticleSwept { get; private set; }

    /// <summary>The slots of the swept numbers that change what is measured rather than the model.</summary>
    public int[] StatisticsSlots =>
        field ??= [
            .. Record
                .SweptNumbers.Where(swept => swept.Value.Path.Split('.')[0] is "statistics" or AccuracyRequest.Key)
                .Select(swept => swept.Key.Slot),
        ];

    /// <summary>Null if the times are at fault.</summary>
    public Settings? Settings { get; private set; }

    /// <summary>The accuracy that is asked of the first point, or null if the job asks for none.</summary>
    public AccuracyRequest? FirstRequest { get; private set; }

    /// <summary>Reads the rest of the job at its first point. Null if a fault leaves no simulation.</summary>
    public Simulation? ReadFirst()
    {
        Settings = SettingsReader.Read(job);
        double? step = SettingsReader.ReadStep(job.Section("time"));
        FirstRequest = AccuracyRequest.Read(job, step);
        Func<Particle?, Model?> complete = ModelReader.Read(job);

        // A rehearsal without the particle finds the faults of the fields before a shape is solved for minutes.
        var rehearsal = FirstPass.Another(FirstPass.Swept, Record);
        var section = new JobSection(root, rehearsal);
        Assemble(section, rehearsal, ModelReader.Read(section), null, step, FirstRequest);
        FirstPass.HasKnownFault = layerFaults.Count > 0 || rehearsal.FaultCount > 0;
        JobSection particle = job.Section("particle");
        sharedParticle = ReadFirstParticle(particle);
        IsParticleSwept = particle.IsSwept;
        return Assemble(job, FirstPass, complete, sharedParticle, step, FirstRequest);
    }

    /// <summary>Reads only the particle and its fluid, at the first point. Null if either is at fault.</summary>
    public Model? ReadParticle()
    {
        (double thermalEnergy, double viscosity) = ModelReader.ReadFluid(job, job.Section("fluid"));
        FirstPass.HasKnownFault = layerFaults.Count > 0;
        return ReadFirstParticle(job.Section("particle")) is { } particle
            ? new Model(particle) { ThermalEnergy = thermalEnergy, Viscosity = viscosity }
            : null;
    }

    /// <summary>Reads one point after <see cref="ReadFirst"/>. Null if a fault leaves no simulation.</summary>
    /// <remarks>Where an accuracy is requested, it has its plan if there are plans, and else its least ensemble.</remarks>
    public Simulation? Read(long point, JobPlans? plans, out JobPass pass)
    {
        pass = FirstPass.Another(Sweep.Numbers(point));
        var section = new JobSection(root, pass);
        double? step = SettingsReader.ReadStep(section.Section("time"));
        Func<Particle?, Model?> complete = ModelReader.Read(section);
        Particle? particle = IsParticleSwept ? ParticleReader.Read(section.Section("particle"), cache) : sharedParticle;
        Simulation? simulation = Assemble(section, pass, complete, particle, step, AccuracyRequest.Read(section, step));
        return simulation is null ? null : plans?[point].Apply(simulation) ?? simulation;
    }

    /// <summary>The accuracy that is asked of a point, or null if the job asks for none.</summary>
    public AccuracyRequest? Request(long point)
    {
        if (FirstRequest is null)
        {
            return null;
        }

        var section = new JobSection(root, FirstPass.Another(Sweep.Numbers(point)));
        return AccuracyRequest.Read(section, SettingsReader.ReadStep(section.Section("time")));
    }

    /// <summary>The faults of the layers, and the keys that the readers so far do not know.</summary>
    public List<Diagnostic> KeyFaults(bool unusedToo) => [.. layerFaults, .. UnknownKeys.In(root, Record, unusedToo)];

    public string ResolvedJson()
    {
        var ordered = new JobNode(NodeKind.Section);
        foreach (string key in TopKeys)
        {
            if (Record.Resolved.Find(key) is { } value and not { Kind: NodeKind.Section, Count: 0 })
            {
                ordered.Set(key, value);
            }
        }

        return CanonicalJson.Of(ordered);
    }

    private Particle? ReadFirstParticle(JobSection particle)
    {
        using var progress = Progress.Begin("Preparing the particle");
        return ParticleReader.Read(particle, cache);
    }

    private Simulation? Assemble(
        JobSection section,
        JobPass pass,
        Func<Particle?, Model?> complete,
        Particle? particle,
        double? step,
        AccuracyRequest? request
    )
    {
        int faults = pass.FaultCount;
        Model? model = complete(particle);
        IReadOnlyList<Observable> observables = ObservableReaders.Read(
            section,
            pass.FaultCount == faults ? model : null,
            Settings?.Time
        );
        bool hasFaults = step is double.NaN || pass.FaultCount > faults;
        Simulation? point =
            hasFaults || model is null || Settings is not { } settings
                ? null
                : new(model, settings.Time)
                {
                    RequestedStep = step,
                    Integrator = settings.Integrator,
                    Noise = settings.Noise,
                    Trajectories = settings.Trajectories,
                    Seed = settings.Seed,
                    Keep = settings.Keep,
                    ChecksStep = settings.ChecksStep,
                    Observables = observables,
                };
        return point is null ? null : request?.Unplanned(point) ?? point;
    }
}
