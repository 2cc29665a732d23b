using System.Text.Json;
using SpinningTop.Jobs.Accuracy;
using SpinningTop.Jobs.Costs;
using SpinningTop.Jobs.Layers;
using SpinningTop.Jobs.Loading;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Jobs.Reading;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;

namespace SpinningTop.Jobs;

/// <summary>A valid job: a grid of simulations that share their times and the layout of their results.</summary>
public sealed class Job
{
    private readonly ResolvedJob resolved;
    private readonly Lazy<JobPlans?> plans;
    private readonly Lazy<CheckedJob> check;

    /// <param name="resolved">Free of faults.</param>
    /// <param name="unplanned">Its check without plans, if it is to have none. Otherwise both are made on demand.</param>
    private Job(ResolvedJob resolved, CheckedJob? unplanned)
    {
        (this.resolved, ResolvedJson) = (resolved, resolved.Outline.ResolvedJson());
        plans = new(() => unplanned is null ? JobPlans.Of(resolved.Reader, ResolvedJson, Particles) : null);
        check = new(() => unplanned ?? CheckedJob.WithPlans(resolved, Plans));
    }

    /// <summary>
    /// The job with every layer and default applied and every file inlined. It is itself a job, which resolves to the same
    /// text, and two jobs with the same text give the same results.
    /// </summary>
    public string ResolvedJson { get; }

    public UnitSystem Units => resolved.Outline.FirstPass.Units;

    public int Dimensions => resolved.Outline.FirstPass.Dimensions;

    public ResultLayout Layout => resolved.Layout!;

    public TimeGrid Time => resolved.Reader.First!.Time;

    public IReadOnlyList<SweepAxis> Axes => resolved.Axes!;

    /// <summary>Points are numbered row-major over the axes.</summary>
    public long PointCount => (long)resolved.Outline.Sweep.PointCount;

    /// <summary>The size of the numbers in the result file, with the tables for a no-slip wall.</summary>
    public double ResultBytes => (sizeof(double) * (double)Layout.Size * PointCount) + Particles.TableBytes;

    /// <summary>The matrices that were solved for this job's shapes.</summary>
    public ParticleCache Particles => resolved.Reader.Cache;

    /// <summary>What the user must be told. After <see cref="FromResolved"/>, the first use reads every point.</summary>
    public IReadOnlyList<string> Warnings => field ??= check.Value.Lines(faults: false);

    /// <summary>The steps of all trajectories. After <see cref="FromResolved"/>, the first use reads every point.</summary>
    public double TotalSteps => check.Value.Survey!.TotalSteps;

    /// <summary>The job's note for people, or empty. It does not make it another job, so it is stored beside the job.</summary>
    internal string Description
    {
        get => field ??= resolved.Outline.Description;
        set;
    }

    /// <summary>The resolved job with its description, for handing it on.</summary>
    internal string DescribedJson =>
        Description.Length == 0
            ? ResolvedJson
            : $"{{\n  \"description\": \"{JsonEncodedText.Encode(Description)}\",{ResolvedJson[1..]}";

    /// <summary>For the key of each swept number, its place among a point's <see cref="SweptNumbers"/>.</summary>
    internal IReadOnlyDictionary<string, int> SweptSlots =>
        field ??= resolved.Outline.Record.SweptNumbers.ToDictionary(entry => entry.Value.Path, entry => entry.Key.Slot);

    internal bool IsParticleSwept => resolved.Reader.IsParticleSwept;

    /// <summary>What the formulas came to at the first point, by their keys.</summary>
    internal IReadOnlyDictionary<string, FormulaReading> Formulas => resolved.Outline.Record.Formulas;

    internal ParticleFile? ParticleFile => resolved.Outline.Record.ParticleFile;

    /// <summary>The work at T = 0 and the work above it, where there is any. Their steps cost different times.</summary>
    internal IReadOnlyList<Workload> Workloads => check.Value.Survey!.Workloads;

    /// <summary>The accuracy that is asked of the first point, or null if the job asks for none.</summary>
    internal AccuracyRequest? Accuracy => resolved.Reader.FirstRequest;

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
        return new(new CheckedJob(Resolve(layers, cache), Survey: null).Accepted().Job, unplanned: null);
    }

    /// <summary>Reads only a job's particle and fluid, at its first point. The job may lack all else.</summary>
    /// <exception cref="BadInputException">It lists every fault of those sections.</exception>
    public static JobParticle LoadParticle(JobSource source, ParticleCache? cache = null) =>
        JobParticle.Read(JobLayers.Of(source, Environment.GetEnvironmentVariables()), cache ?? new ParticleCache());

    /// <summary>Builds a point. Any thread may call this, and nothing is kept.</summary>
    public Simulation Point(long index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((ulong)index, (ulong)PointCount, nameof(index));
        return resolved.Reader.Read(index, Plans, out JobPass pass)
            ?? throw new BadInputException([
                .. pass.Diagnostics.Where(diagnostic => diagnostic.IsFault).Select(fault => $"{fault} (At {Describe(index)}.)"),
            ]);
    }

    /// <inheritdoc cref="ResolvedJob.Describe"/>
    public string Describe(long index) => resolved.Describe(index);

    /// <summary>Checks a job without running pilots. With a requested accuracy, its points have their least ensemble.</summary>
    internal static Job LoadUnplanned(JobSource source, ParticleCache? cache = null) =>
        Load(JobLayers.Of(source, Environment.GetEnvironmentVariables()), cache);

    /// <inheritdoc cref="LoadUnplanned"/>
    internal static Job Load(JobLayers layers, ParticleCache? cache)
    {
        CheckedJob check = CheckedJob.Of(Resolve(layers, cache)).Accepted();
        return new(check.Job, check);
    }

    /// <summary>The job with plans for its points, if an accuracy is requested, and checked again with them.</summary>
    internal Job Planned()
    {
        if (Accuracy is null)
        {
            Particles.Plans = null;
            return this;
        }

        var planned = new Job(resolved, unplanned: null);
        planned.check.Value.Accepted();
        return planned;
    }

    internal double[] SweptNumbers(long point) => resolved.Outline.Sweep.Numbers(point);

    /// <summary>The first axis along which a key changes, directly or through a formula; or −1.</summary>
    internal int AxisOf(string key) => resolved.Outline.Sweep.AxisOf(resolved.Outline.Record.SlotsUnder(key));

    /// <summary>How far a finished point got, if it has not reached the requested accuracy; otherwise null.</summary>
    internal string? MissedAccuracy(long point, double[] result) =>
        resolved.Reader.Request(point)?.Miss(Layout, result, Plans![point]);

    private static ResolvedJob Resolve(JobLayers layers, ParticleCache? cache) =>
        ResolvedJob.Of(PointReader.ReadFirst(JobOutline.Read(layers), cache ?? new ParticleCache()));
}
