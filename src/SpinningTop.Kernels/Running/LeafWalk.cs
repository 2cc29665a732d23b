using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Kernels.Streams;
using SpinningTop.Kernels.Tallies;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.Running;

/// <summary>Takes the trajectories of one leaf through time together, one in each lane.</summary>
internal sealed class LeafWalk
{
    private readonly long leaf;
    private readonly Ensemble ensemble;
    private readonly PreparedPoint point;
    private readonly TrajectoryBlock block;
    private readonly TimeGrid time;
    private readonly ObservableRecords records;
    private readonly List<double[]> paths = [];
    private SampleMoments moments;

    /// <summary>The next sample to take.</summary>
    private int sample;
    private long stepsInInterval;

    /// <param name="state">What <see cref="Write"/> wrote, or null to begin.</param>
    public LeafWalk(long leaf, Ensemble ensemble, PreparedPoint point, TrajectoryBlock block, BinaryReader? state)
    {
        Simulation simulation = ensemble.Simulation;
        (this.leaf, this.ensemble, this.point, this.block, time) = (leaf, ensemble, point, block, simulation.Time);
        long first = simulation.Tree.FirstTrajectory(leaf);
        block.Count = (int)(simulation.Tree.FirstTrajectory(leaf + 1) - first);
        records = new ObservableRecords(point, ensemble, block, first);
        moments = SampleMoments.Take(simulation.Model.IsDeterministic || state is not null ? 0 : time.Samples + 1);
        while (paths.Count < (simulation.Model.IsDeterministic ? 1 : Math.Min(block.Count, simulation.Keep - first)))
        {
            paths.Add(KeptPath.Create(time));
        }

        Start(first);
        if (state is not null)
        {
            Resume(state);
        }
    }

    /// <summary>Those of all its trajectories together.</summary>
    public double StepsDone { get; private set; }

    /// <summary>The first time at which a sample or a statistic was not finite, after which it goes no further.</summary>
    public double? DivergedAt
    {
        get => records.Fault?.Time ?? field;
        private set;
    }

    public bool IsOver => sample > time.Samples || DivergedAt is not null;

    private Model Model => ensemble.Simulation.Model;

    /// <summary>Steps until it is over, or until the poller asks for a pause.</summary>
    public void Advance(ProgressPoller poller, StepCredit credit)
    {
        while (!IsOver)
        {
            // The interval that ends at the first sample is the equilibration, which nothing observes.
            bool isWatched = records.WatchEveryStep && sample > 0;
            int longestBurst = isWatched ? 1 : Stepper.LongestBurst;
            (long steps, double step) = sample > 0 ? time.Steps(sample, ensemble.StepLimit) : ensemble.Equilibration;
            (double start, double end) = (sample > 0 ? time.Times[sample - 1] : -Model.Equilibration, time.Times[sample]);
            double TimeAfter(long taken) => taken == steps ? end : start + (taken * step);
            while (stepsInInterval < steps)
            {
                // Bursts are cut from the start of the interval and pauses fall between them, so a pause changes no bit.
                if (poller.Pausing)
                {
                    records.Exchange(toBlock: false);
                    return;
                }

                int burst = (int)Math.Min(longestBurst, steps - stepsInInterval);
                point.SetStep(step);
                block.Time = TimeAfter(stepsInInterval);
                records.Take(new(TimeAfter(stepsInInterval), TimeAfter(stepsInInterval + burst), burst, step));
                stepsInInterval += burst;
                block.Time = TimeAfter(stepsInInterval);
                StepsDone += burst * block.Count;
                if (isWatched)
                {
                    records.AfterStep(TimeAfter(stepsInInterval));
                }

                poller.Count(credit.For(burst * block.Count), block.Count, burst);
            }

            if (sample == 0)
            {
                OpenRecords();
            }

            TakeSample();
        }
    }

    /// <summary>What to tell the user if a formula made it diverge, of the model or of a statistic; otherwise null.</summary>
    public string? FormulaFault()
    {
        var replay = new Replay(ensemble.Simulation, records.WatchEveryStep ? 1 : Stepper.LongestBurst);
        int column = Enumerable.Range(0, block.Count).FirstOrDefault(each => !replay.IsSound(block, each), -1);
        return (column < 0 ? null : replay.Explain(ensemble.Simulation.Tree.FirstTrajectory(leaf) + column, block.Time))
            ?? records.Fault?.Message;
    }

    public Tally ToTally(ControlTally? control) => new(ensemble.Simulation.Tree, leaf, moments, RecordMoments(), paths, control);

    public ControlTally ToControlTally() =>
        DivergedAt is null
            ? new(block.Count, moments.Times == 0 ? SampleMoments.OfPath(paths[0]) : moments, RecordMoments())
            : ControlTally.Diverged(block.Count, time.Samples + 1, RecordMoments());

    public void Write(BinaryWriter writer)
    {
        writer.Write(StepsDone);
        writer.Write(sample);
        writer.Write(stepsInInterval);
        block.Write(writer, Model);
        writer.WriteNumbers(records.Numbers);
        moments.Write(writer, taken: sample);
        paths.ForEach(path => writer.WriteNumbers(path.AsSpan(0, sample * KeptPath.PoseLength)));
    }

    /// <summary>Lets go of what is large, once it is written.</summary>
    public void Forget()
    {
        moments = new SampleMoments(0);
        paths.Clear();
    }

    private Moments RecordMoments() => Moments.OfRecords(records.Numbers, block.Count);

    /// <summary>Also fills the last bundle's spare columns, so that they compute ordinary numbers and never slow ones.</summary>
    private void Start(long first)
    {
        for (int column = 0; column < block.Count || column % EnsembleTree.Bundle != 0; column++)
        {
            ensemble.Key.Start(block, column, first + column);
            RandomStart.Place(block, column, Model);
        }
    }

    /// <summary>Makes the present poses those of t = 0.</summary>
    private void OpenRecords()
    {
        for (int column = 0; Model.Equilibration > 0 && column < block.Count; column++)
        {
            block.Start(column, block.Orientation(column), block.Displacement(column));
        }

        block.Time = 0;
        records.Open();
    }

    private void TakeSample()
    {
        bool finite = moments.Times == 0 || point.Sample(block, moments, sample);
        for (int column = 0; column < paths.Count; column++)
        {
            finite &= KeptPath.Record(paths[column], sample, block, column);
        }

        if (!finite)
        {
            DivergedAt = time.Times[sample];
            return;
        }

        records.AtSample(sample);
        (sample, stepsInInterval) = (sample + 1, 0);
    }

    private void Resume(BinaryReader reader)
    {
        (StepsDone, sample, stepsInInterval) = (reader.ReadDouble(), reader.ReadInt32(), reader.ReadInt64());
        block.Read(reader, Model);
        reader.ReadNumbers(records.Numbers);
        records.Exchange(toBlock: true);
        moments = SampleMoments.Read(reader, Model.IsDeterministic ? 0 : time.Samples + 1);
        paths.ForEach(path => reader.ReadNumbers(path.AsSpan(0, sample * KeptPath.PoseLength)));
    }
}
