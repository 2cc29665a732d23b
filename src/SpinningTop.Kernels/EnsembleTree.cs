using System.ComponentModel;
using System.Numerics;

namespace SpinningTop.Kernels;

/// <summary>
/// The fixed order in which an ensemble is summed: a perfect binary tree whose leaves are runs of consecutive
/// trajectories. It depends on the ensemble's size alone, so any division of the leaves among workers gives the same bits.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct EnsembleTree(long Trajectories)
{
    /// <summary>The lanes of the widest vector. Leaves hold whole bundles, but for the end of the last.</summary>
    internal const int Bundle = 16;

    internal const int LargestLeaf = 256;

    private const int BatchDepth = 4;

    /// <summary>The level of the root; leaves are level 0.</summary>
    public int Depth =>
        Math.Max(
            Math.Min(BatchDepth, BitOperations.Log2((ulong)Bundles)),
            BitOperations.Log2(BitOperations.RoundUpToPowerOf2((ulong)(Trajectories + LargestLeaf - 1) / LargestLeaf))
        );

    public long Leaves => 1L << Depth;

    /// <summary>
    /// The number of independent groups whose means are stored for error estimates: 16, or fewer in a small ensemble.
    /// </summary>
    public int Batches => 1 << (Depth - BatchLevel);

    internal int BatchLevel => Math.Max(0, Depth - BatchDepth);

    private long Bundles => (Trajectories + Bundle - 1) / Bundle;

    /// <summary>The first trajectory of a leaf; for <see cref="Leaves"/>, the size of the ensemble.</summary>
    public long FirstTrajectory(long leaf)
    {
        // leaf × bundles / leaves, whose product can exceed 64 bits.
        int depth = Depth;
        ulong high = Math.BigMul((ulong)leaf, (ulong)Bundles, out ulong low);
        return Math.Min(Trajectories, Bundle * (long)((high << 1 << (63 - depth)) | (low >> depth)));
    }
}
