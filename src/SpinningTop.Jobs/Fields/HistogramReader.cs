using SpinningTop.Jobs.Reading;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Fields;

/// <summary>Reads the list <c>statistics.histograms</c>.</summary>
internal static class HistogramReader
{
    /// <summary>Each of the 256 trajectories in hand has its own bins, so these limits allow 64 MB a thread.</summary>
    private const int MostHistograms = 16,
        MostBins = 2000;

    private const int LongestName = 40;

    public static IReadOnlyList<Histogram> Read(JobSection statistics, AveragingWindow window)
    {
        IReadOnlyList<JobSection> sections = statistics.Sections("histograms");
        if (sections.Count > MostHistograms)
        {
            statistics.Fault("histograms", $"may hold at most {MostHistograms} histograms, but holds {sections.Count}.");
        }

        HashSet<string> names = [];
        return [.. sections.Select(section => ReadHistogram(section, window, names)).OfType<Histogram>()];
    }

    private static Histogram? ReadHistogram(JobSection section, AveragingWindow window, HashSet<string> names)
    {
        string kind = section.Choice("of", null, "position", "distance", "orientation", "angle");
        if (section.HasFaults)
        {
            // Which of these belong here depends on the kind.
            Array.ForEach(["name", "from", "to", "bins", "point", "direction", "axis", "bodyAxis"], section.Ignore);
            return null;
        }

        Coordinate coordinate = ReadCoordinate(section, kind);
        string name = section.Text("name", kind);
        double? extent =
            kind == "orientation" ? 1
            : kind == "angle" ? Math.PI
            : null;
        double from = section.Number("from", kind == "distance" ? 0 : -extent),
            to = section.Number("to", extent);
        int bins = (int)section.Integer("bins", 50, 1, MostBins);
        section.Pin("from");
        section.Pin("to");
        if (to - from <= 1e-9 * Math.Abs(to))
        {
            section.Fault("to", $"must be greater than from, which is {from}, but is {to}.");
        }

        if (kind == "angle" && (from < -3.15 || to > 3.15))
        {
            section.Fault("", "angles are in radians, from −π to π. Keep from and to within that.");
        }

        if (!IsDatasetName(name))
        {
            section.Fault(
                "name",
                $"must be a letter followed by letters, digits or _, {LongestName} at most, and not end in the word sem, "
                    + "bin or outside."
            );
        }
        else if (!names.Add(name))
        {
            section.Fault("name", $"another histogram is already called {name}. Give each its own name.");
        }

        return section.HasFaults ? null : new Histogram(name, coordinate, from, to, bins, window);
    }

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

    /// <summary>The excluded endings are those of a histogram's companion datasets.</summary>
    private static bool IsDatasetName(string name) =>
        name.Length is > 0 and <= LongestName
        && char.IsAsciiLetter(name[0])
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
        && name.Split('_')[^1] is not ("sem" or "bin" or "outside");
}
