using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics;

/// <summary>
/// Something measured along each trajectory, such as a histogram. Every trajectory keeps its own record of numbers,
/// which starts at zero; the engine averages the finished records. Trajectories are independent, so the errors of
/// these averages hold however strongly the samples of one trajectory are correlated.
/// </summary>
public abstract record Observable
{
    /// <summary>Whether <see cref="AfterStep"/> is needed. It slows the integration.</summary>
    public virtual bool WatchesEveryStep => false;

    /// <summary>The datasets, which must be the same for every point of a job.</summary>
    public abstract IEnumerable<Quantity> Quantities(StandardDimensions axes);

    /// <summary>How many numbers each trajectory records.</summary>
    public abstract int RecordLength(Simulation simulation);

    /// <summary>Sees one trajectory at t = 0 and after every step.</summary>
    public virtual void AfterStep(Simulation simulation, double time, Vec3 position, Quat orientation, Span<double> record) { }

    /// <summary>
    /// Sees one trajectory at each sample, from 0 to the last, after <see cref="AfterStep"/> for the same time.
    /// </summary>
    public virtual void AtSample(Simulation simulation, int sample, Vec3 position, Quat orientation, Span<double> record) { }

    /// <summary>Fills the datasets of one point from the mean of each recorded number and its standard error.</summary>
    public abstract void Report(
        Simulation simulation,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> standardError,
        ResultLayout layout,
        double[] result
    );

    /// <summary>What the user must be told about a finished point, or null.</summary>
    public virtual string? Warning(ResultLayout layout, double[] result) => null;

    /// <summary>Whether <see cref="AfterStep"/> must see the end too, although it has a watch.</summary>
    internal virtual bool SeesLastStep => false;

    /// <summary>Times, in rising order, at which it must see every trajectory. They need not be samples.</summary>
    internal virtual IReadOnlyList<double> Instants => [];

    /// <summary>
    /// What does the work of <see cref="AfterStep"/> inside the kernel, or null. That method then sees only t = 0.
    /// </summary>
    internal virtual IWatch? Watch(Model model) => null;

    /// <summary>With a watch, this follows each sample in place of <see cref="AtSample"/>. The record is up to date.</summary>
    internal virtual void AfterWatching(Simulation simulation, int sample, Span<double> record) { }

    /// <summary>What the engine calls in place of <see cref="AfterStep"/>.</summary>
    internal virtual void SeeStep(Simulation simulation, in Snapshot snapshot, Span<double> record) =>
        AfterStep(simulation, snapshot.Time, snapshot.Pose.Position, snapshot.Pose.Orientation, record);

    /// <summary>What the engine calls in place of <see cref="AtSample"/>.</summary>
    internal virtual void SeeSample(Simulation simulation, int sample, in Snapshot snapshot, Span<double> record) =>
        AtSample(simulation, sample, snapshot.Pose.Position, snapshot.Pose.Orientation, record);

    /// <summary>Sees one trajectory at one of its <see cref="Instants"/>.</summary>
    internal virtual void SeeInstant(int instant, in Snapshot snapshot, Span<double> record) { }

    /// <summary>For datasets of unknown unit, the size that they have in a motion of this length; 0 if that is unknown.</summary>
    internal virtual double Scale(Model model, double length) => 0;

    /// <summary>Whether it is an average over a window that is more than an instant.</summary>
    internal bool SpansTime(TimeGrid grid) => this is IWindowAverage average && !average.Window.IsInstant(grid);

    /// <summary>The power of the step with which its bias falls, where that is below the scheme's own.</summary>
    internal virtual int Order(Simulation simulation) => simulation.Scheme.Order;
}
