using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Kernels.Running;

/// <summary>One deterministic path on its way through time, in one column of a block.</summary>
internal sealed class PathWalk
{
    private readonly TrajectoryBlock block;
    private readonly int column;
    private readonly TimeGrid time;
    private readonly double stepLimit;

    /// <summary>The next sample to take.</summary>
    private int sample;

    /// <param name="state">What <see cref="Write"/> wrote, or null to begin.</param>
    public PathWalk(Simulation simulation, TrajectoryBlock block, int column, BinaryReader? state)
    {
        (this.block, this.column, time, stepLimit) = (block, column, simulation.Time, simulation.StepLimit());
        Path = KeptPath.Create(time);
        if (state is null)
        {
            block.Place(column, default, simulation.Model.InitialOrientation!.Value);
            TakeSample();
            return;
        }

        (StepsDone, sample, StepsToSample, Step) = (state.ReadDouble(), state.ReadInt32(), state.ReadInt64(), state.ReadDouble());
        state.ReadNumbers(Poses);
        int present = Math.Min(sample, time.Samples);
        block.Place(column, KeptPath.Displacement(Path, present), KeptPath.Orientation(Path, present));
    }

    public double[] Path { get; }

    public double Steps => time.TotalSteps(stepLimit);

    public double StepsDone { get; private set; }

    public long StepsToSample { get; private set; }

    public double Step { get; private set; }

    /// <summary>The time of the last sample, and the steps since.</summary>
    public (double Start, long Taken) Clock => (time.Times[sample - 1], time.Steps(sample, stepLimit).Count - StepsToSample);

    /// <summary>The first sample that was not finite, after which it goes no further.</summary>
    public double? DivergedAt { get; private set; }

    public bool IsOver => sample > time.Samples || DivergedAt is not null;

    /// <summary>The samples so far and the place of the next, in which the present pose travels.</summary>
    private Span<double> Poses => Path.AsSpan(0, (Math.Min(sample, time.Samples) + 1) * KeptPath.PoseLength);

    /// <summary>Notes steps that the block has taken, and returns whether they ended at a sample.</summary>
    public bool Advanced(int steps)
    {
        StepsDone += steps;
        StepsToSample -= steps;
        if (StepsToSample > 0)
        {
            return false;
        }

        TakeSample();
        return true;
    }

    public void Write(BinaryWriter writer)
    {
        if (!IsOver)
        {
            KeptPath.Record(Path, sample, block, column);
        }

        writer.Write(StepsDone);
        writer.Write(sample);
        writer.Write(StepsToSample);
        writer.Write(Step);
        writer.WriteNumbers(Poses);
    }

    private void TakeSample()
    {
        if (!KeptPath.Record(Path, sample, block, column))
        {
            DivergedAt = time.Times[sample];
        }
        else if (++sample <= time.Samples)
        {
            (StepsToSample, Step) = time.Steps(sample, stepLimit);
        }
    }
}
