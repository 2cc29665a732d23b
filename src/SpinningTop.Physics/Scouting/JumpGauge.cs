using SpinningTop.Physics.Formulas;

namespace SpinningTop.Physics.Scouting;

/// <summary>
/// Finds out whether anything jumps at a switch, and what step that needs. Many switches are harmless, such as the mod that
/// makes a lattice, or the cut-off of a potential that has fallen to 0.
/// </summary>
internal sealed class JumpGauge(Terrain terrain, Landmark[] landmarks)
{
    /// <summary>
    /// In radii of the particle: the thinnest layer that is resolved at a jump which holds the particle, or lets it pass.
    /// </summary>
    private const double HoldingLayer = 0.02,
        PassingLayer = 2;

    /// <summary>Whether the velocity or the tumble rate jumps, so that the error falls only in proportion to the step.</summary>
    public bool IsRough { get; private set; }

    public double Rate { get; private set; }

    public List<Jump> Found { get; } = [];

    /// <summary>
    /// How much finer a pattern of jumps is resolved than a wave. A lone path is cheap, and has no error bar to hide in.
    /// </summary>
    private double Fineness => terrain.Model.IsDeterministic ? 100 : 5;

    public void Examine(Landmark landmark, Spot edge, Slope normal, Region region)
    {
        double nudge = terrain.Nudge(edge, normal);
        Spot[] line = Array.ConvertAll([-3, -1, 1, 3], (int n) => edge.Shifted(normal, n * nudge));

        // A step ends at t = 0, so a switch there is exact.
        if (!Array.TrueForAll(line, region.Holds) || (normal.Time != 0 && Math.Abs(edge.Time) < nudge))
        {
            return;
        }

        Formula formula = landmark.Probe.Formula;
        double[] values = Array.ConvertAll(line, spot => landmark.Probe.Value(spot));
        bool valueJumps = Jumps(n => Math.Abs(values[n + 1] - values[n]), Math.Abs(values[1]));
        if (valueJumps && normal.Time == 0 && landmark.Instruction.Operands > 0)
        {
            Found.Add(new(formula, edge, Math.Min(values[1], values[2]), Math.Max(values[1], values[2])));
        }

        LocalMotion[] motions = Array.ConvertAll(line, spot => terrain.At(spot));
        (LocalMotion before, LocalMotion after) = (motions[1], motions[2]);
        bool moveJumps = Jumps(
                n => (motions[n + 1].Velocity - motions[n].Velocity).Length,
                before.Velocity.Length + before.Swim.Length
            ),
            spinJumps = Jumps(
                n => (motions[n + 1].Spin - motions[n].Spin).Length,
                before.Spin.Length + (before.Velocity.Length / terrain.Size)
            );
        if (!moveJumps && !spinJumps && !(valueJumps && ReferenceEquals(formula, terrain.Model.Tumbling?.Rate)))
        {
            return;
        }

        IsRough = true;
        Slope pattern = 1 / Width(landmark, edge, normal) * normal;
        foreach (LocalMotion side in (ReadOnlySpan<LocalMotion>)[before, after])
        {
            (double steady, double diffusive) = terrain.Crossing(pattern, side);
            Rate = double.MaxNumber(Rate, (Fineness * steady) + diffusive);
        }

        if (moveJumps && !normal.Space.IsZero)
        {
            // Diffusion smooths the density over a layer of D/Δv.
            double change = (after.Velocity - before.Velocity).Length;
            bool holds = before.Velocity.Dot(normal.Space) > 0 && after.Velocity.Dot(normal.Space) < 0;
            double layer = Math.Max(terrain.GreatestDiffusion / change, (holds ? HoldingLayer : PassingLayer) * terrain.Size);
            Rate = double.MaxNumber(Rate, change / layer);
        }
    }

    /// <summary>
    /// Whether the middle one of three equal intervals has a change that neither the others nor rounding explain.
    /// </summary>
    private static bool Jumps(Func<int, double> change, double size) =>
        change(1) > (10 * (change(0) + change(2))) + (1e-7 * size);

    /// <summary>The distance to the next switch of the same formula that lies parallel, as at the other end of a pulse.</summary>
    private double Width(Landmark landmark, Spot edge, Slope normal)
    {
        double width =
            !normal.Space.IsZero ? double.PositiveInfinity
            : !normal.Turn.IsZero ? Math.PI
            : terrain.Duration;
        landmark.Probe.Put(edge, landmark.Probe.Last);
        foreach (Landmark other in landmarks.Where(each => each.Probe == landmark.Probe))
        {
            (double value, Slope slope) = other.Read();
            double along = Math.Abs(slope.Dot(normal));
            if (along > 0.999 * slope.Leading.Length && slope.Leading.Dot(normal) != 0)
            {
                double distance = other.Kind == LandmarkKind.Switch ? Math.Abs(value) / along : 0;
                width = distance > 100 * terrain.Nudge(edge, normal) ? Math.Min(width, distance) : width;
                width = other.Repeats ? Math.Min(width, 1 / along) : width;
                width = other.Kind == LandmarkKind.Wave ? Math.Min(width, Math.PI / along) : width;
            }
        }

        return width;
    }
}
