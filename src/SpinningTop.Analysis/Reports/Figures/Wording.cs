using SpinningTop.Kernels.Statistics;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports.Figures;

/// <summary>What the report calls datasets, measures and coordinates.</summary>
internal static class Wording
{
    private static readonly Dictionary<string, string> Names = new()
    {
        ["msd"] = "MSD",
        ["path_position"] = "position",
        ["orientation_correlation_p2"] = "orientation correlation P₂",
        ["step_taken"] = "longest step",
        ["trajectory_count"] = "trajectories",
        ["average_velocity"] = "mean velocity",
        ["average_position"] = "time average of the position",
        ["average_body_position"] = "time average of the position in the body frame",
        ["average_position_product"] = "time average of the product of coordinates",
        ["average_orientation"] = "time average of the cosine between axes",
        ["average_orientation_square"] = "time average of the squared cosine between axes",
        ["first_passage_fraction"] = "fraction that reached the target",
        ["first_passage_restricted_mean"] = "mean first-passage time, capped at the end",
        ["wall_crossing_fraction"] = "fraction that crossed a wall",
        ["wall_near_fraction"] = "share of samples too near the wall to trust the drag",
        ["wall_overlap_fraction"] = "share of samples with the surface behind the wall",
        ["diffusion"] = "diffusion coefficient",
        ["drift"] = "drift velocity",
        ["omega"] = "angular frequency ω",
        ["alpha1"] = "offset of the axis α₁",
        ["alpha2"] = "offset of the axis α₂",
        ["gamma1"] = "decay rate of the winding γ₁",
        ["gamma2"] = "decay rate of the advance γ₂",
        ["epsilon"] = "ε",
        ["h_max"] = "height H_max",
        [HeightLaw.Product] = "H_max × temperature",
    };

    /// <summary>Names that hold another name, as what stands before and after it, and their words.</summary>
    private static readonly (string Prefix, string Suffix, Func<string, string> Words)[] Patterns =
    [
        (Evidence.CountOf(""), "", name => $"effective count behind the {Of(name)}"),
        (Evidence.BoundOf(""), "", name => $"95% upper bound on the {Of(name)}"),
        ("histogram_", "_outside", name => $"share outside the histogram {name}"),
        ("observable_", "", name => $"mean of {name}"),
        ("average_", "", name => $"time average of {name}"),
    ];

    /// <summary>A dataset or a measure.</summary>
    public static string Of(string name) =>
        Names.GetValueOrDefault(name)
        ?? Patterns
            .Where(form =>
                name.StartsWith(form.Prefix, StringComparison.Ordinal) && name.EndsWith(form.Suffix, StringComparison.Ordinal)
            )
            .Select(form => form.Words(name[form.Prefix.Length..^form.Suffix.Length]))
            .FirstOrDefault(name.Replace('_', ' '));

    /// <summary>One of <see cref="Components.Names"/>.</summary>
    public static string Component(string name) =>
        name.Replace("_", ", ").Replace("e1", "body x").Replace("e2", "body y").Replace("e3", "body z");

    /// <summary>The label of a histogram's axis.</summary>
    public static string Of(Coordinate coordinate, UnitSystem units)
    {
        string words = coordinate switch
        {
            PositionAlong(var point, var direction) => (AxisName(direction) ?? $"position along {Numbers(direction)}")
                + point.Dot(direction) switch
                {
                    > 0 and var offset => $" − {NumberText.Plain(offset, 4)}",
                    < 0 and var offset => $" + {NumberText.Plain(-offset, 4)}",
                    _ => "",
                },
            DistanceFrom(var point, null) => $"distance from {(point.IsZero ? "the origin" : Numbers(point))}",
            DistanceFrom(var point, { } axis) =>
                $"distance from the {Direction(axis)} axis{(point.Cross(axis).IsZero ? "" : $" through {Numbers(point)}")}",
            Alignment(var body, var lab) => $"cosine between body {Direction(body)} and lab {Direction(lab)}",
            Azimuth(var body) => $"angle of body {Direction(body)} from lab x, about z (rad)",
            FormulaCoordinate { Gauge.Formula.Text: ['e', >= '1' and <= '3' and var body, >= 'x' and <= 'z' and var lab] } =>
                $"cosine between body {"xyz"[body - '1']} and lab {lab}",
            FormulaCoordinate(var gauge) => Caption.Quoting(gauge.Formula.Text),
            _ => coordinate.LongName,
        };
        return Caption.Of(words, coordinate.Units.Length == 1 || words is "x" or "y" or "z" ? units.Length : "");
    }

    private static string? AxisName(Vec3 direction) =>
        Array.FindIndex(direction.ToArray(), component => Math.Abs(component) == 1) is >= 0 and int axis
            ? $"{(direction[axis] < 0 ? "−" : "")}{"xyz"[axis]}"
            : null;

    private static string Direction(Vec3 direction) => AxisName(direction) ?? Numbers(direction);

    private static string Numbers(Vec3 vector) =>
        $"({string.Join(", ", vector.ToArray().Select(each => NumberText.Plain(each, 3)))})";
}
