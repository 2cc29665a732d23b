using System.Runtime.CompilerServices;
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
    /// <summary>An observation costs up to half of these steps. A pose takes 20 automatic steps or more to change.</summary>
    private const int StepsPerStratum = 64,
        FreeStepsPerStratum = 128;

    private const int FewestStrata = 32;

    /// <summary>A run of n steps misses a swimmer's sideways spread by 25% over n², so copies take at least this many.</summary>
    private const int FewestSteps = 32;

    private readonly TracedStepper lookahead;
    private readonly long strata;
    private readonly double stratumLength;
    private readonly Appointment[] appointments;

    /// <summary>For each turn, where its observations end in <see cref="due"/>.</summary>
    private readonly int[] turnEnds = new int[Stepper.MostTurns];

    /// <summary>What each of the copies stands for.</summary>
    private readonly (int Column, double Time)[] sources = new (int, double)[EnsembleTree.LargestLeaf];
    private readonly Interlude interlude;

    /// <summary>The observations in the coming steps, as they were found and by their turn.</summary>
    private Observation[] found = new Observation[EnsembleTree.LargestLeaf],
        due = [];

    /// <summary>How many are due, have had a copy, and have been seen.</summary>
    private int dueCount,
        copied,
        seen;
    private ComingSteps coming;
    private bool hasStarted,
        isWithinBurst;

    public RandomTimeObserver(ObservedLeaf leaf, AveragingWindow window, TracedStepper lookahead, StreamKey key, long first)
        : base(leaf, window)
    {
        (this.lookahead, interlude) = (lookahead, CopyDue);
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

        // Copies from within the burst have only a few steps to go.
        isWithinBurst = fewest <= steps.Count && Stepper.HasInterludes && Records.Interlude is null;
        FindDue(coming);
        SortDue();
        if (isWithinBurst)
        {
            Records.Interlude = interlude;
            return;
        }

        CopyDue(coming.Count - 1);
    }

    /// <summary>Copies all that is due up to this turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyDue(int turn)
    {
        while (copied < turnEnds[turn])
        {
            (int column, int step, _, double ahead) = due[copied];
            int copy = copied++ - seen,
                behind = 0;
            if (isWithinBurst)
            {
                behind = Stepper.CopyNow(Trajectories, column, step, Copies, copy);
            }
            else
            {
                Copies.CopyPresent(copy, Trajectories, column);
            }

            sources[copy] = (column, coming.Start + (ahead * coming.Length));
            Copies.Row(TrajectoryBlock.StepsBehindRow)[copy] = behind;
            Copies.Row(TrajectoryBlock.StepsLeftRow)[copy] = ahead - behind;
            if (copied == dueCount || copied - seen == EnsembleTree.LargestLeaf)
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
        (dueCount, copied, seen) = (0, 0, 0);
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
            if (dueCount + count > found.Length)
            {
                Array.Resize(ref found, 2 * found.Length);
            }

            foreach (int column in columns[..count])
            {
                ref Appointment appointment = ref appointments[column];
                double ahead = (appointment.Time - steps.Start) * perLength;
                int step = Math.Min((int)ahead, steps.Count - 1);

                // Before the burst, those with the longest way come first.
                int turn = isWithinBurst ? Stepper.TurnOf(column, step) : steps.Count - 1 - step;
                found[dueCount++] = new(column, step, turn, ahead);
                MoveOn(ref appointment);
                columns[again] = column;
                again += appointment.Time < limit ? 1 : 0;
            }
        }
    }

    /// <summary>A counting sort, which keeps the order within a turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortDue()
    {
        due = due.Length < dueCount ? new Observation[found.Length] : due;
        int lastTurn = isWithinBurst ? Stepper.TurnOf(Trajectories.Count - 1, coming.Count - 1) : coming.Count - 1;
        Span<int> places = turnEnds.AsSpan(0, lastTurn + 1);
        places.Clear();
        foreach (ref Observation observation in found.AsSpan(0, dueCount))
        {
            places[observation.Turn]++;
        }

        for (int turn = 0, start = 0; turn < places.Length; turn++)
        {
            (places[turn], start) = (start, start + places[turn]);
        }

        foreach (ref Observation observation in found.AsSpan(0, dueCount))
        {
            due[places[observation.Turn]++] = observation;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ObserveCopies()
    {
        Copies.Count = copied - seen;
        if (isWithinBurst)
        {
            Stepper.CompleteCopies(Copies);
        }

        lookahead.AdvanceEach(Copies);
        AddCopies(sources.AsSpan(0, Copies.Count), TotalWeight / strata);
        seen = copied;
    }

    /// <param name="Step">That of the burst in which it falls.</param>
    private readonly record struct Observation(int Column, int Step, int Turn, double StepsAhead);

    /// <summary>A trajectory's next observation.</summary>
    private struct Appointment
    {
        public SideStream Stream;
        public long Stratum;
        public double Time;
    }
}
