using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Kernels.Tracing;

namespace SpinningTop.Kernels.Integrators;

/// <summary>Runs the kernel of a <see cref="StepProgram"/>, group after group, and feeds it random numbers.</summary>
/// <param name="bits">The vector width.</param>
internal sealed unsafe class TracedStepper(StepProgram program, int bits, NoiseSource noise, Scratch scratch) : Stepper
{
    private const int Bundle = EnsembleTree.Bundle,
        Group = Kernel.Group;

    /// <summary>A group's steps between two interludes.</summary>
    private const int TurnLength = 4;

    /// <summary>A lane that needs more steps for one burst has a tumble rate that is as good as infinite.</summary>
    private const int MostSteps = 10_000 * LongestBurst;

    private readonly float* random = scratch.Take<float>((Group * Kernel.NoiseRows) + Bundle);
    private readonly int variates = program.Scheme.Variates,
        signs = program.Scheme.Signs,
        gaussians = program.Gaussians;

    /// <summary>One for each pattern of coefficients. A step of another length seldom has another.</summary>
    private readonly Dictionary<string, BoundKernel> kernels = [];
    private readonly Row?[] changeRows = program.Change?.Rows ?? [];
    private readonly bool holds = program.Holds;
    private BoundKernel kernel = null!;
    private double step;

    public override bool HasInterludes => !program.StepsApart;

    /// <summary>The streams of the lanes that have finished a burst, as they were then.</summary>
    private TrajectoryBlock Finished => field ??= new(scratch);

    public override void SetStep(double step)
    {
        if (step == this.step)
        {
            return;
        }

        program.SetStep(this.step = step);
        string pattern = program.Coefficients.Pattern;
        if (!kernels.TryGetValue(pattern, out kernel!))
        {
            kernels[pattern] = kernel = new(
                Kernel.Of($"{program.Structure} {pattern}", bits, program.Trace, program.HasManyLanes),
                scratch
            );
        }

        kernel.Set(program.Coefficients);
        kernel.Set(Input.Step, step);
    }

    public override void Advance(TrajectoryBlock block, int steps, Interlude? interlude = null)
    {
        if (program.StepsApart)
        {
            new Span<double>(block.Row(TrajectoryBlock.StepsLeftRow), block.Count).Fill(steps);
        }

        Burst(block, steps, interlude);
        block.Time += steps * step;
    }

    /// <summary>Takes each copy as far as its own row says. That is quickest if those with the longest way come first.</summary>
    public void AdvanceEach(TrajectoryBlock copies) => Burst(copies, steps: 0, interlude: null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int TurnOf(int column, int step) => ((column / Group * LongestBurst) + step) / TurnLength;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int CopyNow(TrajectoryBlock block, int column, int step, TrajectoryBlock copies, int copy)
    {
        copies.CopyPresent(copy, block, column);
        for (int n = 0; n < changeRows.Length; n++)
        {
            copies.Row(TrajectoryBlock.PositionRow + n)[copy] += changeRows[n] is { } row ? kernel.Read(row, column % Group) : 0;
        }

        copies.Place(copy, copies.Displacement(copy), copies.Orientation(copy).Normalized());
        return step / TurnLength * TurnLength;
    }

    /// <summary>A bit for each of the first lanes whose number is above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Positive(double* row, int lanes)
    {
        ulong found = 0;
        for (int lane = 0; lane < lanes; lane += Vector256<double>.Count)
        {
            found |=
                (ulong)Vector256.GreaterThan(Vector256.Load(row + lane), Vector256<double>.Zero).ExtractMostSignificantBits()
                << lane;
        }

        return found & (ulong.MaxValue >> (Group - lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Burst(TrajectoryBlock block, int steps, Interlude? interlude)
    {
        for (int first = 0; first < block.Count; first += Group)
        {
            int lanes = Math.Min(Group, block.Count - first);
            kernel.Set(Input.Start, block.Time);
            kernel.Set(Input.Taken, 0);
            kernel.Run(StepProgram.Begin, block.Row(0) + first, null, lanes);
            if (program.StepsApart)
            {
                StepApart(block, first, lanes, keepsStreams: steps > 0);
            }
            else
            {
                StepTogether(block, first, lanes, steps, interlude);
            }

            kernel.Run(StepProgram.End, block.Row(0) + first, null, lanes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepTogether(TrajectoryBlock block, int first, int lanes, int steps, Interlude? interlude)
    {
        // Drawing several steps' noise at once saves loading and storing the generators.
        int drawn =
            signs > 0 || (gaussians > 0 && !noise.IsBoxMuller) ? 1
            : interlude is null ? 8
            : TurnLength;
        for (int done = 0; done < steps; done += drawn)
        {
            int count = Math.Min(drawn, steps - done);
            if (done % TurnLength == 0)
            {
                interlude?.Invoke(TurnOf(first, done));
            }

            Draw(block, first, lanes, count);
            for (int n = 0; n < count; n++)
            {
                Step(block, first, lanes, random + (n * (variates + gaussians) * Bundle), done + n);
            }
        }
    }

    /// <summary>Steps until no lane has any of its steps left.</summary>
    /// <param name="keepsStreams">
    /// A lane that waits for others gets its stream back as it left it, so that it does not depend on them.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepApart(TrajectoryBlock block, int first, int lanes, bool keepsStreams)
    {
        double* left = block.Row(TrajectoryBlock.StepsLeftRow) + first;
        ulong busy = Positive(left, lanes);
        for (int round = 0; busy != 0; round++)
        {
            int reach = Group - (int)ulong.LeadingZeroCount(busy);
            Draw(block, first, reach, steps: 1);
            Step(block, first, reach, random, round);
            ulong still = round < MostSteps ? Positive(left, reach) : 0;
            for (ulong done = keepsStreams || round == MostSteps ? busy & ~still : 0; done != 0; done &= done - 1)
            {
                int column = first + (int)ulong.TrailingZeroCount(done);
                Finished.CopyStream(column, block, column);
                block.Row(TrajectoryBlock.PositionRow)[column] *= round < MostSteps ? 1 : double.NaN;
            }

            busy = still;
        }

        for (int column = first; keepsStreams && column < first + lanes; column++)
        {
            block.CopyStream(column, Finished, column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(TrajectoryBlock block, int first, int lanes, float* rows, int taken)
    {
        kernel.Tick();
        if (holds && taken % StepProgram.HeldSteps == 0)
        {
            kernel.Run(StepProgram.Renew, block.Row(0) + first, null, lanes);
        }

        kernel.Run(StepProgram.Step, block.Row(0) + first, rows, lanes);
        double* intrusions = block.Row(TrajectoryBlock.IntrusionRow) + first;
        for (int round = 0; program.Settles && round < HardWalls.MostRounds && Positive(intrusions, lanes) != 0; round++)
        {
            kernel.RunWhere(StepProgram.Settle, block.Row(0) + first, Positive(intrusions, lanes));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(TrajectoryBlock block, int first, int lanes, int steps)
    {
        // Where all rows are Gaussian, one call draws them in the same order.
        int joined = signs == 0 && noise.IsBoxMuller ? gaussians : 0;
        for (int lane = 0; lane < lanes; lane += Bundle)
        {
            float* rows = random + (lane * Kernel.NoiseRows);
            if (variates + joined > 0)
            {
                noise.Draw(block, first + lane, steps, variates + joined, rows);
            }

            if (signs > 0)
            {
                noise.DrawSigns(block, first + lane, signs, rows + (variates * Bundle));
            }

            if (gaussians > joined)
            {
                noise.Gaussian.Draw(block, first + lane, 1, gaussians, rows + ((variates + signs) * Bundle));
            }
        }
    }
}
