using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Scouting;

namespace SpinningTop.Kernels.Running;

/// <summary>
/// Finds the formula that made a trajectory's state NaN. A run notices that only at a sample and keeps no history, so the
/// trajectory is taken again, alone, up to its last finite step. Its bits depend on neither its neighbours nor the vector width.
/// </summary>
internal static class Replay
{
    /// <summary>What to tell the user, or null if no formula is the cause.</summary>
    /// <param name="until">A time at which the trajectory was not finite.</param>
    /// <param name="longestBurst">That of the run after t = 0, since the bursts decide the last bits.</param>
    public static string? Explain(Simulation simulation, long trajectory, double until, int longestBurst)
    {
        Model model = simulation.Model;
        if (model.Formulas.All(formula => formula.DependsOn == Dependence.None))
        {
            return null;
        }

        return
            LastStep(simulation, trajectory, until, longestBurst) is var (last, step)
            && Breakdown.After(model, last, step) is { } found
            ? $"{found.Formula.Key}: {found.Describe(model.Dimensions)}, within a step of "
                + $"{(model.IsDeterministic ? "the path" : $"trajectory {trajectory}")}. "
                + "Keep the formula finite there with if or max, or lower time.step if the particle should not get there"
            : null;
    }

    private static (Spot Last, double Step)? LastStep(Simulation simulation, long trajectory, double until, int longestBurst)
    {
        using var scratch = new Scratch();
        (Model model, TimeGrid grid, double limit) = (simulation.Model, simulation.Time, simulation.StepLimit());
        var noise = new VectorNoise<Lanes128<float>, Lanes128<uint>>(simulation.Noise);
        Stepper stepper = simulation.Scheme.CreateStepper<Lanes128<double>, Lanes128<float>>(simulation, noise, scratch);
        TrajectoryBlock block = new(scratch) { Count = 1 },
            before = new(scratch);
        for (int column = 0; column < EnsembleTree.Bundle; column++)
        {
            StreamKey.Of(model, simulation.Seed).Start(block, column, trajectory);
            RandomStart.Place(block, column, model);
        }

        for (
            int sample = model.Equilibration > 0 ? 0 : 1;
            sample == 0 || (sample <= grid.Samples && grid.Times[sample - 1] < until);
            sample++
        )
        {
            (long steps, double step) = sample > 0 ? grid.Steps(sample, limit) : simulation.EquilibrationSteps(limit);
            stepper.SetStep(step);
            for (long taken = 0; taken < steps; )
            {
                int burst = (int)Math.Min(sample > 0 ? longestBurst : Stepper.LongestBurst, steps - taken);
                block.Time = (sample > 0 ? grid.Times[sample - 1] : -model.Equilibration) + (taken * step);
                before.Copy(0, block, 0);
                stepper.Advance(block, burst);
                taken += burst;
                if (block.IsFinite(0))
                {
                    continue;
                }

                // Ever shorter beginnings of the burst, down to none of it.
                while (!block.IsFinite(0) && burst > 0)
                {
                    block.Copy(0, before, 0);
                    if (--burst > 0)
                    {
                        stepper.Advance(block, burst);
                    }
                }

                return (new(block.Time, model.InitialPosition + block.Displacement(0), block.Orientation(0)), step);
            }
        }

        return null;
    }
}
