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

    /// <summary>The figure shows trajectories: its axes have one scale, and a dot marks the start.</summary>
    public bool IsMap { get; init; }

    /// <summary>Values over both axes, which are shown as colours in place of traces.</summary>
    public HeatMap? Heat { get; init; }

    public string Kind => Name.Split('.')[0];
}

/// <summary>Values of 0 or more on an even grid of cells.</summary>
/// <param name="X">With Y, the centres of the cells.</param>
/// <param name="Values">All those at the first X, then those at the second, and so on.</param>
internal sealed record HeatMap(string Label, double[] X, double[] Y, double[] Values);

/// <param name="HasZero">The axis reaches 0, so that a flat curve looks flat.</param>
internal sealed record Axis(string Label, bool IsLog = false, bool HasZero = false);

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
}

/// <summary>One curve. NaN leaves a gap, and an empty label leaves it out of the legend.</summary>
/// <param name="Color">An index of <see cref="Figure.Palette"/>.</param>
internal sealed record Trace(string Label, Mark Mark, int Color, double[] X, double[] Y)
{
    public const int Hues = 8,
        Ink = 9;

    public double[]? Z { get; init; }

    /// <summary>One standard error of each Y.</summary>
    public double[]? Error { get; init; }

    public bool IsMeasured => Mark is Mark.Line or Mark.Dots;

    public bool IsEmpty => !Array.Exists(Y, double.IsFinite);
}
