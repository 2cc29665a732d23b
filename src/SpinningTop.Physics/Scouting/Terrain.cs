using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Scouting;

/// <summary>
/// The velocity without noise, by its causes. The three translations are in the lab, and the spin in the body frame.
/// </summary>
internal readonly record struct LocalMotion(Vec3 Swim, Vec3 Forced, Vec3 Stream, Vec3 Spin)
{
    public Vec3 Velocity => Swim + Forced + Stream;

    public bool IsFinite => double.IsFinite(Velocity.Length + Spin.Length);
}

/// <summary>What a model does to the particle at any spot of a run.</summary>
internal sealed class Terrain
{
    private const int MostBisections = 30;

    private readonly Drift<Real> drift;
    private readonly FormulaProbe? tumbling;
    private readonly bool hasFormulaDrive,
        dependsOnPosition;

    public Terrain(Model model, double end)
    {
        (Model, Start, End, drift) = (model, 0 - model.Equilibration, end, Drift.Of(model));
        Enclosure = new(model);
        tumbling = model.Tumbling is null ? null : new(model.Tumbling.Rate, model.Dimensions);
        hasFormulaDrive = model.Fields.Any(each => each is FormulaWrench { IsDrive: true });
        dependsOnPosition = model.Fields.Any(each => each.DependsOnPosition);
        double[,] d = model.Diffusion();
        (Diffusion, RotationalDiffusion) = (new Vec3(d[0, 0], d[1, 1], d[2, 2]), new Vec3(d[3, 3], d[4, 4], d[5, 5]));
    }

    public Model Model { get; }

    public Enclosure Enclosure { get; }

    public double Start { get; }

    public double End { get; }

    public double Duration => End - Start;

    public double Size => Model.Particle.Size;

    /// <summary>A short way off any line of symmetry.</summary>
    public Vec3 Aside => 0.01 * Size * new Vec3(0.7, 1.1, Model.Dimensions == 2 ? 0 : 1.7);

    /// <summary>Along each of the body's axes.</summary>
    public Vec3 Diffusion { get; }

    /// <summary>About each of the body's axes.</summary>
    public Vec3 RotationalDiffusion { get; }

    public double GreatestDiffusion => Greatest(Diffusion);

    /// <summary>What rotational diffusion adds to <see cref="Model.FastestRate()"/>.</summary>
    public double DiffusiveRate => 2 * (RotationalDiffusion.X + RotationalDiffusion.Y + RotationalDiffusion.Z);

    public LocalMotion At(in Spot spot)
    {
        Velocity<Real> velocity = drift.At(spot.State);
        Vec3 swim = Real.ToVec3(hasFormulaDrive ? drift.Swimming(spot.State) : drift.Drive.Linear);
        return new(
            spot.Orientation.Rotate(swim),
            spot.Orientation.Rotate(Real.ToVec3(velocity.Body.Linear) - swim),
            Real.ToVec3(velocity.Stream),
            Real.ToVec3(velocity.Body.Angular)
        );
    }

    public double TumbleRate(in Spot spot) => tumbling?.Value(spot) is > 0 and var rate ? rate : 0;

    /// <summary>A distance in this direction that is far below any structure, and far above rounding.</summary>
    public double Nudge(in Spot spot, Slope direction) =>
        !direction.Space.IsZero ? (1e-7 * Size) + (1e-11 * spot.Position.Length)
        : !direction.Turn.IsZero ? 1e-7
        : 1e-11 * Duration;

    /// <summary>The rate of turning, and the size of the velocity's Jacobian by finite differences.</summary>
    public double Stiffness(Spot spot)
    {
        // A scout may stand exactly on a jump, as at x = 0, and no difference must reach across that.
        double nudge = Nudge(spot, new(0, Vec3.UnitX, default)),
            turn = Nudge(spot, new(0, default, Vec3.UnitZ));
        spot = spot.Moved(1e3 * nudge / Size * Aside)
            .Turned(turn * (Model.Dimensions == 2 ? new Vec3(0, 0, 17) : new(7, 11, 17)));
        LocalMotion here = At(spot);
        var jacobian = new double[6, 6];
        foreach (int j in Model.Particle.Freedoms)
        {
            if (j >= 3 || dependsOnPosition)
            {
                LocalMotion there = At(j < 3 ? spot.Moved(nudge * Vec3.Unit(j)) : spot.Turned(turn * Vec3.Unit(j - 3)));
                Vec3 linear = there.Swim - here.Swim + (there.Forced - here.Forced) + (there.Stream - here.Stream);
                for (int i = 0; i < 6; i++)
                {
                    jacobian[i, j] = (i < 3 ? linear[i] : (there.Spin - here.Spin)[i - 3]) / (j < 3 ? nudge : turn);
                }
            }
        }

        return jacobian.BlockNorm(0, 0)
            + Math.Max(jacobian.BlockNorm(3, 3), here.Spin.Length)
            + Math.Sqrt(jacobian.BlockNorm(0, 3) * jacobian.BlockNorm(3, 0));
    }

    /// <summary>The rate at which a phase with this slope changes: by the motion, and by diffusion.</summary>
    public (double Steady, double Diffusive) Crossing(Slope phase, in LocalMotion motion) =>
        (
            Math.Abs(phase.Dot(new(1, motion.Velocity, motion.Spin))),
            (GreatestDiffusion * phase.Space.Dot(phase.Space)) + (Greatest(RotationalDiffusion) * phase.Turn.Dot(phase.Turn))
        );

    /// <summary>
    /// Goes along a straight line, as far as the particle could get against the forces. It may pass over a barrier, but does not
    /// end high on one. It stays at home if a formula ends on the way before any force has stopped it.
    /// It ends in the fluid of every hard wall.
    /// </summary>
    public (Spot End, bool IsStopped) Leap(Spot home, Vec3 displacement)
    {
        // Home may have been given another time or orientation since it was found.
        Spot goal = home.Moved(displacement),
            start = Enclosure.Admit(home, home),
            admitted = Enclosure.Admit(goal, start);
        bool isWalled = !admitted.Equals(goal);
        (Spot end, bool isStopped) = Climb(
            start,
            isWalled || !start.Equals(home) ? admitted.Position - start.Position : displacement
        );
        return (Enclosure.Admit(end, start), isStopped || isWalled);
    }

    private (Spot End, bool IsStopped) Climb(Spot home, Vec3 displacement)
    {
        if (!dependsOnPosition || displacement.IsZero)
        {
            return (home.Moved(displacement), false);
        }

        Vec3 usual = At(home).Forced;
        (double Share, double Push) near = (0, 0),
            far = (1, 0);
        for (int n = 0; n < MostBisections && near.Share < 1 && !(near.Push > 0.7 * far.Push); n++)
        {
            double share = n == 0 ? 1 : (near.Share + far.Share) / 2;
            (double push, bool isTooHigh) = Resistance(home.Moved(share * displacement), displacement, usual);
            (near, far) = isTooHigh ? (near, (share, push)) : ((share, push), far);
        }

        return double.IsNaN(far.Push) && near.Share < 1 ? (home, false) : (home.Moved(near.Share * displacement), near.Share < 1);
    }

    private static double Greatest(Vec3 vector) => Math.Max(vector.X, Math.Max(vector.Y, vector.Z));

    /// <summary>
    /// The speed at which a force that was not there at home pushes the particle. The spot is too high if swimming does not
    /// overcome that, and the push persists over the distance in which it does 2 kT of work.
    /// </summary>
    private (double Push, bool IsTooHigh) Resistance(Spot spot, Vec3 heading, Vec3 usual)
    {
        LocalMotion motion = At(spot);
        Vec3 change = motion.Forced - usual;
        if (!motion.IsFinite)
        {
            return (double.IsNaN(change.Length) ? double.NaN : double.PositiveInfinity, true);
        }

        if (change.Length <= 1e-9 * (usual.Length + motion.Swim.Length))
        {
            return (0, false);
        }

        Vec3 down = change.Normalized();
        double Excess(in LocalMotion at) => (at.Forced + at.Stream).Dot(down) - at.Swim.Length;
        double excess = Excess(motion),
            push = Math.Max(0, excess + motion.Swim.Length);
        if (excess <= 0)
        {
            return (push, false);
        }

        // A push along the way that grows is a fall into a well. One that fades is the far flank of an obstacle.
        double further = Excess(At(spot.Moved(((2 * GreatestDiffusion / excess) + Nudge(spot, new(0, down, default))) * down)));
        return (push, further > excess / Math.E && (down.Dot(heading) < 0 || further < (1 - 1e-12) * excess));
    }
}
