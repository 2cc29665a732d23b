using System.Runtime.CompilerServices;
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

    /// <summary>A lane that needs this many times its steps has a tumble rate that is as good as infinite.</summary>
    private const int MostTumblesInStep = 10_000;

    private readonly float* random = scratch.Take<float>((Group * Kernel.NoiseRows) + Bundle);
    private readonly int variates = program.Scheme.Variates,
        signs = program.Scheme.Signs;

    /// <summary>One for each pattern of coefficients. A step of another length seldom has another.</summary>
    private readonly Dictionary<string, BoundKernel> kernels = [];
    private BoundKernel kernel = null!;
    private double step;

    /// <summary>The streams of the lanes that have finished a burst, as they were then.</summary>
    private TrajectoryBlock Finished => field ??= new(scratch);

    public override void SetStep(double step)
    {
        program.SetStep(this.step = step);
        string pattern = program.Coefficients.Pattern;
        if (!kernels.TryGetValue(pattern, out kernel!))
        {
            kernels[pattern] = kernel = new(Kernel.Of($"{program.Structure} {pattern}", bits, program.Trace), scratch);
        }

        kernel.Set(program.Coefficients);
        kernel.Set(Input.Step, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(TrajectoryBlock block, int steps)
    {
        if (program.Tumbles is not null)
        {
            new Span<double>(block.Row(TrajectoryBlock.StepsLeftRow), block.Count).Fill(steps);
        }

        for (int first = 0; first < block.Count; first += Group)
        {
            int lanes = Math.Min(Group, block.Count - first);
            kernel.Set(Input.Start, block.Time);
            kernel.Set(Input.Taken, 0);
            kernel.Run(StepProgram.Begin, block.Row(0) + first, null, lanes);
            if (program.Tumbles is null)
            {
                StepTogether(block, first, lanes, steps);
            }
            else
            {
                StepApart(block, first, lanes, steps);
            }

            kernel.Run(StepProgram.End, block.Row(0) + first, null, lanes);
        }

        block.Time += steps * step;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepTogether(TrajectoryBlock block, int first, int lanes, int steps)
    {
        // Drawing several steps' noise at once saves loading and storing the generators.
        int drawn = signs == 0 ? 4 : 1;
        for (int done = 0; done < steps; done += drawn)
        {
            int count = Math.Min(drawn, steps - done);
            Draw(block, first, lanes, count);
            for (int n = 0; n < count; n++)
            {
                kernel.Tick();
                kernel.Run(StepProgram.Step, block.Row(0) + first, random + (n * variates * Bundle), lanes);
            }
        }
    }

    /// <summary>
    /// Steps until no lane has any of its steps left. A lane that waits for others gets its stream back as it left it, so that
    /// it does not depend on them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepApart(TrajectoryBlock block, int first, int lanes, int steps)
    {
        double* left = block.Row(TrajectoryBlock.StepsLeftRow);
        ulong busy = ulong.MaxValue >> (Group - lanes);
        for (int round = 1; busy != 0; round++)
        {
            Draw(block, first, lanes, steps: 1);
            kernel.Tick();
            kernel.Run(StepProgram.Step, block.Row(0) + first, random, lanes);
            for (ulong rest = round < steps ? 0 : busy; rest != 0; rest &= rest - 1)
            {
                int column = first + (int)ulong.TrailingZeroCount(rest);
                if (round > MostTumblesInStep * steps)
                {
                    block.Row(TrajectoryBlock.PositionRow)[column] = left[column] = double.NaN;
                }

                if (!(left[column] > 0))
                {
                    busy &= ~(1UL << (column - first));
                    Finished.CopyStream(column, block, column);
                }
            }
        }

        for (int column = first; column < first + lanes; column++)
        {
            block.CopyStream(column, Finished, column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(TrajectoryBlock block, int first, int lanes, int steps)
    {
        for (int lane = 0; lane < lanes; lane += Bundle)
        {
            float* rows = random + (lane * Kernel.NoiseRows);
            if (variates > 0)
            {
                noise.Draw(block, first + lane, steps, variates, rows);
            }

            if (signs > 0)
            {
                noise.DrawSigns(block, first + lane, signs, rows + (variates * Bundle));
            }

            if (program.Tumbles is { } tumbles)
            {
                noise.Gaussian.Draw(block, first + lane, 1, tumbles.Variates, rows + ((variates + signs) * Bundle));
            }
        }
    }
}
