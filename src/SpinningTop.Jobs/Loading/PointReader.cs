using SpinningTop.Jobs.Accuracy;
using SpinningTop.Jobs.Fields;
using SpinningTop.Jobs.Particles;
using SpinningTop.Jobs.Points;
using SpinningTop.Jobs.Reading;
using SpinningTop.Jobs.Sweeps;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Loading;

/// <summary>The second step of loading: all that the points share. With it any thread can read any point.</summary>
/// <param name="Settings">Null if the times are at fault.</param>
/// <param name="FirstRequest">The accuracy that is asked of the first point, or null if the job asks for none.</param>
internal sealed record PointReader(JobOutline Outline, ParticleCache Cache, Settings? Settings, AccuracyRequest? FirstRequest)
{
    /// <summary>Null if a fault leaves no simulation.</summary>
    public Simulation? First { get; private init; }

    public bool IsParticleSwept { get; private init; }

    /// <summary>Leaves out the points whose shape is slow to solve, for a job that is going to be refused.</summary>
    public bool SkipsSolves { get; init; }

    public Sweep Sweep => Outline.Sweep;

    /// <summary>The slots of the swept numbers that change what is measured rather than the model.</summary>
    public int[] StatisticsSlots => field ??= Outline.Record.SlotsUnder("statistics", AccuracyRequest.Key);

    private Particle? FirstParticle { get; init; }

    public static PointReader ReadFirst(JobOutline outline, ParticleCache cache)
    {
        JobSection job = outline.FirstSection;
        Settings? settings = SettingsReader.Read(job);
        double? step = SettingsReader.ReadStep(job.Section("time"));
        var reader = new PointReader(outline, cache, settings, AccuracyRequest.Read(job, step));
        Func<Particle?, Model?> complete = ModelReader.Read(job);

        // A rehearsal without the particle finds the faults of the fields before a shape is solved for minutes.
        JobPass rehearsal = outline.FirstPass.Another(outline.FirstPass.Swept, outline.Record);
        var section = new JobSection(outline.Root, rehearsal);
        reader.Assemble(section, rehearsal, ModelReader.Read(section), null, step, reader.FirstRequest);
        Particle? particle = ReadFirstParticle(outline, cache, skipsSolves: rehearsal.FaultCount > 0);
        NoSlipReader.RefuseManyShapes(job, () =>
            outline.Sweep.NumbersAlong(outline.Record.SlotsUnder(ParticleReader.ShapePaths))
        );
        return reader with
        {
            FirstParticle = particle,
            IsParticleSwept = job.Section("particle").IsSwept,
            First = reader.Assemble(job, outline.FirstPass, complete, particle, step, reader.FirstRequest),
        };
    }

    /// <summary>Null after a fault.</summary>
    public static Particle? ReadFirstParticle(JobOutline outline, ParticleCache cache, bool skipsSolves)
    {
        using var progress = Progress.Begin("Preparing the particle");
        return ParticleReader.Read(outline.FirstSection.Section("particle"), cache, skipsSolves || outline.LayerFaults.Count > 0);
    }

    /// <summary>Null if a fault leaves no simulation.</summary>
    /// <remarks>Where an accuracy is requested, it has its plan if there are plans, and else its least ensemble.</remarks>
    public Simulation? Read(long point, JobPlans? plans, out JobPass pass)
    {
        pass = Outline.FirstPass.Another(Sweep.Numbers(point));
        var section = new JobSection(Outline.Root, pass);
        double? step = SettingsReader.ReadStep(section.Section("time"));
        Func<Particle?, Model?> complete = ModelReader.Read(section);
        Particle? particle = IsParticleSwept
            ? ParticleReader.Read(section.Section("particle"), Cache, SkipsSolves)
            : FirstParticle;
        particle = IsParticleSwept && SkipsSolves && NoSlipReader.IsAskedIn(section) ? null : particle;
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

        var section = new JobSection(Outline.Root, Outline.FirstPass.Another(Sweep.Numbers(point)));
        return AccuracyRequest.Read(section, SettingsReader.ReadStep(section.Section("time")));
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
