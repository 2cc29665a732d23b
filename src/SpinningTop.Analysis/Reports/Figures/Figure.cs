using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Reports.Figures;

/// <summary>What a figure shows. The page's script and the saved images both draw from this.</summary>
/// <param name="Name">Its kind, and after a dot what tells it from others of that kind.</param>
internal sealed record Figure(string Name, string Title, Axis X, Axis Y, IReadOnlyList<Trace> Traces)
{
    /// <summary>
    /// Okabe and Ito's colours, which readers with colour blindness can tell apart, and last the ink of exact curves.
    /// </summary>
    public static IReadOnlyList<string> Palette { get; } =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8c6d31", "#6a51a3", "#999999", "#1a1a1a"];

    /// <summary>The third axis of a figure in space.</summary>
    public Axis? Z { get; init; }

    /// <summary>The figure shows places: its axes have one scale, and a dot marks the start of a trajectory.</summary>
    public bool IsMap { get; init; }

    /// <summary>Values over both axes, which are shown as colours in place of traces.</summary>
    public HeatMap? Heat { get; init; }

    /// <summary>What was found for this point. It follows the title, or in an overlay the point's name.</summary>
    public string Remark { get; init; } = "";

    public string Heading => Remark == "" || Title == "" ? Title + Remark : $"{Title}: {Remark}";

    public string Kind => Name.Split('.')[0];

    /// <summary>Whether it shows only curves, so that another point's can be drawn over them.</summary>
    public bool CanOverlay => Heat is null && Traces.All(trace => trace.IsCurve);
}

/// <summary>Values of 0 or more on an even grid of cells.</summary>
/// <param name="X">With Y, the centres of the cells.</param>
/// <param name="Values">All those at the first X, then those at the second, and so on.</param>
internal sealed record HeatMap(string Label, double[] X, double[] Y, double[] Values);

/// <param name="HasZero">The axis reaches 0, so that a flat curve looks flat.</param>
internal sealed record Axis(string Label, bool IsLog = false, bool HasZero = false)
{
    /// <summary>The least and the greatest value in view, where the traces do not decide that.</summary>
    public double[]? Span { get; init; }

    /// <summary>Lengths along it mean nothing, so it has no ticks.</summary>
    public bool IsBare { get; init; }
}

internal enum Mark
{
    /// <summary>A line, in a band where there are errors.</summary>
    Line,

    /// <summary>Dots, with bars where there are errors.</summary>
    Dots,

    /// <summary>Dashed.</summary>
    Exact,

    /// <summary>Thin.</summary>
    Fit,

    /// <summary>The pale inside of closed loops. A loop in the other sense is a hole.</summary>
    Area,

    /// <summary>Pale lines on a surface in space.</summary>
    Wire,

    /// <summary>Shaded faces, which are anticlockwise from outside; or balls, if there are radii.</summary>
    Solid,

    /// <summary>Thick, with a head.</summary>
    Arrow,

    /// <summary>A thin arrow, with its label at its tip and not in the legend.</summary>
    Pointer,
}

/// <summary>One curve. NaN leaves a gap, and an empty label leaves it out of the legend.</summary>
/// <param name="Color">An index of <see cref="Figure.Palette"/>.</param>
internal sealed record Trace(string Label, Mark Mark, int Color, double[] X, double[] Y)
{
    public const int Hues = 8,
        Grey = 8,
        Ink = 9;

    public double[]? Z { get; init; }

    /// <summary>One standard error of each Y.</summary>
    public double[]? Error { get; init; }

    public double[]? Radius { get; init; }

    /// <summary>The component or time that it belongs to, in a figure of several. An overlay has a figure for each.</summary>
    public string Part { get; init; } = "";

    public IEnumerable<Vec3> Points => X.Select((x, n) => new Vec3(x, Y[n], Z?[n] ?? 0));

    public bool IsMeasured => Mark is Mark.Line or Mark.Dots;

    /// <summary>It shows results or theory, not walls or the particle.</summary>
    public bool IsCurve => IsMeasured || Mark is Mark.Exact or Mark.Fit;

    public bool IsEmpty => !Array.Exists(Y, double.IsFinite);

    /// <summary>Runs of points, with a gap after each.</summary>
    public static Trace Through(string label, Mark mark, int color, IEnumerable<IEnumerable<Vec3>> runs)
    {
        Vec3[] points = [.. runs.SelectMany(run => run.Append(double.NaN * Vec3.UnitX))];
        double[] Along(int axis) => Array.ConvertAll(points, point => point[axis]);
        return new(label, mark, color, Along(0), Along(1)) { Z = Along(2) };
    }
}
