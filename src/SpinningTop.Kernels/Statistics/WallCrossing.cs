using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics;

/// <summary>The fraction of trajectories that ended any step behind the surface of a wall.</summary>
/// <remarks>It is given the walls of fixed shape. The engine watches those of the model that are formulas.</remarks>
public sealed record WallCrossing : Observable
{
    private const string Fraction = "wall_crossing_fraction";

    private readonly Wall[] walls;

    /// <summary>How far from the reference point the beads extend.</summary>
    private readonly double reach;

    public WallCrossing(IEnumerable<Wall> walls)
    {
        this.walls = [.. walls];
        reach = this.walls.SelectMany(wall => wall.Beads).Select(bead => bead.Center.Length + bead.Radius).DefaultIfEmpty().Max();
    }

    public override bool WatchesEveryStep => walls.Length > 0;

    public override IEnumerable<Quantity> Quantities(StandardDimensions axes) =>
        [new(Fraction, "fraction of trajectories that went behind the surface of a wall", new())];

    public override int RecordLength(Simulation simulation) => 1;

    public override void AfterStep(Simulation simulation, double time, Vec3 position, Quat orientation, Span<double> record)
    {
        foreach (Wall wall in walls)
        {
            if (wall.Gap(position) < reach && wall.Gap(position, orientation) < 0)
            {
                record[0] = 1;
            }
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
        layout.Slice(result, Fraction)[0] > 0
            ? $"trajectories went through the surface of a wall (see {Fraction}). "
                + "Raise its stiffness or range, or shorten time.step."
            : null;
}
