using SpinningTop.Jobs.Accuracy;
using SpinningTop.Jobs.Costs;
using SpinningTop.Jobs.Loading;
using SpinningTop.Jobs.Reading;
using SpinningTop.Jobs.Sweeps;
using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Checks;

/// <summary>Reads and checks every point of a job, and adds up its work.</summary>
internal sealed class JobSurvey
{
    private const int PointsInChunk = 2048;
    private const int ChunksInRound = 32;

    /// <summary>Past this many diagnostics in a chunk, a job that is at fault anyway is refused without reading on.</summary>
    private const int MostDiagnostics = 50_000;

    private Workload cold;
    private Workload thermal;

    private JobSurvey() { }

    public DiagnosticLog Log { get; } = new();

    /// <summary>How many points were read: all, unless a large job is at fault.</summary>
    public long Examined { get; private set; }

    /// <summary>That of the points at T = 0 and that of the others, where there are any.</summary>
    public IReadOnlyList<Workload> Workloads => Array.FindAll([cold, thermal], workload => workload.Points > 0);

    public double TotalSteps => cold.Steps + thermal.Steps;

    /// <param name="reader">The job, after its first pass. If it skips solves, a large sweep is not read to its end.</param>
    /// <param name="describe">Names a point.</param>
    /// <param name="plans">Those for a requested accuracy. Without them, its points are read with their least ensemble.</param>
    public static JobSurvey Of(PointReader reader, Func<long, string> describe, JobPlans? plans)
    {
        var survey = new JobSurvey();
        var fingerprints = new long[(long)reader.Sweep.PointCount];
        using var progress = Progress.Begin("Checking the points", fingerprints.Length);
        bool IsWorthReading(long point) =>
            point < fingerprints.Length && (point == 0 || !(reader.SkipsSolves || survey.Log.HasFaults));
        for (long start = 0; IsWorthReading(start); start += PointsInChunk * ChunksInRound)
        {
            // Chunks are fixed and joined in order, so the sums and messages do not depend on the threads.
            var chunks = new JobSurvey[
                Math.Min(ChunksInRound, (fingerprints.Length - start + PointsInChunk - 1) / PointsInChunk)
            ];
            if (chunks.Length == 1)
            {
                chunks[0] = OfChunk(reader, plans, start, fingerprints, progress);
            }
            else
            {
                InParallel(chunks, n => OfChunk(reader, plans, start + (n * PointsInChunk), fingerprints, progress));
            }

            Array.ForEach(chunks, survey.Absorb);
        }

        if (!reader.SkipsSolves && !survey.Log.HasFaults)
        {
            survey.CheckWhole(reader, plans, describe, fingerprints);
        }

        return survey;
    }

    private static void InParallel(JobSurvey[] chunks, Func<int, JobSurvey> ofChunk)
    {
        try
        {
            Parallel.For(0, chunks.Length, n => chunks[n] = ofChunk(n));
        }
        catch (AggregateException failure) when (failure.InnerException is BadInputException or RunFailedException)
        {
            throw failure.InnerException;
        }
    }

    private static JobSurvey OfChunk(PointReader reader, JobPlans? plans, long start, long[] fingerprints, Progress progress)
    {
        var chunk = new JobSurvey();
        long end = Math.Min(fingerprints.Length, start + PointsInChunk),
            diagnostics = 0;
        for (
            long point = start;
            point < end && !(chunk.Log.HasFaults && diagnostics > MostDiagnostics);
            point++, chunk.Examined++
        )
        {
            if (reader.Read(point, plans, out JobPass pass) is { } simulation && PointCheck.Run(simulation, pass) is { } stepping)
            {
                (long ensemble, long leaves) = (simulation.Tree.Trajectories, simulation.Tree.Leaves);
                double steps = ensemble * stepping.Count,
                    step = stepping.Longest;
                ref Workload workload = ref simulation.Model.HasNoise ? ref chunk.thermal : ref chunk.cold;
                workload = workload.And(
                    new Workload(
                        1,
                        steps,
                        point,
                        steps,
                        point,
                        step * stepping.Rate,
                        step,
                        step,
                        ensemble,
                        ensemble,
                        steps / leaves
                    )
                );
                fingerprints[point] = Fingerprint(simulation.Model, stepping.Count, reader, pass);
                AccuracyRequest? request = pass.FaultCount == 0 ? reader.Request(point) : null;
                if ((plans is null ? request?.TooFewSteps(simulation) : request?.Forecast(plans[point])) is { } diagnostic)
                {
                    pass.Add(diagnostic);
                }
            }

            chunk.Log.AddRange(pass.Diagnostics, point);
            diagnostics += pass.Diagnostics.Count;
            progress.Advance();
        }

        return chunk;
    }

    /// <summary>A hash of all that reaches the kernel and can differ between points.</summary>
    private static long Fingerprint(Model model, double trajectorySteps, PointReader reader, JobPass pass)
    {
        ulong hash = 0;
        void Add(params ReadOnlySpan<double> numbers)
        {
            foreach (double number in numbers)
            {
                hash = SplitMix.Mix(hash, number);
            }
        }

        Quat q = model.InitialOrientation ?? default;
        Vec3 r = model.InitialPosition;
        Add(trajectorySteps, model.ThermalEnergy, model.Viscosity, r.X, r.Y, r.Z, q.W, q.X, q.Y, q.Z);
        Add(model.Drive.ToArray());
        Add(model.External.ToArray());
        Add(model.Particle.Resistance.Flattened());
        foreach (Field field in model.Fields)
        {
            Add(field.Coefficients(model));
        }

        Vec3 spread = model.InitialSpread;
        Add(spread.X, spread.Y, spread.Z, model.Equilibration, model.TranslationNoise, model.RotationNoise);
        Add(model.Tumbling is { } tumbling ? [tumbling.Angle ?? double.MaxValue, .. tumbling.Rate.Constants] : []);

        // A component that is 0 has no constant, so the coefficients alone do not tell which one it is.
        foreach (Formula formula in model.Formulas)
        {
            Add(formula.Constants.Length);
        }

        foreach (int slot in reader.StatisticsSlots)
        {
            Add(pass.Swept[slot]);
        }

        return (long)hash;
    }

    private void Absorb(JobSurvey later)
    {
        Log.Absorb(later.Log);
        Examined += later.Examined;
        (cold, thermal) = (cold.And(later.cold), thermal.And(later.thermal));
    }

    private void CheckWhole(PointReader reader, JobPlans? plans, Func<long, string> describe, long[] fingerprints)
    {
        if (TotalSteps > JobLimits.Steps)
        {
            string excess = $"the job would take {TotalSteps:g3} steps in all, and the limit is {JobLimits.Steps:g3}.";
            Log.Add(
                plans is null
                    ? new Diagnostic(
                        "ensemble.trajectories",
                        $"{excess} Use fewer trajectories or points, or a longer time.step."
                    )
                    : new Diagnostic("accuracy.maxSteps", $"{excess} Lower it, or use fewer points.")
            );
            return;
        }

        long FingerprintAt(long point) =>
            reader.Read(point, plans, out JobPass pass) is { } simulation
                ? Fingerprint(simulation.Model, simulation.TrajectorySteps(simulation.StepLimit()), reader, pass)
                : 0;
        if (fingerprints.Length > 1 && Repeats.Among(fingerprints, FingerprintAt) is { } repeats)
        {
            string message =
                $"{repeats.Count:N0} of the {fingerprints.Length:N0} points would only repeat another: "
                + $"({describe(repeats.First)}) and ({describe(repeats.Second)}) give the same model and the same steps.";
            Log.Add(new Diagnostic("sweep", message, IsFault: false));
        }
    }
}
