using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Scouting;

/// <summary>A spot at which a formula of the model, or a derivative that the motion needs, is not finite.</summary>
/// <param name="IsOverflow">Whether a function of the position grew too large, as when too long a step blows up.</param>
internal sealed record Breakdown(Formula Formula, Spot Spot, double Value, bool IsOverflow)
{
    private const int LongestText = 120;

    /// <summary>How far the noise of one step is followed, in standard deviations.</summary>
    private const int FarthestKick = 6;

    /// <summary>What is wrong and where, to follow the formula's key.</summary>
    public string Describe(int dimensions)
    {
        string text = Formula.Text.ReplaceLineEndings(" ");
        string fault =
            double.IsFinite(Value) ? "has no finite derivative"
            : double.IsNaN(Value) ? "is not a number"
            : "is infinite";
        return $"\"{(text.Length > LongestText ? $"{text[..LongestText]}…" : text)}\" {fault} at {Spot.Describe(dimensions)}";
    }

    public static Breakdown? At(Model model, Spot spot)
    {
        foreach (FormulaField field in model.Fields.OfType<FormulaField>())
        {
            IEnumerable<Spot> places = field is FormulaWall { Beads.Count: > 0 } wall
                ? wall.Beads.Select(bead => spot.Moved(spot.Orientation.Rotate(bead.Center)))
                : [spot];
            foreach (Formula formula in field.Formulas.Where(each => each.DependsOn != Dependence.None))
            {
                var probe = new FormulaProbe(formula, model.Dimensions);
                if (
                    places.Select(place => Of(probe, place, field.UsesSlopes)).FirstOrDefault(each => each is not null) is
                    { } found
                )
                {
                    return found;
                }
            }
        }

        return model.Tumbling is { } tumbling ? Of(new(tumbling.Rate, model.Dimensions), spot, usesSlopes: false) : null;
    }

    /// <summary>Looks at the last finite state of a trajectory, and at the trial poses that its next step can have had.</summary>
    /// <returns>Null if no formula is at fault, or only by the overflow of an unstable step.</returns>
    public static Breakdown? After(Model model, Spot last, double step)
    {
        var terrain = new Terrain(model, last.Time + step);
        Breakdown? found = TrialPoses(terrain, last, step)
            .Select(spot => At(model, spot))
            .FirstOrDefault(each => each is not null);
        return found is { IsOverflow: true } && !(step * terrain.Stiffness(last) < 2) ? null : found;
    }

    /// <summary>The nearest come first.</summary>
    private static IEnumerable<Spot> TrialPoses(Terrain terrain, Spot last, double step)
    {
        yield return last;

        // The stages of Runge–Kutta, and Euler's step, each with the velocity of the one before.
        Spot trial = last;
        foreach ((double share, bool goesOn) in new[] { (0.5, false), (0.5, true), (1, true), (1, false) })
        {
            LocalMotion motion = terrain.At(goesOn ? trial : last);
            double time = share * step;
            trial = (last with { Time = last.Time + time }).Moved(time * motion.Velocity).Turned(time * motion.Spin);
            if (!double.IsFinite(trial.Position.Length + trial.Orientation.Norm))
            {
                yield return last with
                {
                    Time = last.Time + step,
                };
                yield break;
            }

            yield return trial;
        }

        for (int kick = 1; kick <= FarthestKick; kick++)
        {
            // Towards the faces, edges and corners of a cube.
            for (int n = 0; n < 27; n++)
            {
                Vec3 corner = new((n % 3) - 1, (n / 3 % 3) - 1, (n / 9) - 1);
                Vec3 Kick(Vec3 d) =>
                    kick
                    * Math.Sqrt(2 * step)
                    * new Vec3(corner.X * Math.Sqrt(d.X), corner.Y * Math.Sqrt(d.Y), corner.Z * Math.Sqrt(d.Z));
                yield return trial.Moved(trial.Orientation.Rotate(Kick(terrain.Diffusion)));
                yield return trial.Turned(Kick(terrain.RotationalDiffusion));
                if (terrain.Model.Tumbling is not null)
                {
                    yield return last.Turned(kick / 2.0 * (terrain.Model.Dimensions == 2 ? new(0, 0, corner.Z) : corner));
                }
            }
        }
    }

    private static Breakdown? Of(FormulaProbe probe, Spot spot, bool usesSlopes)
    {
        probe.Put(spot, probe.Last);
        bool IsFinite(int n) => double.IsFinite(probe[n]) && (!usesSlopes || probe.SlopeOf(n).IsFiniteInPose);
        if (IsFinite(probe.Last))
        {
            return null;
        }

        // Follows the operands back to the instruction that made the fault. A branch that is not taken plays no part.
        int place = probe.Last;
        int[] Operands(Instruction step) =>
            step.Operation == Operation.If
                ? [step.A, probe[step.A] != 0 ? step.B : step.C]
                : new[] { step.A, step.B }[..step.Operands];
        while (Operands(probe.Formula.Expression.Instructions[place]).Where(n => !IsFinite(n)).ToArray() is [int earlier, ..])
        {
            place = earlier;
        }

        Instruction origin = probe.Formula.Expression.Instructions[place];
        bool isOutsideDomain = origin.Operation switch
        {
            Operation.Sqrt or Operation.Log or Operation.Asin or Operation.Acos => true,
            Operation.Power => double.IsNaN(probe[place]) || probe[origin.A] == 0,
            Operation.Divide or Operation.Mod => probe[origin.B] == 0,
            _ => false,
        };
        return new(
            probe.Formula,
            spot,
            probe[probe.Last],
            !isOutsideDomain && probe.Formula.DependsOn.HasFlag(Dependence.Position)
        );
    }
}
