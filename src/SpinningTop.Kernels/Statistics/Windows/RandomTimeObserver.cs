using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Streams;
using SpinningTop.Kernels.Tracing;

namespace SpinningTop.Kernels.Statistics.Windows;

/// <summary>
/// Cuts the window into equal strata, and observes each trajectory once in each, at a random time of its own. No period can alias
/// with such times, and since they are independent between trajectories, their scatter is part of the standard error.
/// A copy is stepped to that time, with a last step that is cut short.
/// </summary>
internal sealed unsafe class RandomTimeObserver : WindowObserver
{
    /// <summary>An observation costs up to half of these steps. A pose takes 20 automatic steps or more to change.</summary>
    private const int StepsPerStratum = 64,
        FreeStepsPerStratum = 128;

    private const int FewestStrata = 32;

    /// <summary>A run of n steps misses a swimmer's sideways spread by 25% over n², so copies take at least this many.</summary>
    private const int FewestSteps = 32;

    private const int Groups = EnsembleTree.LargestLeaf / Kernel.Group;

    private readonly TracedStepper lookahead;
    private readonly long strata;
    private readonly double stratumLength;
    private readonly Appointment[] appointments;

    /// <summary>The observations in the coming steps, as a linked list for each group and step.</summary>
    private readonly List<Observation> due = [];
    private readonly int[] lastDue = new int[Groups * Stepper.LongestBurst];

    /// <summary>Those that have a copy, by its column.</summary>
    private readonly Observation[] copied = new Observation[EnsembleTree.LargestLeaf];
    private readonly Interlude interlude;
    private int copies;
    private ComingSteps coming;
    private bool hasStarted;

    public RandomTimeObserver(ObservedLeaf leaf, AveragingWindow window, TracedStepper lookahead, StreamKey key, long first)
        : base(leaf, window)
    {
        (this.lookahead, interlude) = (lookahead, DuringBurst);
        int steps = Simulation.Model.IsFree ? FreeStepsPerStratum : StepsPerStratum;
        strata = Math.Max(FewestStrata, (long)(Duration / Simulation.Step() / steps));
        stratumLength = Duration / strata;
        appointments = new Appointment[Trajectories.Count];
        for (int column = 0; column < appointments.Length; column++)
        {
            appointments[column].Stream = key.Side(first + column);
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
        coming = fewest <= steps.Count ? steps : steps with { Count = fewest, Length = (steps.End - steps.Start) / fewest };
        lookahead.SetStep(coming.Length);
        FindDue(coming);
        if (fewest <= steps.Count && Stepper is TracedStepper { HasInterludes: true } && Records.Interlude is null)
        {
            Records.Interlude = interlude;
            return;
        }

        for (int step = coming.Count - 1; step >= 0; step--)
        {
            for (int group = 0; group < Groups; group++)
            {
                CopyDue(group, step, done: null);
            }
        }

        ObserveCopies();
    }

    /// <summary>Takes the copies from within the burst, which leaves them only a few steps to go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DuringBurst(int first, int done, int next)
    {
        for (int step = done; step < done + next; step++)
        {
            CopyDue(first / Kernel.Group, step, done);
        }

        if (first + Kernel.Group >= Trajectories.Count && done + next == coming.Count)
        {
            ObserveCopies();
        }
    }

    /// <param name="done">The steps that the group has taken, or null before the burst.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyDue(int group, int step, int? done)
    {
        for (int n = lastDue[(group * Stepper.LongestBurst) + step]; n >= 0; n = due[n].Earlier)
        {
            (int column, double ahead, _) = copied[copies] = due[n];
            if (done is null)
            {
                Copies.Copy(copies, Trajectories, column);
            }
            else
            {
                ((TracedStepper)Stepper).CopyNow(Trajectories, column, Copies, copies);
            }

            Copies.Row(TrajectoryBlock.StepsBehindRow)[copies] = done ?? 0;
            Copies.Row(TrajectoryBlock.StepsLeftRow)[copies] = ahead - (done ?? 0);
            if (++copies == copied.Length)
            {
                ObserveCopies();
            }
        }
    }

    /// <summary>Skips what a leaf had observed before it was paused.</summary>
    private void StartAt(double time)
    {
        foreach (ref Appointment appointment in appointments.AsSpan())
        {
            appointment.Stratum = Math.Max(0, (long)((time - BurnIn) / stratumLength) - 1) - 1;
            do
            {
                MoveOn(ref appointment);
            } while (appointment.Time < time);
        }

        hasStarted = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveOn(ref Appointment appointment)
    {
        long stratum = ++appointment.Stratum;
        appointment.Time =
            stratum < strata
                ? BurnIn + ((stratum + appointment.Stream.Uniform(stratum)) * stratumLength)
                : double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindDue(ComingSteps steps)
    {
        // A time in the last stratum can be rounded to the very end.
        double limit = steps.End < Simulation.Time.End ? steps.End : double.MaxValue,
            perLength = 1 / steps.Length;
        due.Clear();
        lastDue.AsSpan().Fill(-1);
        Span<int> columns = stackalloc int[appointments.Length + 1];
        int count = 0;
        for (int column = 0; column < appointments.Length; column++)
        {
            // Which are due is random, so a branch here would be mispredicted half of the time.
            columns[count] = column;
            count += appointments[column].Time < limit ? 1 : 0;
        }

        for (int again = 0; count > 0; (count, again) = (again, 0))
        {
            foreach (int column in columns[..count])
            {
                ref Appointment appointment = ref appointments[column];
                double ahead = (appointment.Time - steps.Start) * perLength;
                ref int last = ref lastDue[
                    (column / Kernel.Group * Stepper.LongestBurst) + Math.Min((int)ahead, steps.Count - 1)
                ];
                due.Add(new(column, ahead, last));
                last = due.Count - 1;
                MoveOn(ref appointment);
                columns[again] = column;
                again += appointment.Time < limit ? 1 : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ObserveCopies()
    {
        (Copies.Count, copies) = (copies, 0);
        lookahead.AdvanceEach(Copies);
        double weight = TotalWeight / strata;
        for (int copy = 0; copy < Copies.Count; copy++)
        {
            Add(copied[copy].Column, weight, SnapshotOf(Copies, copy, coming.Start + (copied[copy].StepsAhead * coming.Length)));
        }
    }

    /// <param name="Earlier">The one before it in its list, or −1.</param>
    private readonly record struct Observation(int Column, double StepsAhead, int Earlier);

    /// <summary>A trajectory's next observation.</summary>
    private struct Appointment
    {
        public SideStream Stream;
        public long Stratum;
        public double Time;
    }
}
