using SpinningTop.Jobs.Reading;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Statistics.Histograms;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Fields;

/// <summary>Reads the list <c>statistics.histograms</c>.</summary>
/// <param name="time">The samples, or null if they have faults.</param>
internal sealed class HistogramReader(AveragingWindow window, TimeGrid? time, Model? walled, StatisticNames names)
{
    private const int MostHistograms = 16,
        MostBins = 2000,
        UsualBins = 50;

    /// <summary>Each of the 256 trajectories in hand has its own bins, so this allows 135 MB a thread.</summary>
    private const int MostCells = 1 << 16;

    private const string OfFormula = "formula";

    /// <summary>The bins of all histograms so far, at all their times.</summary>
    private double cells;

    public IReadOnlyList<Observable> Read(JobSection statistics)
    {
        IReadOnlyList<JobSection> sections = statistics.Sections("histograms");
        if (sections.Count > MostHistograms)
        {
            statistics.Fault("histograms", $"may hold at most {MostHistograms} histograms, but holds {sections.Count}.");
        }

        return [.. sections.Select(ReadHistogram).OfType<Observable>()];
    }

    private static BinAxis[] ReadAxes(JobSection section, string kind, Coordinate[] coordinates)
    {
        double? extent =
            kind == "orientation" ? 1
            : kind == "angle" ? Math.PI
            : null;
        bool IsPair(string key) => coordinates.Length == 2 && section.Rank(key) > 0;
        double[] Edges(string key, double? fallback) =>
            IsPair(key) ? section.Numbers(key, 2) : [.. Enumerable.Repeat(section.Number(key, fallback), 2)];

        double[] from = Edges("from", kind == "distance" ? 0 : -extent),
            to = Edges("to", extent);
        long[] bins = IsPair("bins")
            ? section.Integers("bins", 2, 1, MostBins)
            : [.. Enumerable.Repeat(section.Integer("bins", UsualBins, 1, MostBins), 2)];
        section.Pin("from");
        section.Pin("to");
        BinAxis[] axes = [.. coordinates.Select((coordinate, n) => new BinAxis(coordinate, from[n], to[n], (int)bins[n]))];
        if (Array.FindIndex(axes, axis => axis.To - axis.From <= 1e-9 * Math.Abs(axis.To)) is >= 0 and var empty)
        {
            section.Fault(
                IsPair("to") ? $"to.{empty}" : "to",
                $"must be greater than from, which is {from[empty]}, but is {to[empty]}."
            );
        }

        if (kind == "angle" && (from[0] < -3.15 || to[0] > 3.15))
        {
            section.Fault("", "angles are in radians, from −π to π. Keep from and to within that.");
        }

        return axes;
    }

    private static Coordinate[] ReadFormulas(JobSection section) =>
        Array.ConvertAll(
            section.Rank(OfFormula) > 0
                ? section.Formulas(OfFormula, 2, ObservableReaders.Visible)
                : [section.Formula(OfFormula, ObservableReaders.Visible)],
            Coordinate (formula) => new FormulaCoordinate(new Gauge(formula, section.Dimensions))
        );

    private static Coordinate ReadCoordinate(JobSection section, string kind)
    {
        Vec3 BodyAxis() => section.Direction("bodyAxis", section.Dimensions == 2 ? Vec3.UnitX : null);
        Vec3 Point() => section.Vector("point", default(Vec3), NumberUnit.Distance);
        return kind switch
        {
            "position" => new PositionAlong(Point(), section.Direction("direction")),
            "distance" => new DistanceFrom(Point(), section.Has("axis") ? section.Direction("axis") : null),
            "orientation" => new Alignment(BodyAxis(), section.Direction("direction")),
            _ => new Azimuth(BodyAxis()),
        };
    }

    private Observable? ReadHistogram(JobSection section)
    {
        string kind = section.Choice("of", null, "position", "distance", "orientation", "angle", OfFormula);
        if (section.HasFaults)
        {
            // Which of these belong here depends on the kind.
            string[] keys = ["name", "from", "to", "bins", "at", "point", "direction", "axis", "bodyAxis", OfFormula];
            Array.ForEach(keys, section.Ignore);
            return null;
        }

        Coordinate[] coordinates = kind == OfFormula ? ReadFormulas(section) : [ReadCoordinate(section, kind)];
        string name = StatisticNames.Read(section, kind, "sem", "bin", "outside");
        var grid = new BinGrid(name, ReadAxes(section, kind, coordinates)) { Times = ReadTimes(section), Walled = walled };
        double before = cells;
        cells += grid.Axes.Aggregate(Math.Max(1.0, grid.Times.Count), (count, axis) => count * axis.Bins);
        if (before <= MostCells && cells > MostCells)
        {
            section.Fault(
                "bins",
                $"brings all histograms to {cells:N0} bins, counting each time of at, and the limit is {MostCells:N0}. "
                    + "Take fewer bins or times."
            );
        }

        (Coordinate coordinate, double from, double to, int bins) = grid.Axes[0];
        Observable histogram =
            grid.Times.Count > 0 ? new InstantHistogram(grid)
            : kind == OfFormula ? new FormulaHistogram(grid, window)
            : new Histogram(name, coordinate, from, to, bins, window) { Walled = walled };
        return !section.HasFaults && cells <= MostCells && names.Claim(section, histogram) ? histogram : null;
    }

    private double[] ReadTimes(JobSection section)
    {
        if (!section.Has("at"))
        {
            return [];
        }

        double[] times = section.Numbers("at", JobSection.AnyLength, null, Bound.NonNegative, new NumberUnit(Time: 1));
        section.Pin("at");
        for (int n = 0; n < times.Length; n++)
        {
            if (times[n] > time?.End)
            {
                section.Fault($"at.{n}", $"must not be after time.end, which is {time.End}, but is {times[n]}.");
                break;
            }

            if (n > 0 && times[n] <= times[n - 1])
            {
                section.Fault($"at.{n}", $"must be later than the time before it, which is {times[n - 1]}, but is {times[n]}.");
                break;
            }
        }

        return times;
    }
}
