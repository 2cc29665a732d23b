using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Statistics.Histograms;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics;

/// <summary>
/// The probability density of a coordinate over a window of time, in equal bins. What falls outside them is reported
/// on its own and stays in the normalisation, so the density does not depend on the range.
/// </summary>
public sealed record Histogram(string Name, Coordinate Coordinate, double From, double To, int Bins, AveragingWindow Window)
    : Observable,
        IWindowAverage
{
    /// <summary>An arc that may cross the edge of a bin is cut into this many straight pieces.</summary>
    private const int PiecesPerArc = 32;

    /// <summary>The model, if it has walls, which explain empty bins.</summary>
    internal Model? Walled { get; init; }

    private BinAxis Axis => new(Coordinate, From, To, Bins);

    internal BinGrid Grid => new(Name, [Axis]) { Walled = Walled };

    public override IEnumerable<Quantity> Quantities(StandardDimensions axes) => Grid.Quantities();

    public override int RecordLength(Simulation simulation) => Grid.RecordLength;

    public override void AtSample(Simulation simulation, int sample, Vec3 position, Quat orientation, Span<double> record)
    {
        double weight = Window.Weight(simulation.Time, sample);
        if (weight > 0)
        {
            record[BinOf(Coordinate.At(position, orientation))] += weight;
        }
    }

    public override void Report(
        Simulation simulation,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> standardError,
        ResultLayout layout,
        double[] result
    ) => Grid.Report(simulation, new(mean, standardError, layout, result), Window.TotalWeight(simulation.Time), layout, result);

    public override string? Warning(ResultLayout layout, double[] result) => Grid.Warning(layout, result);

    internal override int Order(Simulation simulation) => Window.Order(simulation);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void IWindowAverage.Add(int dimensions, double weight, in Sightings sightings)
    {
        Span<double> values = stackalloc double[sightings.Count];
        Coordinate.At(sightings, values);
        BinAxis axis = Axis;
        for (int n = 0; n < values.Length; n++)
        {
            sightings.Record(n)[axis.BinOf(values[n])] += weight;
        }
    }

    /// <summary>Each bin gets the time that the parabola through the three values spends in it.</summary>
    void IWindowAverage.AddArc(int dimensions, double weight, in Arc arc, Span<double> record)
    {
        double first = ValueAt(arc.Start),
            second = Unwrapped(ValueAt(arc.Middle), first),
            third = Unwrapped(ValueAt(arc.End), second);
        double bulge = second - ((first + third) / 2);
        double low = Math.Min(first, third) - Math.Abs(bulge),
            high = Math.Max(first, third) + Math.Abs(bulge);
        if (BinOf(low) < Bins && BinOf(low) == BinOf(high))
        {
            record[BinOf(low)] += weight;
            return;
        }

        double from = first;
        for (int piece = 1; piece <= PiecesPerArc; piece++)
        {
            double share = (double)piece / PiecesPerArc,
                to = first + (share * (third - first + (4 * (1 - share) * bulge)));
            AddPiece(Math.Min(from, to), Math.Max(from, to), weight / PiecesPerArc, record);
            from = to;
        }
    }

    private double ValueAt(in Snapshot snapshot) => Coordinate.At(snapshot.Pose.Position, snapshot.Pose.Orientation);

    private int BinOf(double value) => Axis.BinOf(value);

    private double Unwrapped(double value, double near) =>
        Coordinate.IsPeriodic ? value - (Math.Tau * Math.Round((value - near) / Math.Tau)) : value;

    /// <summary>Brings a piece into the coordinate's range, which a parabola may overshoot and an angle may leave.</summary>
    private void AddPiece(double low, double high, double weight, Span<double> record)
    {
        (double least, double greatest) = Coordinate.Range;
        if (!Coordinate.IsPeriodic)
        {
            Spread(Math.Clamp(low, least, greatest), Math.Clamp(high, least, greatest), weight, record);
            return;
        }

        double length = high - low,
            start = Unwrapped(low, 0),
            beyond = start + length - greatest;
        double wrapped = beyond > 0 && length > 0 ? weight * Math.Min(1, beyond / length) : 0;
        Spread(start, Math.Min(start + length, greatest), weight - wrapped, record);
        Spread(least, least + Math.Max(0, beyond), wrapped, record);
    }

    /// <summary>Spreads a weight evenly between two values.</summary>
    private void Spread(double low, double high, double weight, Span<double> record)
    {
        // In these units the edges of the bins are whole numbers, so the overlaps add up without rounding.
        double first = (low - From) / (To - From) * Bins,
            last = (high - From) / (To - From) * Bins;
        if (!(last > first))
        {
            record[BinOf(low)] += weight;
            return;
        }

        double Overlap(double from, double to) => Math.Max(0, Math.Min(last, to) - Math.Max(first, from)) / (last - first);
        record[Bins] += weight * (Overlap(double.NegativeInfinity, 0) + Overlap(Bins, double.PositiveInfinity));
        for (int bin = (int)Math.Clamp(first, 0, Bins); bin < Bins && bin < last; bin++)
        {
            record[bin] += weight * Overlap(bin, bin + 1);
        }
    }
}
