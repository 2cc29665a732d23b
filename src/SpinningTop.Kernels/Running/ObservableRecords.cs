using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Statistics.Windows;

namespace SpinningTop.Kernels.Running;

/// <summary>What each trajectory of a leaf has recorded for the job's observables.</summary>
internal sealed class ObservableRecords
{
    private readonly Simulation simulation;
    private readonly Stepper stepper;
    private readonly TrajectoryBlock block;
    private readonly int[] offsets;
    private readonly double[] numbers;
    private readonly int length;
    private readonly IWatch?[] watches;
    private readonly WindowObserver[] observers;
    private readonly InstantObserver[] instants;

    /// <param name="first">The index of the leaf's first trajectory.</param>
    public ObservableRecords(PreparedPoint point, Ensemble ensemble, TrajectoryBlock block, long first)
    {
        (simulation, stepper, this.block) = (ensemble.Simulation, point.Stepper, block);
        watches = simulation.Watches();
        offsets = new int[simulation.Observables.Count + 1];
        for (int n = 0; n < simulation.Observables.Count; n++)
        {
            offsets[n + 1] = offsets[n] + simulation.Observables[n].RecordLength(simulation);
            WatchEveryStep |= simulation.Observables[n].WatchesEveryStep && watches[n] is null;
        }

        (numbers, length) = (ensemble.Records(offsets[^1]), offsets[^1] * block.Count);
        observers = offsets.Length == 1 ? [] : [.. Windows().Select(Observer)];
        instants =
        [
            .. Enumerable
                .Range(0, simulation.Observables.Count)
                .Where(n => simulation.Observables[n].Instants.Count > 0)
                .Select(n => new InstantObserver(Leaf(), n)),
        ];

        ObservedLeaf Leaf() => new(simulation, point.Stepper, block, point.Copies, this);
        WindowObserver Observer(AveragingWindow window) =>
            simulation.Model.IsDeterministic
                ? new ArcObserver(Leaf(), window)
                : new RandomTimeObserver(Leaf(), window, point.Lookahead, ensemble.Key, first);
    }

    /// <summary>Whether an observable must see every step from outside the kernel.</summary>
    public bool WatchEveryStep { get; }

    /// <summary>Trajectory after trajectory.</summary>
    public Span<double> Numbers => numbers.AsSpan(0, length);

    /// <summary>From one trajectory's numbers to the next one's.</summary>
    public int Stride => offsets[^1];

    /// <summary>The first formula that had no finite value. Nothing more is recorded after it, and the leaf is over.</summary>
    public UndefinedValueException? Fault { get; private set; }

    /// <summary>An observer sets this to be called during the coming steps.</summary>
    public Interlude? Interlude { get; set; }

    /// <summary>Takes the steps, and shows them to those that look between the samples.</summary>
    public void Take(ComingSteps steps)
    {
        Interlude = null;
        if (observers.Length + instants.Length > 0)
        {
            Guarded(steps, static (records, coming) => records.LookAhead(coming));
        }

        if (Interlude is null)
        {
            stepper.Advance(block, steps.Count);
            return;
        }

        Guarded(steps.Count, static (records, count) => records.stepper.Advance(records.block, count, records.Interlude));
    }

    /// <summary>Begins at t = 0, and forgets what the watches saw before.</summary>
    public void Open()
    {
        Numbers.Clear();
        Guarded(0.0, static (records, now) => records.ShowStep(now, static (_, _) => true));
        Exchange(toBlock: true);
    }

    public void AfterStep(double time) =>
        Guarded(time, static (records, now) => records.ShowStep(now, static (_, watch) => watch is null));

    /// <summary>Copies the numbers that the watches keep from the records to the block's rows, or back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Exchange(bool toBlock)
    {
        for (int n = 0, row = TrajectoryBlock.WatchRow; n < watches.Length; n++)
        {
            foreach (Index place in watches[n]?.Entries ?? [])
            {
                int entry = place.GetOffset(offsets[n + 1] - offsets[n]);
                var values = new Span<double>(block.Row(row++), block.Count);
                for (int column = 0, at = offsets[n] + entry, stride = Stride; column < values.Length; column++, at += stride)
                {
                    numbers[at] = values[column] = toBlock ? numbers[at] : values[column];
                }
            }
        }
    }

    public void AtSample(int sample) => Guarded(sample, static (records, index) => records.ShowSample(index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Record(int observable, int column) =>
        numbers.AsSpan((column * offsets[^1]) + offsets[observable], offsets[observable + 1] - offsets[observable]);

    /// <summary>The first trajectory's record of an observable, and all that follows it.</summary>
    public Span<double> From(int observable) => Numbers[offsets[observable]..];

    private void Guarded<T>(T argument, Action<ObservableRecords, T> observe)
    {
        try
        {
            if (Fault is null)
            {
                observe(this, argument);
            }
        }
        catch (UndefinedValueException fault)
        {
            Fault = fault;
        }
    }

    private void LookAhead(ComingSteps steps)
    {
        try
        {
            foreach (WindowObserver observer in observers)
            {
                observer.Before(steps);
            }

            foreach (InstantObserver observer in instants)
            {
                observer.Before(steps);
            }
        }
        catch (UndefinedValueException)
        {
            // An observer may have stopped at a step of its own, and the stepper goes on to other leaves.
            stepper.SetStep(steps.Length);
            throw;
        }
    }

    private void ShowStep(double time, Func<Observable, IWatch?, bool> sees)
    {
        for (int n = 0; n < offsets.Length - 1; n++)
        {
            Observable observable = simulation.Observables[n];
            for (
                int column = 0, count = observable.WatchesEveryStep && sees(observable, watches[n]) ? block.Count : 0;
                column < count;
                column++
            )
            {
                observable.SeeStep(simulation, SnapshotOf(column, time), Record(n, column));
            }
        }
    }

    private void ShowSample(int sample)
    {
        Exchange(toBlock: false);
        for (int n = 0; n < offsets.Length - 1; n++)
        {
            Observable observable = simulation.Observables[n];
            for (int column = 0, count = observable.SpansTime(simulation.Time) ? 0 : block.Count; column < count; column++)
            {
                if (watches[n] is null)
                {
                    observable.SeeSample(
                        simulation,
                        sample,
                        SnapshotOf(column, simulation.Time.Times[sample]),
                        Record(n, column)
                    );
                }
                else
                {
                    observable.AfterWatching(simulation, sample, Record(n, column));
                }
            }
        }

        if (sample == simulation.Time.Samples)
        {
            ShowStep(simulation.Time.End, static (observable, watch) => watch is not null && observable.SeesLastStep);
            Array.ForEach(observers, observer => observer.Close());
            Array.ForEach(instants, observer => observer.Close());
        }
    }

    private Snapshot SnapshotOf(int column, double time) => Snapshot.Of(block, column, time, simulation.Model.InitialPosition);

    private IEnumerable<AveragingWindow> Windows() =>
        simulation
            .Observables.Where(observable => observable.SpansTime(simulation.Time))
            .Select(observable => ((IWindowAverage)observable).Window)
            .Distinct();
}
