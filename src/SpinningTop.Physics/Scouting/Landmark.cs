using SpinningTop.Physics.Formulas;

namespace SpinningTop.Physics.Scouting;

internal enum LandmarkKind
{
    /// <summary>The argument of a sine, whose structure is everywhere.</summary>
    Wave,

    /// <summary>The argument of exp or tanh. A pulse, a bump or an edge lies where it is near 0.</summary>
    Bump,

    /// <summary>What passes through 0 where a comparison, a sign or a floor changes.</summary>
    Switch,

    /// <summary>
    /// A denominator, or the argument of a root. It has a singular core where it is 0, or else a peak where it is least.
    /// </summary>
    Core,
}

/// <summary>
/// A number inside a formula that tells where the formula has structure. It has a slope even where the formula is flat, so it
/// leads to a narrow pulse or a small obstacle from far away.
/// </summary>
/// <param name="Place">That of the instruction which takes the number.</param>
internal sealed record Landmark(FormulaProbe Probe, int Place, LandmarkKind Kind)
{
    private const int MostIterations = 40;

    public Instruction Instruction => Probe.Formula.Expression.Instructions[Place];

    /// <summary>Whether it switches each time that its number has grown by 1.</summary>
    public bool Repeats => Instruction.Operation is Operation.Floor or Operation.Round or Operation.Mod;

    public static IEnumerable<Landmark> Of(FormulaProbe probe, Spot anywhere)
    {
        probe.Put(anywhere, probe.Last);
        List<Landmark> found = [];
        for (int n = 0; n <= probe.Last; n++)
        {
            Instruction step = probe.Formula.Expression.Instructions[n];
            bool first = step.Operands > 0 && probe.Varies(step.A),
                second = step.Operands > 1 && probe.Varies(step.B);
            LandmarkKind? kind = step.Operation switch
            {
                Operation.Variable when (Variable)step.A == Variable.Angle => LandmarkKind.Switch,
                _ when !first && !second => null,
                Operation.Sin or Operation.Cos or Operation.Tan => LandmarkKind.Wave,
                Operation.Exp or Operation.Tanh or Operation.Atan or Operation.Sinh or Operation.Cosh => LandmarkKind.Bump,
                Operation.Power when !first => LandmarkKind.Bump,
                Operation.Abs or Operation.Sign or Operation.Floor or Operation.Round or Operation.Mod => LandmarkKind.Switch,
                Operation.Less or Operation.AtMost or Operation.Min or Operation.Max or Operation.Atan2 => LandmarkKind.Switch,
                Operation.Sqrt or Operation.Log => LandmarkKind.Core,
                Operation.Divide when second => LandmarkKind.Core,
                Operation.Power when probe[step.B] < 1 => LandmarkKind.Core,
                _ => null,
            };
            if (kind is not null)
            {
                found.Add(new(probe, n, kind.Value));
            }
        }

        return found;
    }

    /// <summary>
    /// Newton's method for where a number is 0. It changes the position if that helps, or else the orientation, or else the time.
    /// </summary>
    /// <returns>The spot, and the unit direction in which the number grows there. Null if it finds none.</returns>
    public static (Spot Spot, Slope Normal)? Root(Terrain terrain, Spot spot, Func<Spot, (double Value, Slope Slope)> number)
    {
        for (int n = 0; n < MostIterations; n++)
        {
            (double value, Slope slope) = number(spot);
            if (Descent(value, slope) is not var (normal, distance))
            {
                return null;
            }

            spot = spot.Shifted(normal, distance);
            if (Math.Abs(distance) < terrain.Nudge(spot, normal) / 4)
            {
                return (spot, normal);
            }
        }

        return null;
    }

    /// <summary>The number where the probe was last put.</summary>
    public (double Value, Slope Slope) Read()
    {
        Instruction step = Instruction;
        if (step.Operation == Operation.Variable)
        {
            return (Probe[Place] - Math.CopySign(Math.PI, Probe[Place]), Probe.SlopeOf(Place));
        }

        (double a, Slope da) = (Probe[step.A], Probe.SlopeOf(step.A));
        (double b, Slope db) = step.Operands > 1 ? (Probe[step.B], Probe.SlopeOf(step.B)) : default;
        return step.Operation switch
        {
            Operation.Floor => (a - Math.Round(a), da),
            Operation.Round => (a - Math.Floor(a) - 0.5, da),
            Operation.Mod => ((a / b) - Math.Round(a / b), 1 / b * (da - (a / b * db))),
            Operation.Less or Operation.AtMost or Operation.Min or Operation.Max => (a - b, da - db),
            Operation.Divide => (b, db),
            Operation.Power when Kind == LandmarkKind.Bump => (b * PortableMath.Log(a), PortableMath.Log(a) * db),
            _ => (a, da),
        };
    }

    public (double Value, Slope Slope) At(Spot spot)
    {
        Probe.Put(spot, Place);
        return Read();
    }

    /// <summary>The slope of the phase that a step must resolve, where the probe was last put.</summary>
    public Slope Phase()
    {
        if (Kind is LandmarkKind.Core || (Kind is LandmarkKind.Switch && !Repeats))
        {
            return default;
        }

        // The exponent of a Gaussian grows steeper with the root of its size, while the Gaussian itself fades.
        (double value, Slope slope) = Read();
        return Kind != LandmarkKind.Bump ? slope
            : Math.Abs(value) <= 4 ? 1 / Math.Sqrt(Math.Max(1, Math.Abs(value))) * slope
            : default;
    }

    /// <summary>Follows the number down. It ends at a core, or else returns the steepest flank of the peak that it met.</summary>
    public (Spot Spot, bool IsCore) Bottom(Terrain terrain, Spot spot)
    {
        (Spot Spot, double Distance) steepest = (spot, double.PositiveInfinity);
        double before = double.PositiveInfinity;
        for (int n = 0; n < MostIterations; n++)
        {
            (double value, Slope slope) = At(spot);
            if (value == 0 || double.IsNaN(value) || (n > 0 && value * before < 0))
            {
                break;
            }

            if (Math.Abs(value) > 0.9 * Math.Abs(before) || Descent(value, slope) is not var (normal, distance))
            {
                return (steepest.Spot, false);
            }

            if (Math.Abs(distance) < 100 * terrain.Nudge(spot, normal))
            {
                break;
            }

            steepest = Math.Abs(distance) < steepest.Distance ? (spot, Math.Abs(distance)) : steepest;
            (spot, before) = (spot.Shifted(normal, distance), value);
        }

        return (spot, true);
    }

    /// <summary>Newton's step, which turns by at most a radian.</summary>
    private static (Slope Normal, double Distance)? Descent(double value, Slope slope)
    {
        Slope leading = slope.Leading;
        double distance = -value / leading.Length;
        return double.IsFinite(distance + leading.Length)
            ? (1 / leading.Length * leading, leading.Turn.IsZero ? distance : Math.Clamp(distance, -1, 1))
            : null;
    }
}
