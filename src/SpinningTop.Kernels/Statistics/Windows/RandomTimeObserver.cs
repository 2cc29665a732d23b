using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Streams;

namespace SpinningTop.Kernels.Statistics.Windows;

/// <summary>
/// Cuts the window into equal strata, and observes each trajectory once in each, at a random time of its own. No period can alias
/// with such times, and since they are independent between trajectories, their scatter is part of the standard error.
/// A copy is stepped to that time, with a last step that is cut short.
/// </summary>
internal sealed unsafe class RandomTimeObserver : WindowObserver
{
    /// <summary>An observation costs about half of these steps. A pose takes 20 automatic steps or more to change.</summary>
    private const int StepsPerStratum = 64,
        FreeStepsPerStratum = 128;

    private const int FewestStrata = 32;

    /// <summary>A run of n steps misses a swimmer's sideways spread by 25% over n², so copies take at least this many.</summary>
    private const int FewestSteps = 32;

    private readonly TracedStepper lookahead;
    private readonly long strata;
    private readonly double stratumLength;
    private readonly Schedule[] schedules;

    /// <summary>For each of the coming steps, the observations that fall inside it.</summary>
    private readonly List<Observation>[] due =
    [
        .. Enumerable.Range(0, Stepper.LongestBurst).Select(_ => new List<Observation>()),
    ];

    /// <summary>Those that have a copy, by its column.</summary>
    private readonly Observation[] copied = new Observation[EnsembleTree.LargestLeaf];
    private bool hasStarted;

    public RandomTimeObserver(ObservedLeaf leaf, AveragingWindow window, TracedStepper lookahead, StreamKey key, long first)
        : base(leaf, window)
    {
        this.lookahead = lookahead;
        int steps = Simulation.Model.IsFree ? FreeStepsPerStratum : StepsPerStratum;
        strata = Math.Max(FewestStrata, (long)(Duration / Simulation.Step() / steps));
        stratumLength = Duration / strata;
        schedules = new Schedule[Trajectories.Count];
        for (int column = 0; column < schedules.Length; column++)
        {
            schedules[column].Stream = key.Side(first + column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Observe(ComingSteps steps)
    {
        if (!hasStarted)
        {
            StartAt(steps.Start);
        }

        int fewest = (int)Math.Ceiling(FewestSteps * (steps.End - steps.Start) / Simulation.Time.End);
        steps = fewest <= steps.Count ? steps : steps with { Count = fewest, Length = (steps.End - steps.Start) / fewest };
        lookahead.SetStep(steps.Length);
        FindDue(steps);
        Copies.Count = 0;
        for (int step = steps.Count - 1; step >= 0; step--)
        {
            foreach (Observation observation in CollectionsMarshal.AsSpan(due[step]))
            {
                int copy = Copies.Count++;
                Copies.Copy(copy, Trajectories, observation.Column);
                (Copies.Row(TrajectoryBlock.StepsLeftRow)[copy], copied[copy]) = (observation.StepsAhead, observation);
                if (Copies.Count == copied.Length)
                {
                    ObserveCopies(steps);
                }
            }

            due[step].Clear();
        }

        ObserveCopies(steps);
    }

    /// <summary>Skips what a leaf had observed before it was paused.</summary>
    private void StartAt(double time)
    {
        foreach (ref Schedule schedule in schedules.AsSpan())
        {
            schedule.Stratum = Math.Max(0, (long)((time - BurnIn) / stratumLength) - 1) - 1;
            do
            {
                MoveOn(ref schedule);
            } while (schedule.Time < time);
        }

        hasStarted = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveOn(ref Schedule schedule)
    {
        long stratum = ++schedule.Stratum;
        schedule.Time =
            stratum < strata ? BurnIn + ((stratum + schedule.Stream.Uniform(stratum)) * stratumLength) : double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindDue(ComingSteps steps)
    {
        // A time in the last stratum can be rounded to the very end.
        double limit = steps.End < Simulation.Time.End ? steps.End : double.MaxValue,
            perLength = 1 / steps.Length;
        Span<int> columns = stackalloc int[schedules.Length + 1];
        int count = 0;
        for (int column = 0; column < schedules.Length; column++)
        {
            // Which are due is random, so a branch here would be mispredicted half of the time.
            columns[count] = column;
            count += schedules[column].Time < limit ? 1 : 0;
        }

        for (int again = 0; count > 0; (count, again) = (again, 0))
        {
            foreach (int column in columns[..count])
            {
                ref Schedule schedule = ref schedules[column];
                double ahead = (schedule.Time - steps.Start) * perLength;
                due[Math.Min((int)ahead, steps.Count - 1)].Add(new(column, ahead));
                MoveOn(ref schedule);
                columns[again] = column;
                again += schedule.Time < limit ? 1 : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ObserveCopies(ComingSteps steps)
    {
        lookahead.AdvanceEach(Copies);
        double weight = TotalWeight / strata;
        for (int copy = 0; copy < Copies.Count; copy++)
        {
            Add(copied[copy].Column, weight, SnapshotOf(Copies, copy, steps.Start + (copied[copy].StepsAhead * steps.Length)));
        }

        Copies.Count = 0;
    }

    private readonly record struct Observation(int Column, double StepsAhead);

    /// <summary>A trajectory's next observation.</summary>
    private struct Schedule
    {
        public SideStream Stream;
        public long Stratum;
        public double Time;
    }
}
