using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Streams;

namespace SpinningTop.Kernels.Statistics.Windows;

/// <summary>
/// Cuts the window into equal strata, and observes each trajectory once in each, at a random time of its own. No period can alias
/// with such times, and since they are independent between trajectories, their scatter is part of the standard error.
/// </summary>
internal sealed class RandomTimeObserver : WindowObserver
{
    /// <summary>An observation costs about as much as these steps. A pose takes 20 automatic steps or more to change.</summary>
    private const int StepsPerStratum = 64,
        FreeStepsPerStratum = 128;

    private const int FewestStrata = 32;

    /// <summary>
    /// <see cref="StepInterior"/> misses a swimmer's sideways spread by 7% over n³ in a burst of n steps, so copies take
    /// at least this many.
    /// </summary>
    private const int FewestSteps = 16;

    /// <summary>Each observation takes one index of the side stream for its time, and then those of its pose.</summary>
    private const int Draws = 1 + StepInterior.Draws;

    private readonly StepInterior interior;

    /// <summary>No pose between the ends of a step stands for a jump, so the nearer end is taken: the trapezoidal rule.</summary>
    private readonly bool tumbles;
    private readonly long strata;
    private readonly double stratumLength;
    private readonly Schedule[] schedules;

    /// <summary>For each of the coming steps, the observations that fall inside it.</summary>
    private readonly List<Observation>[] due =
    [
        .. Enumerable.Range(0, Stepper.LongestBurst).Select(_ => new List<Observation>()),
    ];

    /// <summary>For each of the coming steps, how many copies must take it.</summary>
    private readonly int[] copiesNeeded = new int[Stepper.LongestBurst];
    private readonly List<Pose> posesBefore = [];
    private bool hasStarted;

    public RandomTimeObserver(ObservedLeaf leaf, AveragingWindow window, StreamKey key, long first)
        : base(leaf, window)
    {
        interior = new StepInterior(Simulation.Model);
        tumbles = Simulation.Model.Tumbling is not null;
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
        if (fewest <= steps.Count)
        {
            ObserveCopies(steps);
            return;
        }

        ComingSteps finer = steps with { Count = fewest, Length = (steps.End - steps.Start) / fewest };
        Stepper.SetStep(finer.Length);
        ObserveCopies(finer);
        Stepper.SetStep(steps.Length);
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
            stratum < strata
                ? BurnIn + ((stratum + schedule.Stream.Uniform(Draws * stratum)) * stratumLength)
                : double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ObserveCopies(ComingSteps steps)
    {
        FindDue(steps);
        CopyDue(steps.Count);
        double weight = TotalWeight / strata;
        for (int step = 0; step < steps.Count && copiesNeeded[step] > 0; step++)
        {
            ReadOnlySpan<Observation> observations = CollectionsMarshal.AsSpan(due[step]);
            posesBefore.Clear();
            foreach (Observation observation in observations)
            {
                posesBefore.Add(PoseOf(Copies, schedules[observation.Column].Copy));
            }

            Copies.Count = copiesNeeded[step];
            Stepper.Advance(Copies, 1);
            for (int n = 0; n < observations.Length; n++)
            {
                (int column, long stratum, double share) = observations[n];
                double passed = tumbles ? Math.Round(share) : share;
                Snapshot seen = SnapshotOf(Copies, schedules[column].Copy, steps.Start + ((step + passed) * steps.Length));
                Pose pose =
                    !tumbles
                        ? interior.At(
                            posesBefore[n],
                            seen.Pose,
                            steps.Length,
                            share,
                            schedules[column].Stream,
                            (Draws * stratum) + 1
                        )
                    : passed == 0 ? posesBefore[n]
                    : seen.Pose;
                Add(column, weight, seen with { Pose = pose });
            }

            due[step].Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindDue(ComingSteps steps)
    {
        // A time in the last stratum can be rounded to the very end.
        double limit = steps.End < Simulation.Time.End ? steps.End : double.MaxValue;
        for (int column = 0; column < schedules.Length; column++)
        {
            for (ref Schedule schedule = ref schedules[column]; schedule.Time < limit; MoveOn(ref schedule))
            {
                double ahead = (schedule.Time - steps.Start) / steps.Length;
                int step = Math.Min((int)ahead, steps.Count - 1);
                due[step].Add(new(column, schedule.Stratum, Math.Min(1, ahead - step)));
                schedule.Copy = -1;
            }
        }
    }

    /// <summary>The copies that are needed longest come first, so each step can leave out those already observed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyDue(int steps)
    {
        for (int step = steps - 1, copies = 0; step >= 0; step--)
        {
            foreach (Observation observation in CollectionsMarshal.AsSpan(due[step]))
            {
                ref int copy = ref schedules[observation.Column].Copy;
                if (copy < 0)
                {
                    copy = copies++;
                    Copies.Copy(copy, Trajectories, observation.Column);
                }
            }

            copiesNeeded[step] = copies;
        }
    }

    /// <param name="Share">The part of the step that has passed at its time.</param>
    private readonly record struct Observation(int Column, long Stratum, double Share);

    /// <summary>A trajectory's next observation, and the column of its copy.</summary>
    private struct Schedule
    {
        public SideStream Stream;
        public long Stratum;
        public double Time;
        public int Copy;
    }
}
