using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Sampling;
using SpinningTop.Kernels.StepCheck;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.Running;

/// <summary>Takes the trajectories of one leaf through time together, one in each lane.</summary>
internal sealed class LeafWalk
{
    private readonly long leaf;
    private readonly Ensemble ensemble;
    private readonly PreparedPoint point;
    private readonly Swarm swarm;
    private readonly TimeGrid time;
    private readonly ObservableRecords records;
    private readonly List<double[]> paths = [];
    private SampleMoments moments;

    /// <summary>The next sample to take.</summary>
    private int sample;
    private long stepsInInterval;

    /// <param name="state">What <see cref="Write"/> wrote, or null to begin.</param>
    public LeafWalk(long leaf, Ensemble ensemble, PreparedPoint point, Swarm swarm, BinaryReader? state)
    {
        Simulation simulation = ensemble.Simulation;
        (this.leaf, this.ensemble, this.point, this.swarm, time) = (leaf, ensemble, point, swarm, simulation.Time);
        long first = simulation.Tree.FirstTrajectory(leaf);
        swarm.Count = (int)(simulation.Tree.FirstTrajectory(leaf + 1) - first);
        records = new ObservableRecords(point, ensemble, swarm, first);
        moments = SampleMoments.Take(simulation.Model.IsDeterministic || state is not null ? 0 : time.Samples + 1);
        while (paths.Count < (simulation.Model.IsDeterministic ? 1 : Math.Min(swarm.Count, simulation.Keep - first)))
        {
            paths.Add(KeptPath.Create(time));
        }

        Start(simulation.Model, first);
        if (state is null)
        {
            records.AfterStep(0);
            TakeSample();
        }
        else
        {
            Resume(state);
        }
    }

    /// <summary>Those of all its trajectories together.</summary>
    public double StepsDone { get; private set; }

    /// <summary>The first sample that was not finite, after which it goes no further.</summary>
    public double? DivergedAt { get; private set; }

    public bool IsOver => sample > time.Samples || DivergedAt is not null;

    /// <summary>Steps until it is over, or until the pulse asks for a pause.</summary>
    public void Advance(Pulse pulse, StepCredit credit)
    {
        int longestRun = records.WatchEveryStep ? 1 : Stepper.LongestRun;
        while (!IsOver)
        {
            (long steps, double step) = time.Steps(sample, ensemble.StepLimit);
            (double start, double end) = (time.Times[sample - 1], time.Times[sample]);
            double TimeAfter(long taken) => taken == steps ? end : start + (taken * step);
            point.SetStep(step);
            while (stepsInInterval < steps)
            {
                // Runs are cut from the start of the interval and pauses fall between them, so a pause changes no bit.
                if (pulse.Pausing)
                {
                    return;
                }

                int run = (int)Math.Min(longestRun, steps - stepsInInterval);
                records.Before(new(TimeAfter(stepsInInterval), TimeAfter(stepsInInterval + run), run, step));
                point.Stepper.Advance(swarm, run);
                stepsInInterval += run;
                StepsDone += run * swarm.Count;
                if (records.WatchEveryStep)
                {
                    records.AfterStep(TimeAfter(stepsInInterval));
                }

                pulse.Count(credit.For(run * swarm.Count), swarm.Count, run);
            }

            TakeSample();
        }
    }

    public Tally ToTally(ControlTally? control) => new(ensemble.Simulation.Tree, leaf, moments, RecordMoments(), paths, control);

    public ControlTally ToControlTally() => DivergedAt is null
        ? new(swarm.Count, moments.Times == 0 ? SampleMoments.OfPath(paths[0]) : moments, RecordMoments())
        : ControlTally.Diverged(swarm.Count, time.Samples + 1, RecordMoments());

    public void Write(BinaryWriter writer)
    {
        writer.Write(StepsDone);
        writer.Write(sample);
        writer.Write(stepsInInterval);
        swarm.Write(writer);
        writer.WriteNumbers(records.Numbers);
        moments.Write(writer);
        paths.ForEach(path => writer.WriteNumbers(path.AsSpan(0, sample * KeptPath.PoseLength)));
    }

    /// <summary>Lets go of what is large, once it is written.</summary>
    public void Forget()
    {
        moments = new SampleMoments(0);
        paths.Clear();
    }

    private Moments RecordMoments() => Moments.OfRecords(records.Numbers, swarm.Count);

    /// <summary>Also fills the last bundle's spare columns, so that they compute ordinary numbers and never slow ones.</summary>
    private void Start(Model model, long first)
    {
        for (int column = 0; column < swarm.Count || column % EnsembleTree.Bundle != 0; column++)
        {
            ensemble.Key.Start(swarm, column, first + column);
            swarm.Start(column, model.InitialOrientation ?? RandomOrientation.Draw(swarm, column, model.Dimensions));
        }

        point.Stepper.Start(swarm);
    }

    private void TakeSample()
    {
        bool finite = moments.Times == 0 || point.Sample(swarm, moments, sample);
        for (int column = 0; column < paths.Count; column++)
        {
            finite &= KeptPath.Record(paths[column], sample, swarm, column);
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
        swarm.Read(reader);
        reader.ReadNumbers(records.Numbers);
        moments = SampleMoments.Read(reader);
        paths.ForEach(path => reader.ReadNumbers(path.AsSpan(0, sample * KeptPath.PoseLength)));
    }
}
