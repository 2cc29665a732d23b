using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics;

/// <summary>The fraction of trajectories that were behind the surface of a wall between any two steps.</summary>
public sealed record WallCrossing : Observable, IWatch
{
    internal const string Fraction = "wall_crossing_fraction";

    private readonly IWall[] walls;
    private readonly double startRounding;

    public WallCrossing(IEnumerable<Wall> walls) => this.walls = [.. walls];

    /// <summary>For all walls of a model.</summary>
    internal WallCrossing(Model model) =>
        (walls, startRounding) = ([.. model.Fields.OfType<IWall>()], model.HasHardWall ? model.StartRounding : 0);

    public override bool WatchesEveryStep => walls.Length > 0;

    string IWatch.Structure => Fraction;

    Index[] IWatch.Entries => [0];

    /// <summary>A body may start lying on a hard wall, and its pose is rounded.</summary>
    private double Slack =>
        startRounding
        + (
            walls
                .Where(wall => wall.IsHard)
                .SelectMany(wall => wall.Beads)
                .Select(bead => bead.Center.Length)
                .DefaultIfEmpty()
                .Max() / (1 << 20)
        );

    public override IEnumerable<Quantity> Quantities(StandardDimensions axes) =>
        [new(Fraction, "fraction of trajectories that went behind the surface of a wall", new())];

    public override int RecordLength(Simulation simulation) => 1;

    public override void AfterStep(Simulation simulation, double time, Vec3 position, Quat orientation, Span<double> record)
    {
        foreach (IWall wall in walls)
        {
            record[0] = wall.LeastGap(time, position, orientation) < -Slack ? 1 : record[0];
        }
    }

    public override void Report(
        Simulation simulation,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> standardError,
        ResultLayout layout,
        double[] result
    ) => layout.Slice(result, Fraction)[0] = mean[0];

    public override string? Warning(ResultLayout layout, double[] result) =>
        !(layout.Slice(result, Fraction)[0] > 0) ? null
        : walls.Length > 0 && Array.TrueForAll(walls, wall => wall.IsHard)
            ? $"trajectories went through the surface of a wall (see {Fraction}), since the hard walls left them no room. "
                + "Move the walls apart, or shorten time.step."
        : $"trajectories went through the surface of a wall (see {Fraction}). "
            + "Raise its stiffness or range, or shorten time.step. A wall with \"hard\": true needs neither.";

    /// <summary>The step has worked out the gaps at its start anyway.</summary>
    WatchStep IWatch.Bind(Coefficients coefficients)
    {
        Term least = coefficients.Of([-Slack], CoefficientKind.Exact)[0];

        // A lone hard plane always leaves room, and its lowest point may take a search.
        return (rows, start, _, equation, span) =>
            walls is [Wall { IsHard: true, Surface: not null }]
                ? rows
                : [Term.IfLess(equation.Drift.Gap(equation.StateOf(start, span.First)), least, 1, rows[0])];
    }

    internal override IWatch? Watch(Model model) =>
        walls.Length > 0 && walls.SequenceEqual(model.Fields.OfType<IWall>()) ? this : null;

    /// <summary>No step starts from the last pose.</summary>
    internal override bool SeesLastStep => true;
}
