using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Kernels.StepCheck;

/// <summary>
/// The statistics of some trajectories of a <see cref="ControlRun"/>. A last sample of NaN means that one diverged.
/// </summary>
internal sealed class ControlTally(long count, SampleMoments samples, Moments records)
{
    public long Count { get; private set; } = count;

    public SampleMoments Samples => samples;

    public Moments Records => records;

    public bool HasDiverged => !double.IsFinite(samples.Mean(samples.Times - 1, Measures.SquaredDisplacement));

    public static ControlTally Diverged(long count, int times, Moments records)
    {
        var samples = new SampleMoments(times);
        Array.Fill(samples.Values.Mean, double.NaN);
        return new(count, samples, records);
    }

    public static ControlTally Read(BinaryReader reader) =>
        new(reader.ReadInt64(), SampleMoments.Read(reader), Moments.Read(reader));

    /// <summary>Either may be absent, since only some leaves have a control. The right one is used up.</summary>
    public static ControlTally? Join(ControlTally? left, ControlTally? right)
    {
        if (left is not null && right is not null)
        {
            left.Samples.Absorb(right.Samples, left.Count, right.Count);
            left.Records.Absorb(right.Records, left.Count, right.Count);
            left.Count += right.Count;
        }

        return left ?? right;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Count);
        samples.Write(writer);
        records.Write(writer);
    }
}
