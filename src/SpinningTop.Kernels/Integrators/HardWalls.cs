using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// Lépingle's scheme. A step is taken as if there were no wall. The particle is then pushed back by as much as a Brownian bridge
/// between the step's ends would have entered the wall. That is exact for a plane and constant coefficients, and of order 1
/// otherwise. The push follows μ times the wall's wrench, since only that keeps Boltzmann's distribution.
/// </summary>
/// <param name="firstRow">Where its Gaussian variates begin among the rows of a step's noise.</param>
internal sealed class HardWalls(Model model, Precision precision, int firstRow)
{
    /// <summary>A wedge of one degree takes 180 reflections.</summary>
    public const int MostRounds = 200;

    /// <summary>After this many rounds of settling, the particle is mirrored in a wall instead of put on it.</summary>
    public const int GentleRounds = 4;

    /// <summary>The furthest that one push may turn the particle, in radians.</summary>
    private const double LargestTurn = 0.7;

    /// <summary>The walls stand this far inside their surfaces, so that rounding leaves no gap below 0.</summary>
    private Term skin;

    /// <summary>For each wall, whether its push can only move the particle along its normal.</summary>
    private bool[] pushesCentrally = [];

    public int Variates => model.HasNoise ? 2 : 0;

    public void SetStep(double step, Coefficients coefficients)
    {
        double speed = Vec3.From(model.DriveVelocity()).Length + (model.Mobility().BlockNorm(0, 0) * model.External.Force.Length);
        double stride = Math.Sqrt(2 * step * model.Diffusion().BlockNorm(0, 0)) + (speed * step),
            reach = model
                .Particle.Beads.Select(bead => bead.Center.Length)
                .Concat(model.Fields.OfType<Wall>().Select(wall => wall.Surface?.Reach ?? 0))
                .DefaultIfEmpty()
                .Max();
        double size = model
            .Fields.OfType<IWall>()
            .Max(wall => Math.Abs(wall.LeastGap(0, model.InitialPosition, model.InitialOrientation ?? Quat.Identity)));
        double rounding = precision == Precision.Single ? (stride / (1 << 14)) + (reach / (1 << 20)) : 0;
        skin = coefficients.Of([rounding + ((stride + reach + size) / (1L << 40))], CoefficientKind.Exact)[0];
        pushesCentrally =
        [
            .. model
                .Fields.OfType<IWall>()
                .Where(wall => wall.IsHard)
                .Select(wall => coefficients.Shape(IsCentral(wall) ? 1 : 0) == 1),
        ];
    }

    /// <summary>Each wall acts on the bead that has ended nearest to it. <see cref="Settle"/> sees to any other.</summary>
    public Walker Reflect(in Walker start, Walker end, Equation equation, StepSpan span)
    {
        // Half the square of a Gaussian vector in a plane is −ln U.
        Term chance =
            Variates == 0
                ? 0
                : 2
                    * Term.AddProduct(
                        Square(equation.Random(firstRow)),
                        equation.Random(firstRow + 1),
                        equation.Random(firstRow + 1)
                    );
        DragTerm? drag = equation.DragAt(start);
        bool isLubricated = model.NoSlipWall is { Outline.Shape: SphereShape };
        foreach ((Barrier<Term> wall, bool isCentral) in equation.Drift.HardWalls.Zip(pushesCentrally))
        {
            BeadWide<Term> bead = wall.Nearest(span.Last, equation.PoseOf(end)).Bead;
            Contact<Term> contact = wall.Touch(span.Last, equation.PoseOf(end), bead);
            Term before = equation.Rounded(wall.Touch(span.First, equation.PoseOf(start), bead).Clearance - skin),
                after = equation.Rounded(contact.Clearance - skin);

            // The bridge needs the mobility at the wall. Only lubrication makes that much smaller than at the step's end.
            Walker touching = isLubricated ? end.Moved(end.Orientation.ToLab(-after * contact.Gradient.Linear)) : end;
            Term spread = span.Length * equation.Diffusion(contact.Gradient, drag?.Near(equation.PoseOf(touching)));
            Term lowest = 0.5 * (before + after - Term.Sqrt(Term.AddProduct(Square(after - before), spread, chance)));
            if (isCentral)
            {
                end = end.Moved(end.Orientation.ToLab(Term.IfLess(lowest, 0, -lowest, 0) * contact.Gradient.Linear));
                continue;
            }

            // The direction changes along the push. Heun's rule follows it, without which the order would be ½.
            TwistTerm first = Push(contact, -lowest, equation, drag?.Near(equation.PoseOf(end)));
            Walker trial = end.Moved(end.Orientation.ToLab(first.Linear))
                .Turned(end.Orientation * new QuaternionTerm(0, 0.5 * first.Angular));
            TwistTerm second = Push(
                wall.Touch(span.Last, equation.PoseOf(trial), bead),
                -lowest,
                equation,
                drag?.Near(equation.PoseOf(trial))
            );
            end = Displaced(end, 0.5 * (first.Linear + second.Linear), 0.5 * (first.Angular + second.Angular));
        }

        return end;
    }

    /// <summary>Positive if a bead is left behind a wall, as in a corner, on a curve or after a tumble.</summary>
    public Term Intrusion(in Walker walker, Equation equation, Term time)
    {
        AnchoredPose<Term> pose = equation.PoseOf(walker);
        IEnumerable<Term> clearances = equation.Drift.HardWalls.Select(wall => wall.Nearest(time, pose).Clearance);
        return (0.5 * skin) - clearances.Aggregate((a, b) => Term.IfLess(a, b, a, b));
    }

    /// <summary>
    /// One round of pushing the deepest bead out of each wall in turn. It leaves every bit of a lane that is clear.
    /// </summary>
    public Walker Settle(Walker walker, Equation equation, Term time, Term round, DragTerm? drag)
    {
        foreach (Barrier<Term> wall in equation.Drift.HardWalls)
        {
            AnchoredPose<Term> pose = equation.PoseOf(walker);
            (BeadWide<Term> bead, Term clearance) = wall.Nearest(time, pose);
            Term depth = skin - clearance;

            // Far from the origin a push must also exceed the rounding of the position.
            Term rounding =
                (Size(pose.Anchor) / (1L << 50)) + (precision == Precision.Single ? Size(walker.Change.Position) / (1 << 22) : 0);
            depth = Term.IfLess(round, GentleRounds, depth, depth + depth + rounding);
            TwistTerm twist = Push(
                wall.Touch(time, pose, bead),
                Term.IfLess(clearance, 0.5 * skin, depth, 0),
                equation,
                drag?.Near(pose)
            );
            walker = Displaced(walker, twist.Linear, twist.Angular);
        }

        return walker;
    }

    private static Term Square(Term a) => a * a;

    private static Term Size(in VectorTerm vector) => Term.Sqrt(vector.Dot(vector));

    /// <summary>The twist that widens a gap by this much to first order, or none if that is not positive.</summary>
    private static TwistTerm Push(in Contact<Term> contact, Term widening, Equation equation, DragTerm? drag)
    {
        TwistTerm gradient = contact.Gradient,
            yielding = equation.Drift.Yield(gradient, drag);
        return yielding.Times(Term.IfAtMost(widening, 0, 0, widening / gradient.Dot(yielding)));
    }

    /// <summary>A sphere near a no-slip wall, pushed through its centre and squarely to that wall.</summary>
    private bool IsCentral(IWall wall) =>
        model.NoSlipWall is { Outline.Shape: SphereShape } noSlip
        && wall is Wall flat and not TubeWall
        && flat.Direction.Cross(noSlip.Normal).IsZero
        && (flat.Surface is not null || noSlip.Outline.Frame.Center.IsZero);

    /// <summary>g·exp(u, w), cut short if the turn is large.</summary>
    private Walker Displaced(in Walker walker, VectorTerm u, VectorTerm w)
    {
        Term square = w.Dot(w),
            share = Term.IfLess(LargestTurn * LargestTurn, square, LargestTurn / Term.Sqrt(square), 1);
        (u, w) = (share * u, share * w);
        var screw = new Screw<Term>(share * share * square, doublings: 0, precision == Precision.Single);
        return walker
            .Moved(walker.Orientation.ToLab(screw.Displacement(u, w)))
            .Turned(walker.Orientation * screw.TurnMinusOne(w));
    }
}
