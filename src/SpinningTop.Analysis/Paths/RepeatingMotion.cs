using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Paths;

/// <summary>
/// The shape of a path whose twist repeats. Each period is then a copy of the one before, moved by one rigid motion. If that
/// is a translation the path is periodic; if it is a screw, the copies wind about its axis as a superhelix.
/// </summary>
internal sealed class RepeatingMotion(SampledPath path, Cycle cycle)
{
    /// <summary>A larger turn in one period is never put down to the rest of a transient.</summary>
    private const double CertainTurn = 20 * Settling.Tolerance;

    /// <summary>The last period, finely and evenly divided, with both ends.</summary>
    private readonly Vec3[] points = Divide(path, cycle, Math.Max(256, 4 * (int)cycle.Period));

    private double Period => cycle.Period * path.Interval(0);

    private Vec3 Shift => points[^1] - points[0];

    public Motion Describe()
    {
        Quat last = Rotation(cycle.Start),
            first = Rotation(Math.Max(cycle.Settled, Stencil.Reach));
        Vec3 turn = Twist.RotationVector(last);
        double doubt = Settling.Tolerance + (10 * Twist.RotationVector(last * first.Inverse()).Length);
        bool isScrew = turn.Length > Math.Min(doubt, CertainTurn);

        Vec3 advance = isScrew ? Shift.Dot(turn) / turn.Dot(turn) * turn : Shift;
        Vec3[] offsets = isScrew ? FromScrewAxis(turn) : FromMovingCentre();
        double radius = offsets.Max(offset => offset.Length),
            inner = offsets.Min(offset => offset.Length);
        Vec3? axis =
            advance.Length > Settling.Tolerance * radius ? advance.Normalized()
            : isScrew ? turn.Normalized()
            : null;
        double transient = path.Times[cycle.Settled];
        if (UniformTurning(offsets, advance) is Vec3 angularVelocity)
        {
            return Motion.Screw(
                (advance / Period) + angularVelocity.Cross(offsets[0]),
                angularVelocity,
                path.Dimensions,
                transient
            );
        }

        var motion = new Motion(Motion.Periodic, transient)
        {
            Axis = axis,
            Speed = advance.Length / Period,
            Radius = radius,
            InnerRadius = inner,
            Period = Period,
        };
        return path.Dimensions == 2 ? InPlane(motion, isScrew)
            : isScrew ? motion with { Shape = Motion.Superhelix, Turn = turn.Dot(axis!.Value) }
            : motion;
    }

    private static Vec3[] Divide(SampledPath path, Cycle cycle, int parts) =>
        [.. Enumerable.Range(0, parts + 1).Select(k => path.At(cycle.Start + (cycle.Period * k / parts)).Position)];

    /// <summary>The rotation in the lab over the period that starts at an index.</summary>
    private Quat Rotation(double start) => path.At(start + cycle.Period).Orientation * path.At(start).Orientation.Inverse();

    private Vec3[] FromScrewAxis(Vec3 turn)
    {
        Vec3 axis = turn.Normalized(),
            centre = points[0] + (0.5 * Shift) + (0.5 / Math.Tan(turn.Length / 2) * axis.Cross(Shift));
        Vec3[] offsets = Array.ConvertAll(points, point => point - centre);
        return Array.ConvertAll(offsets, offset => offset - (offset.Dot(axis) * axis));
    }

    private Vec3[] FromMovingCentre()
    {
        int parts = points.Length - 1;
        Vec3[] comoving = [.. points.Select((point, k) => point - ((double)k / parts * Shift))];
        Vec3 centre = comoving.Skip(1).Aggregate((sum, point) => sum + point) / parts;
        return Array.ConvertAll(comoving, point => point - centre);
    }

    /// <summary>
    /// The angular velocity of the path if it is a plain helix or circle after all. That happens when the body also spins
    /// about an axis of symmetry, which shows in its twist but not in its path.
    /// </summary>
    private Vec3? UniformTurning(Vec3[] offsets, Vec3 advance)
    {
        int parts = offsets.Length - 1;
        double radius = offsets[0].Length,
            angle = 0;
        if (offsets.Any(offset => !(Math.Abs(offset.Length - radius) <= Settling.Tolerance * radius)))
        {
            return null;
        }

        Vec3 normal = offsets
            .Zip(offsets.Skip(1), (from, to) => from.Cross(to))
            .Aggregate((sum, area) => sum + area)
            .Normalized();
        for (int k = 0; k < parts; k++)
        {
            angle += Math.Atan2(offsets[k].Cross(offsets[k + 1]).Dot(normal), offsets[k].Dot(offsets[k + 1]));
        }

        // A wide arc with small loops on it is no helix, so the loops are compared with the arc and not only with its radius.
        double slack = 2 * Settling.Tolerance * radius * Math.Min(1, angle);
        Vec3 along = advance.Dot(normal) * normal;
        bool isUniform = Enumerable
            .Range(0, parts + 1)
            .All(k =>
            {
                Vec3 expected =
                    Quat.About(normal, angle * k / parts).Rotate(offsets[0]) - offsets[0] + ((double)k / parts * along);
                return (points[k] - points[0] - expected).Length <= slack;
            });
        return isUniform ? angle / Period * normal : null;
    }

    /// <summary>A cycloid is what a body traces that turns at a constant rate while it drifts.</summary>
    private Motion InPlane(Motion motion, bool isScrew)
    {
        int from = (int)cycle.Start,
            to = (int)Math.Ceiling(cycle.Start + cycle.Period);
        double[] rates = [.. path.Twists[from..to].Select(twist => twist.Angular.Z)];
        bool isCycloid = !isScrew && rates.Max() - rates.Min() <= Settling.Tolerance * Math.Abs(rates[0]);

        // Summing the rates counts the whole turns, and the poses give the rest exactly.
        double rest = isScrew ? Twist.RotationVector(Rotation(cycle.Start)).Z : 0;
        double turns = Math.Round(((rates.Average() * Period) - rest) / Math.Tau);
        return motion with
        {
            Shape = isCycloid ? Motion.Cycloid : Motion.Periodic,
            Axis = isScrew ? null : motion.Axis,
            Turn = (Math.Tau * turns) + rest,
        };
    }
}
