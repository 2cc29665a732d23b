using SpinningTop.Jobs.Accuracy;
using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Costs;
using SpinningTop.Jobs.Layers;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Jobs.Points;
using SpinningTop.Jobs.Reading;
using SpinningTop.Jobs.Sweeps;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;

namespace SpinningTop.Jobs;

/// <summary>A valid job: a grid of simulations that share their times and the layout of their results.</summary>
public sealed class Job
{
    private readonly PointReader reader;
    private readonly DiagnosticLog log = new();
    private Lazy<JobSurvey> survey;
    private Lazy<JobPlans?> plans = new((JobPlans?)null);

    private Job(JobLayers layers, ParticleCache? cache, bool checkEveryPoint)
    {
        Particles = cache ?? new ParticleCache();
        reader = new PointReader(layers, Particles);
        Simulation? first = reader.ReadFirst();
        JobPass pass = reader.FirstPass;
        List<Diagnostic> keyFaults = reader.KeyFaults(unusedToo: first is not null && pass.FaultCount == 0);
        var axes = new SweepAxes(reader.Sweep, reader.Record, Units);
        axes.Resolve(reportUnread: first is not null && pass.FaultCount == 0 && keyFaults.Count == 0);

        // Nothing that grows with the number of points is made before the sizes are known to be within the limits.
        ResultLayout? layout = first is not null && reader.Sweep.IsWithinLimits ? ResultPlan.Of(first, reader) : null;
        if (layout is not null)
        {
            axes.RefuseClashes(layout);
        }

        bool canSurvey = reader.Sweep.IsWithinLimits && (first is null || layout is not null);
        using (Progress.Begin("Laying out the sweep"))
        {
            Axes = canSurvey ? axes.Build() : [];
            if (canSurvey && checkEveryPoint)
            {
                reader.Sweep.RefuseRepeatedValues();
            }
        }

        log.AddRange(keyFaults);
        bool hasKnownFault = log.HasFaults || pass.FaultCount > 0 || (checkEveryPoint && IsAtFaultWithoutSolving());
        pass.HasKnownFault = hasKnownFault;
        survey = new(() => JobSurvey.Of(reader, Describe, hasKnownFault));
        if (checkEveryPoint || hasKnownFault)
        {
            RefuseFaults(surveyed: canSurvey && checkEveryPoint);
        }

        (Layout, Time, ResolvedJson) = (layout!, first!.Time, reader.ResolvedJson());
    }

    /// <summary>
    /// The job with every layer and default applied and every file inlined. It is itself a job, which resolves to the same
    /// text, and two jobs with the same text give the same results.
    /// </summary>
    public string ResolvedJson { get; }

    public UnitSystem Units => reader.FirstPass.Units;

    public int Dimensions => reader.FirstPass.Dimensions;

    public ResultLayout Layout { get; }

    public TimeGrid Time { get; }

    public IReadOnlyList<SweepAxis> Axes { get; }

    /// <summary>Points are numbered row-major over the axes.</summary>
    public long PointCount => (long)reader.Sweep.PointCount;

    /// <summary>The size of the numbers in the result file.</summary>
    public double ResultBytes => sizeof(double) * (double)Layout.Size * PointCount;

    /// <summary>The matrices that were solved for this job's shapes.</summary>
    public ParticleCache Particles { get; }

    /// <summary>What the user must be told. After <see cref="FromResolved"/>, the first use reads every point.</summary>
    public IReadOnlyList<string> Warnings => field ??= Diagnostics(faults: false, surveyed: true);

    /// <summary>The steps of all trajectories. After <see cref="FromResolved"/>, the first use reads every point.</summary>
    public double TotalSteps => survey.Value.TotalSteps;

    internal ParticleFile? ParticleFile => reader.Record.ParticleFile;

    /// <summary>The work at T = 0 and the work above it, where there is any. Their steps cost different times.</summary>
    internal IReadOnlyList<Workload> Workloads => survey.Value.Workloads;

    /// <summary>The accuracy that is asked of the first point, or null if the job asks for none.</summary>
    internal AccuracyRequest? Accuracy => reader.FirstRequest;

    /// <summary>What the pilots chose for a requested accuracy, or null.</summary>
    internal JobPlans? Plans => plans.Value;

    /// <summary>Reads a job with its profile, the SPINTOP_ variables and its assignments, and checks every point.</summary>
    /// <remarks>For a requested accuracy it runs the pilots, unless the cache holds their plans.</remarks>
    /// <exception cref="BadInputException">It lists every fault.</exception>
    public static Job Load(JobSource source, ParticleCache? cache = null) => LoadUnplanned(source, cache).Planned();

    /// <summary>
    /// Rebuilds a job from its <see cref="ResolvedJson"/>. This reads no file or variable, and only the first point.
    /// </summary>
    /// <exception cref="BadInputException">The text is not a resolved job.</exception>
    public static Job FromResolved(string resolvedJson, ParticleCache? cache = null)
    {
        var layers = new JobLayers();
        layers.AddFile(resolvedJson, "the stored job");
        return new Job(layers, cache, checkEveryPoint: false).PlannedOnDemand();
    }

    /// <summary>Reads only a job's particle and fluid, at its first point. The job may lack all else.</summary>
    /// <exception cref="BadInputException">It lists every fault of those sections.</exception>
    public static JobParticle LoadParticle(JobSource source, ParticleCache? cache = null) =>
        JobParticle.Read(JobLayers.Of(source, Environment.GetEnvironmentVariables()), cache ?? new ParticleCache());

    /// <summary>Builds a point. Any thread may call this, and nothing is kept.</summary>
    public Simulation Point(long index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((ulong)index, (ulong)PointCount, nameof(index));
        return reader.Read(index, Plans, out JobPass pass)
            ?? throw new BadInputException([
                .. pass.Diagnostics.Where(diagnostic => diagnostic.IsFault).Select(fault => $"{fault} (At {Describe(index)}.)"),
            ]);
    }

    /// <summary>A point by its coordinates, as in "temperature = 0.05".</summary>
    public string Describe(long index)
    {
        int[] indices = reader.Sweep.Indices(index);
        return Axes.Count == 0
            ? "the only point"
            : string.Join(", ", Axes.Select((axis, n) => $"{axis.Name} = {axis.Coordinate.Values[indices[n]]:g15}"));
    }

    /// <summary>Checks a job without running pilots. With a requested accuracy, its points have their least ensemble.</summary>
    internal static Job LoadUnplanned(JobSource source, ParticleCache? cache = null) =>
        Load(JobLayers.Of(source, Environment.GetEnvironmentVariables()), cache);

    /// <inheritdoc cref="LoadUnplanned"/>
    internal static Job Load(JobLayers layers, ParticleCache? cache) => new(layers, cache, checkEveryPoint: true);

    /// <summary>Gives the points their plans, if an accuracy is requested, and checks the job again with them.</summary>
    internal Job Planned()
    {
        if (PlannedOnDemand().Plans is not null)
        {
            RefuseFaults(surveyed: true);
        }

        return this;
    }

    /// <summary>How far a finished point got, if it has not reached the requested accuracy; otherwise null.</summary>
    internal string? MissedAccuracy(long point, double[] result) => reader.Request(point)?.Miss(Layout, result, Plans![point]);

    private Job PlannedOnDemand()
    {
        plans = new(() => JobPlans.Of(reader, ResolvedJson, Particles));
        survey = Accuracy is null ? survey : new(() => JobSurvey.Of(reader, Describe, hasKnownFault: false, Plans));
        return this;
    }

    private void RefuseFaults(bool surveyed)
    {
        if (Diagnostics(faults: true, surveyed) is { Count: > 0 } faults)
        {
            throw new BadInputException(faults);
        }
    }

    /// <summary>A sweep over a shape can take hours to solve, so its points are first read with the solves left out.</summary>
    private bool IsAtFaultWithoutSolving()
    {
        reader.FirstPass.HasKnownFault = true;
        return reader.IsParticleSwept
            && Particles.Solved > 0
            && JobSurvey.Of(reader, Describe, hasKnownFault: true).Log.HasFaults;
    }

    /// <summary>
    /// What the first pass found and the survey found again is told by the survey, which knows at which points it holds.
    /// </summary>
    private List<string> Diagnostics(bool faults, bool surveyed)
    {
        var all = new DiagnosticLog();
        all.Absorb(log);
        HashSet<Diagnostic> repeated = [];
        if (surveyed && reader.FirstPass.Diagnostics.Count > 0)
        {
            reader.Read(0, plans: null, out JobPass again);
            repeated.UnionWith(again.Diagnostics);
        }

        all.AddRange(reader.FirstPass.Diagnostics.Where(diagnostic => !repeated.Contains(diagnostic)));
        List<string> lines = all.Lines(faults, 0, Describe);
        return surveyed ? [.. lines, .. survey.Value.Log.Lines(faults, survey.Value.Examined, Describe)] : lines;
    }
}
