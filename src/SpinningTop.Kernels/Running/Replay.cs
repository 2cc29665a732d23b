using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Scouting;

namespace SpinningTop.Kernels.Running;

/// <summary>
/// Finds the formula that made a trajectory's state NaN. A run notices that only at a sample and keeps no history, so the
/// trajectory is taken again, alone, up to its last finite step. Its bits depend on neither its neighbours nor the vector width.
/// </summary>
/// <param name="longestBurst">That of the run after t = 0, since the bursts decide the last bits.</param>
internal sealed unsafe class Replay(Simulation simulation, int longestBurst)
{
    private readonly Model model = simulation.Model;
    private readonly IWatch[] watches = [.. simulation.Watches().OfType<IWatch>()];

    private static IEnumerable<int> WatchRows => Enumerable.Range(TrajectoryBlock.WatchRow, TrajectoryBlock.WatchRows);

    /// <summary>Whether a trajectory is finite, and so is what the watches have made of it after t = 0.</summary>
    public bool IsSound(TrajectoryBlock block, int column)
    {
        bool isSound = block.IsFinite(column);
        int row = TrajectoryBlock.WatchRow;
        foreach (IWatch watch in watches)
        {
            isSound &= block.Time <= 0 || !double.IsNaN(block.Row(row)[column]);
            row += watch.Entries.Length;
        }

        return isSound;
    }

    /// <summary>What to tell the user, or null if no formula is the cause.</summary>
    /// <param name="until">A time at which the trajectory was not sound.</param>
    public string? Explain(long trajectory, double until)
    {
        FirstPassage[] passages = [.. watches.OfType<FirstPassage>()];
        bool hasFormula = model.Formulas.Any(formula => formula.DependsOn != Dependence.None);
        try
        {
            if ((!hasFormula && passages.Length == 0) || FailingStep(trajectory, until) is not var (last, next))
            {
                return null;
            }

            Array.ForEach(passages, passage => passage.SeeStep(simulation, next, new double[passage.RecordLength(simulation)]));
            var spot = new Spot(last.Time, last.Pose.Position, last.Pose.Orientation);
            return hasFormula && Breakdown.After(model, spot, next.Time - last.Time) is { } found
                ? $"{found.Formula.Key}: {found.Describe(model.Dimensions)}, within a step of "
                    + $"{(model.IsDeterministic ? "the path" : $"trajectory {trajectory}")}. "
                    + "Keep the formula finite there with if or max, or lower time.step if the particle should not get there"
                : null;
        }
        catch (UndefinedValueException fault)
        {
            return fault.Message;
        }
    }

    private static void Copy(TrajectoryBlock from, TrajectoryBlock to)
    {
        to.Copy(0, from, 0);
        foreach (int row in WatchRows)
        {
            to.Row(row)[0] = from.Row(row)[0];
        }
    }

    /// <summary>Gives the watches' rows what the records hold at t = 0.</summary>
    private void OpenWatches(TrajectoryBlock block)
    {
        int row = TrajectoryBlock.WatchRow;
        foreach (
            (Observable observable, IWatch? watch) in simulation
                .Observables.Zip(simulation.Watches())
                .Where(each => each.Second is not null)
        )
        {
            var record = new double[observable.RecordLength(simulation)];
            observable.SeeStep(simulation, Snapshot.Of(block, 0, 0, model.InitialPosition), record);
            Array.ForEach(watch!.Entries, entry => block.Row(row++)[0] = record[entry]);
        }
    }

    /// <summary>The two ends of the first step that leaves the trajectory unsound.</summary>
    private (Snapshot Last, Snapshot Next)? FailingStep(long trajectory, double until)
    {
        using var scratch = new Scratch();
        (TimeGrid grid, double limit) = (simulation.Time, simulation.StepLimit());
        var noise = new VectorNoise<Lanes128<float>, Lanes128<uint>>(simulation.Noise);
        Stepper stepper = simulation.Scheme.CreateStepper<Lanes128<double>, Lanes128<float>>(simulation, noise, scratch);
        TrajectoryBlock block = new(scratch) { Count = 1 },
            before = new(scratch);
        Snapshot Now() => Snapshot.Of(block, 0, block.Time, model.InitialPosition);
        for (int column = 0; column < EnsembleTree.Bundle; column++)
        {
            StreamKey.Of(model, simulation.Seed).Start(block, column, trajectory);
            RandomStart.Place(block, column, model);
        }

        for (int sample = 0; sample == 0 || (sample <= grid.Samples && grid.Times[sample - 1] < until); sample++)
        {
            (long steps, double step) = sample > 0 ? grid.Steps(sample, limit) : simulation.EquilibrationSteps(limit);
            for (
                long taken = 0;
                taken < steps;
                taken += Math.Min(sample > 0 ? longestBurst : Stepper.LongestBurst, steps - taken)
            )
            {
                int burst = (int)Math.Min(sample > 0 ? longestBurst : Stepper.LongestBurst, steps - taken);
                block.Time = (sample > 0 ? grid.Times[sample - 1] : -model.Equilibration) + (taken * step);
                Copy(block, before);
                stepper.SetStep(step);
                stepper.Advance(block, burst);

                // Ever shorter beginnings of the burst, down to none of it.
                while (!(sample > 0 ? IsSound(block, 0) : block.IsFinite(0)))
                {
                    Snapshot next = Now();
                    Copy(before, block);
                    if (--burst > 0)
                    {
                        stepper.Advance(block, burst);
                    }

                    if (burst == 0 || (sample > 0 ? IsSound(block, 0) : block.IsFinite(0)))
                    {
                        return (Now(), next);
                    }
                }
            }

            if (sample == 0)
            {
                block.Start(0, block.Orientation(0), block.Displacement(0));
                OpenWatches(block);
            }
        }

        return null;
    }
}
