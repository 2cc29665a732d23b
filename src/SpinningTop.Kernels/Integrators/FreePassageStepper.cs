using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// A free particle with a first passage to a plane or a sphere. Most trajectories are far from it or have arrived, so a burst
/// is taken unwatched. Those that came near take it again as copies, with the same noise, and are watched at every step.
/// </summary>
internal sealed unsafe class FreePassageStepper<D, V> : Stepper
    where D : unmanaged, ILanes<D>
    where V : unmanaged, ILanes<V>
{
    private readonly FreeStepper<D, V> free;
    private readonly TracedStepper watched;
    private readonly RigidTarget target;
    private readonly Vec3 origin;
    private readonly double diffusion;
    private readonly TrajectoryBlock before,
        near;
    private readonly double* squaredExcursions,
        heights,
        areNear;
    private readonly int[] columns = new int[EnsembleTree.LargestLeaf + 1];
    private double step;

    public FreePassageStepper(Model model, RigidTarget target, TracedStepper watched, NoiseSource noise, Scratch scratch)
    {
        squaredExcursions = scratch.Take<double>(TrajectoryBlock.Stride);
        heights = scratch.Take<double>(TrajectoryBlock.Stride);
        areNear = scratch.Take<double>(TrajectoryBlock.Stride);
        free = new(model, noise, scratch) { SquaredExcursions = squaredExcursions };
        (this.watched, this.target, origin, before, near) = (watched, target, model.InitialPosition, new(scratch), new(scratch));
        diffusion = model.Diffusion().BlockNorm(0, 0);
    }

    public override bool HasInterludes => true;

    public override void SetStep(double step) => free.SetStep(this.step = step);

    public override int TurnOf(int column, int step) => free.TurnOf(column, step);

    public override int CopyNow(TrajectoryBlock block, int column, int step, TrajectoryBlock copies, int copy) =>
        free.CopyNow(block, column, step, copies, copy);

    public override void CompleteCopies(TrajectoryBlock copies) => free.CompleteCopies(copies);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(TrajectoryBlock block, int steps, Interlude? interlude = null)
    {
        before.CopyPosesAndStreams(block);
        free.Advance(block, steps, interlude);
        near.Count = PassFarOnes(block, steps * step);
        if (near.Count == 0)
        {
            return;
        }

        for (int copy = 0; copy < near.Count; copy++)
        {
            near.CopyPresent(copy, before, columns[copy]);
            near.CopyWatches(copy, block, columns[copy]);
        }

        watched.SetStep(step);
        watched.Advance(near, steps);
        for (int copy = 0; copy < near.Count; copy++)
        {
            block.CopyWatches(columns[copy], near, copy);
        }
    }

    /// <summary>
    /// Brings the records of those that stayed away up to date, and lists the others. A path cannot have touched the target if it
    /// ends farther from it than from any of its own points, plus what a bridge can reach within a step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PassFarOnes(TrajectoryBlock block, double duration)
    {
        const double Rounding = 1.001;
        double* arrived = block.Row(TrajectoryBlock.WatchRow),
            survived = block.Row(TrajectoryBlock.WatchRow + 1),
            lastHeight = block.Row(TrajectoryBlock.WatchRow + 2);
        target.Heights<D>(block, origin, heights);
        D reach = D.All(Math.Sqrt(Bridge<Real>.FarExponent * diffusion * step)),
            one = D.All(1);
        for (int column = 0; column < block.Count; column += D.Count)
        {
            D height = D.Load(heights + column),
                surviving = one - D.Load(arrived + column),
                time = D.Load(survived + column),
                margin = D.All(Rounding) * (D.Sqrt(D.Load(squaredExcursions + column)) + reach);
            D nearness = D.IfLess(default, surviving, D.IfLess(margin * margin, height * height, default, one), default);
            D.Store(D.IfLess(default, nearness, time, D.AddProduct(time, surviving, D.All(duration))), survived + column);
            D.Store(D.IfLess(default, nearness, D.Load(lastHeight + column), height), lastHeight + column);
            D.Store(nearness, areNear + column);
        }

        int count = 0;
        for (int column = 0; column < block.Count; column++)
        {
            columns[count] = column;
            count += ((long*)areNear)[column] == 0 ? 0 : 1;
        }

        return count;
    }
}
