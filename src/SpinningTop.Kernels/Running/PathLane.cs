using SpinningTop.Kernels.Sampling;

namespace SpinningTop.Kernels.Running;

/// <summary>A deterministic point on its way through time, in one column of a swarm.</summary>
internal sealed class PathLane
{
    private readonly Swarm swarm;
    private readonly int column;
    private readonly TimeGrid time;
    private readonly double stepLimit;
    private readonly double[] path;

    /// <summary>The next sample to take.</summary>
    private int sample;
    private double stepsDone;

    public PathLane(LeafTask task, Swarm swarm, int column)
    {
        (Task, this.swarm, this.column, time, stepLimit) = (task, swarm, column, task.Simulation.Time, task.Simulation.StepLimit());
        path = KeptPath.Create(time);
        if (task.State is null)
        {
            swarm.Place(column, default, task.Simulation.Model.InitialOrientation!.Value);
            TakeSample();
            return;
        }

        using var reader = new BinaryReader(new MemoryStream(task.State));
        (stepsDone, sample, StepsToSample, Step) = (reader.ReadDouble(), reader.ReadInt32(), reader.ReadInt64(), reader.ReadDouble());
        reader.ReadNumbers(path.AsSpan(0, (sample + 1) * KeptPath.PoseLength));
        swarm.Place(column, KeptPath.Displacement(path, sample), KeptPath.Orientation(path, sample));
    }

    public LeafTask Task { get; }

    public long StepsToSample { get; private set; }

    public double Step { get; private set; }

    public bool IsFinished => sample > time.Samples;

    /// <summary>Whether a point needs nothing but its path.</summary>
    public static bool Suits(Simulation simulation) => simulation.Model.IsDeterministic && simulation.Observables.Count == 0;

    /// <summary>Notes steps that the swarm has taken, and returns whether they ended at a sample.</summary>
    public bool Advanced(int steps)
    {
        stepsDone += steps;
        StepsToSample -= steps;
        if (StepsToSample > 0)
        {
            return false;
        }

        TakeSample();
        return true;
    }

    public Tally Finish() => new(Task.Simulation.Tree, 0, new SampleMoments(0), new Moments(0), [path]);

    /// <summary>The present pose travels in the place of the next sample.</summary>
    public byte[] Pause()
    {
        KeptPath.Record(path, sample, swarm, column);
        using var writer = new BinaryWriter(new MemoryStream());
        writer.Write(stepsDone);
        writer.Write(sample);
        writer.Write(StepsToSample);
        writer.Write(Step);
        writer.WriteNumbers(path.AsSpan(0, (sample + 1) * KeptPath.PoseLength));
        return ((MemoryStream)writer.BaseStream).ToArray();
    }

    private void TakeSample()
    {
        if (!KeptPath.Record(path, sample, swarm, column))
        {
            throw new DivergedException(Task.Point, time.Times[sample]);
        }

        if (++sample <= time.Samples)
        {
            (StepsToSample, Step) = time.Steps(sample, stepLimit);
        }
    }
}
