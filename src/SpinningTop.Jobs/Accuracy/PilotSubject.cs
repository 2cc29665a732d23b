using SpinningTop.Jobs.Sweeps;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Statistics;

namespace SpinningTop.Jobs.Accuracy;

/// <summary>A point cut down to what the requested dataset needs: one sample, no kept path and no other observable.</summary>
internal sealed class PilotSubject
{
    /// <summary>"pilot" in ASCII. Pilots have streams of their own, so that no run's luck steers its own size.</summary>
    private const ulong Streams = 0x70696C6F74;

    private readonly Simulation simulation;
    private readonly AccuracyRequest request;
    private readonly ResultLayout layout;

    /// <summary>For a dataset that events move between 0 and a bound, such as a fraction, that bound; otherwise 0.</summary>
    private readonly double eventSize;

    public PilotSubject(Simulation point, AccuracyRequest request)
    {
        var axes = new StandardDimensions(point);
        Observable? source = point.Observables.FirstOrDefault(observable =>
            observable.Quantities(axes).Any(quantity => quantity.Name == request.Of)
        );
        simulation = point with
        {
            Time = TimeGrid.Linear(point.Time.End, 1),
            Keep = 0,
            ChecksStep = false,
            Observables = source is null ? [] : [source],
        };
        (this.request, layout) = (request, new ResultLayout(simulation, hasRandomPoints: false, pathsOnly: source is not null));
        Order = Math.Min(point.Order, source?.Order(point) ?? int.MaxValue);

        Quantity dataset = layout.Quantities.First(quantity => quantity.Name == request.Of);
        bool countsEvents =
            source is FirstPassage || (dataset.IsProbability && dataset.Name.EndsWith("_outside", StringComparison.Ordinal));
        eventSize =
            !countsEvents || IsDeterministic ? 0
            : dataset.Units?.Time == 1 ? End
            : 1;
        IsCount = source is FirstPassage && dataset.Units?.Time == 0 && !IsDeterministic;
    }

    /// <summary>The power of the step with which the dataset's bias falls.</summary>
    public int Order { get; }

    /// <summary>Whether the dataset is a fraction of the trajectories.</summary>
    public bool IsCount { get; }

    public bool IsDeterministic => simulation.Model.IsDeterministic;

    public double End => simulation.Time.End;

    /// <summary>The time that a trajectory is integrated for, over <see cref="End"/>.</summary>
    public double Overhead => 1 + (simulation.Model.Equilibration / End);

    /// <summary>The variance to reckon with for a mean of events, however little of it a pilot has seen.</summary>
    public double LeastVariance(double mean, long trajectories)
    {
        if (eventSize == 0)
        {
            return 0;
        }

        // Where there were hardly any events, three more may have been missed by chance (the rule of three).
        // A long step spreads a passage over many trajectories, as a chance; shorter ones approach the variance of a count.
        const double FewEvents = 10,
            Missed = 3;
        double share = Math.Clamp(Math.Min(mean, eventSize - mean) / eventSize, 0, 0.5);
        bool areFew = trajectories * share < FewEvents;
        share = Math.Min(0.5, share + (areFew ? Missed / trajectories : 0));
        return areFew || IsCount ? eventSize * eventSize * share * (1 - share) : 0;
    }

    /// <summary>Integrates one group, on streams that follow from its steps and its index. Null if it diverges.</summary>
    public (double[] Values, double[] Errors)? Run(long steps, int index, long trajectories)
    {
        ulong seed = SplitMix.Mix(SplitMix.Mix(SplitMix.Mix(simulation.Seed, Streams), (ulong)steps), (ulong)index);
        Simulation group = simulation with { RequestedStep = End / steps, Trajectories = trajectories, Seed = seed };
        try
        {
            return request.Entries(layout, PointResult.From(group, layout, Engine.RunAll(group, SimdWidth.Best)));
        }
        catch (DivergedException)
        {
            return null;
        }
    }
}
