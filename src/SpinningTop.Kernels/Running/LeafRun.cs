using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Sampling;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.Running;

/// <summary>Takes the trajectories of one leaf through time together, one in each lane.</summary>
internal sealed class LeafRun
{
    private readonly LeafTask task;
    private readonly PreparedPoint point;
    private readonly Swarm swarm;
    private readonly TimeGrid time;
    private readonly ObservableRecords records;
    private readonly List<double[]> paths = [];
    private SampleMoments moments;

    /// <summary>The next sample to take.</summary>
    private int sample;
    private long stepsInInterval;
    private double trajectorySteps;

    public LeafRun(LeafTask task, PreparedPoint point, Swarm swarm)
    {
        Simulation simulation = task.Simulation;
        (this.point, this.swarm, time) = (point, swarm, simulation.Time);

        // A state is as large as the moments, and is not kept beside them.
        this.task = task.State is null ? task : task with { State = null };
        long first = simulation.Tree.FirstTrajectory(task.Leaf);
        swarm.Count = (int)(simulation.Tree.FirstTrajectory(task.Leaf + 1) - first);
        records = new ObservableRecords(simulation, swarm);
        moments = SampleMoments.Take(simulation.Model.IsDeterministic || task.State is not null ? 0 : time.Samples + 1);
        while (paths.Count < (simulation.Model.IsDeterministic ? 1 : Math.Min(swarm.Count, simulation.Keep - first)))
        {
            paths.Add(KeptPath.Create(time));
        }

        Start(simulation.Model, first);
        if (task.State is null)
        {
            records.AfterStep(0);
            TakeSample();
        }
        else
        {
            Resume(task.State);
        }
    }

    public void Run(ILeafSource source, Pulse pulse)
    {
        int longestRun = records.WatchEveryStep ? 1 : Stepper.LongestRun;
        while (sample <= time.Samples)
        {
            (long steps, double step) = point.Enter(sample);
            while (stepsInInterval < steps)
            {
                // Runs are cut from the start of the interval and pauses fall between them, so a pause changes no bit.
                if (pulse.Pausing)
                {
                    source.Paused(task, Pause());
                    return;
                }

                int run = (int)Math.Min(longestRun, steps - stepsInInterval);
                point.Stepper.Advance(swarm, run);
                stepsInInterval += run;
                trajectorySteps += run * swarm.Count;
                if (records.WatchEveryStep)
                {
                    records.AfterStep(stepsInInterval == steps ? time.Times[sample] : time.Times[sample - 1] + (stepsInInterval * step));
                }

                pulse.Count(swarm.Count, run);
            }

            TakeSample();
        }

        pulse.Beat();
        source.Finished(task, new Tally(task.Simulation.Tree, task.Leaf, moments, Moments.OfRecords(records.Numbers, swarm.Count), paths));
    }

    /// <summary>Also fills the last bundle's spare columns, so that they compute ordinary numbers and never slow ones.</summary>
    private void Start(Model model, long first)
    {
        for (int column = 0; column < swarm.Count || column % EnsembleTree.Bundle != 0; column++)
        {
            point.Key.Start(swarm, column, first + column);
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
            throw new DivergedException(task.Point, time.Times[sample]);
        }

        records.AtSample(sample);
        (sample, stepsInInterval) = (sample + 1, 0);
    }

    private byte[] Pause()
    {
        byte[] state = LargeArrays.Written(WriteState);

        // The source copies the state, and these would be a third copy.
        moments = new SampleMoments(0);
        paths.Clear();
        return state;
    }

    private void WriteState(BinaryWriter writer)
    {
        writer.Write(trajectorySteps);
        writer.Write(sample);
        writer.Write(stepsInInterval);
        swarm.Write(writer);
        writer.WriteNumbers(records.Numbers);
        moments.Write(writer);
        paths.ForEach(path => writer.WriteNumbers(path.AsSpan(0, sample * KeptPath.PoseLength)));
    }

    private void Resume(byte[] state)
    {
        LargeArrays.MakeRoom(state.Length);
        using var reader = new BinaryReader(new MemoryStream(state));
        (trajectorySteps, sample, stepsInInterval) = (reader.ReadDouble(), reader.ReadInt32(), reader.ReadInt64());
        swarm.Read(reader);
        reader.ReadNumbers(records.Numbers);
        moments = SampleMoments.Read(reader);
        paths.ForEach(path => reader.ReadNumbers(path.AsSpan(0, sample * KeptPath.PoseLength)));
    }
}
