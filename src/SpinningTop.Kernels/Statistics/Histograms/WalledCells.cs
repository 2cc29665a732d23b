using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Scouting;

namespace SpinningTop.Kernels.Statistics.Histograms;

/// <summary>
/// Tells which cells of a histogram lie behind a wall, for coordinates and walls of any form. It solves for positions that have
/// a cell's coordinates. Only if those from scattered guesses all have the same gap do the coordinates decide it.
/// </summary>
internal sealed class WalledCells(Model model, BinAxis[] axes)
{
    private const int Guesses = 4,
        MostIterations = 12;

    /// <summary>The middle of a bin, and just inside its edges.</summary>
    private static readonly double[] Shares = [0.5, 1e-4, 1 - 1e-4];

    private readonly Func<Spot, double>[] clearances = [.. model.Fields.Select(ClearanceOf).OfType<Func<Spot, double>>()];

    /// <summary>Null for a coordinate that does not tell where the particle is.</summary>
    private readonly Func<Spot, double>?[] coordinates = Array.ConvertAll(axes, axis => ValueOf(axis.Coordinate));

    /// <param name="bins">One for each axis.</param>
    public bool IsBehindWall(params int[] bins)
    {
        double[] Values(double first, double second) =>
            [.. axes.Select((axis, n) => axis.From + ((bins[n] + (n == 0 ? first : second)) * axis.Width))];
        bool IsBehind(Func<Spot, double> clearance)
        {
            double At(double[] values, int guess) => Solve(values, guess) is { } spot ? clearance(spot) : double.NaN;
            double middle = At(Values(0.5, 0.5), 0);
            return middle < 0
                && Enumerable.Range(1, Guesses - 1).All(guess => Math.Abs(At(Values(0.5, 0.5), guess) - middle) < -1e-3 * middle)
                && Shares.All(first => Shares.Take(axes.Length == 1 ? 1 : 3).All(second => At(Values(first, second), 0) < 0));
        }

        return clearances.Any(IsBehind);
    }

    /// <summary>Negative where the wall pushes the particle away, however it is turned. Null if that cannot be told.</summary>
    private static Func<Spot, double>? ClearanceOf(Field field)
    {
        double reach = (field as IWall)?.Beads.Select(bead => bead.Radius - bead.Center.Length).DefaultIfEmpty().Max() ?? 0;
        return field switch
        {
            Wall wall => spot => wall.Gap(spot.Position) - reach - wall.Range,
            FormulaWall { Gap.DependsOn: Dependence.Position } wall when wall.Gap.Bound() is var gap => spot =>
                gap.Value(spot.State).Value - reach - wall.Range,
            _ => null,
        };
    }

    private static Func<Spot, double>? ValueOf(Coordinate coordinate) =>
        coordinate switch
        {
            FormulaCoordinate { Gauge.Formula: { DependsOn: Dependence.Position } formula } when formula.Bound() is var bound =>
                spot => bound.Value(spot.State).Value,
            PositionAlong or DistanceFrom => spot => coordinate.At(spot.Position, spot.Orientation),
            _ => null,
        };

    /// <summary>Newton's method, for one coordinate after the other.</summary>
    private Spot? Solve(double[] values, int guess)
    {
        double size = model.Particle.Size;
        double Offset(double irrational) => size * Math.Pow(5, guess) * (((guess + 1) * irrational % 1) - 0.5);
        Vec3 offset = new(Offset(0.8191725), Offset(0.6710436), model.Dimensions == 2 ? 0 : Offset(0.5497005));
        var spot = new Spot(0, model.InitialPosition + offset, Quat.Identity);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            bool isSolved = true;
            for (int n = 0; n < axes.Length; n++)
            {
                if (coordinates[n] is { } of && of(spot) is var value && !(Math.Abs(values[n] - value) < 1e-6 * axes[n].Width))
                {
                    double nudge = (1e-7 * size) + (1e-9 * spot.Position.Length);
                    double Slope(int axis) =>
                        axis < model.Dimensions ? (of(spot.Moved(nudge * Vec3.Unit(axis))) - value) / nudge : 0;
                    Vec3 gradient = new(Slope(0), Slope(1), Slope(2));
                    (spot, isSolved) = (spot.Moved((values[n] - value) / gradient.Dot(gradient) * gradient), false);
                }
            }

            if (isSolved)
            {
                return spot;
            }
        }

        return null;
    }
}
