using SpinningTop.Kernels.StepCheck;
using SpinningTop.Kernels.Tallies;

namespace SpinningTop.Kernels;

/// <summary>
/// The statistics of one node of an <see cref="EnsembleTree"/>: the 2^<see cref="Level"/> leaves from <see cref="FirstLeaf"/>.
/// </summary>
public sealed class Tally
{
    /// <summary>A batch keeps, for each sample, the mean displacement and its mean square.</summary>
    internal const int BatchMeasures = Measures.SquaredDisplacement + 1;

    private readonly EnsembleTree tree;
    private SampleMoments? samples;

    internal Tally(
        EnsembleTree tree,
        long firstLeaf,
        SampleMoments samples,
        Moments records,
        List<double[]> paths,
        ControlTally? control
    )
        : this(tree, firstLeaf, level: 0, samples, records, paths, batches: [])
    {
        Control = control;
        CloseBatch();
    }

    private Tally(
        EnsembleTree tree,
        long firstLeaf,
        int level,
        SampleMoments samples,
        Moments records,
        List<double[]> paths,
        List<double[]> batches
    ) =>
        (this.tree, FirstLeaf, Level, this.samples, Records, Paths, Batches) = (
            tree,
            firstLeaf,
            level,
            samples,
            records,
            paths,
            batches
        );

    public long FirstLeaf { get; }

    public int Level { get; private set; }

    internal bool IsRoot => Level == tree.Depth;

    internal long Count => tree.FirstTrajectory(FirstLeaf + (1L << Level)) - tree.FirstTrajectory(FirstLeaf);

    /// <summary>Empty for a deterministic point, whose path says it all.</summary>
    internal SampleMoments Samples =>
        samples ?? throw new InvalidOperationException("This tally has been absorbed by its sibling.");

    /// <summary>The observables' records, one after another.</summary>
    internal Moments Records { get; }

    internal List<double[]> Paths { get; }

    internal List<double[]> Batches { get; }

    /// <summary>Null if no control run followed any of its leaves.</summary>
    internal ControlTally? Control { get; private set; }

    public static Tally Read(BinaryReader r) =>
        new(
            new EnsembleTree(r.ReadInt64()),
            r.ReadInt64(),
            r.ReadInt32(),
            SampleMoments.Read(r),
            Moments.Read(r),
            ReadArrays(r),
            ReadArrays(r)
        )
        {
            Control = r.ReadBoolean() ? ControlTally.Read(r) : null,
        };

    public bool IsLeftSiblingOf(Tally other) =>
        Level == other.Level && ((FirstLeaf >> Level) & 1) == 0 && other.FirstLeaf == FirstLeaf + (1L << Level);

    /// <summary>Becomes the parent of itself and its sibling, which is used up.</summary>
    public void Absorb(Tally rightSibling)
    {
        if (!IsLeftSiblingOf(rightSibling) || tree != rightSibling.tree)
        {
            throw new ArgumentException(
                "Only siblings can be joined; any other order would change the bits.",
                nameof(rightSibling)
            );
        }

        Samples.Absorb(rightSibling.Samples, Count, rightSibling.Count);
        rightSibling.Samples.Release();
        rightSibling.samples = null;
        Records.Absorb(rightSibling.Records, Count, rightSibling.Count);
        Paths.AddRange(rightSibling.Paths);
        Batches.AddRange(rightSibling.Batches);
        Control = ControlTally.Join(Control, rightSibling.Control);
        Level++;
        CloseBatch();
    }

    public void Write(BinaryWriter w)
    {
        w.Write(tree.Trajectories);
        w.Write(FirstLeaf);
        w.Write(Level);
        Samples.Write(w);
        Records.Write(w);
        foreach (List<double[]> arrays in (ReadOnlySpan<List<double[]>>)[Paths, Batches])
        {
            w.Write(arrays.Count);
            arrays.ForEach(w.WriteArray);
        }

        w.Write(Control is not null);
        Control?.Write(w);
    }

    private static List<double[]> ReadArrays(BinaryReader reader)
    {
        List<double[]> arrays = [];
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            arrays.Add(reader.ReadArray());
        }

        return arrays;
    }

    private void CloseBatch()
    {
        if (Level == tree.BatchLevel)
        {
            var means = new double[Samples.Times * BatchMeasures];
            for (int sample = 0; sample < Samples.Times; sample++)
            {
                Array.Copy(Samples.Values.Mean, sample * Measures.Count, means, sample * BatchMeasures, BatchMeasures);
            }

            Batches.Add(means);
        }
    }
}
