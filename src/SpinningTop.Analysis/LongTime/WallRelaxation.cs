using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.LongTime;

/// <summary>The time to fill a slit or tube, to settle onto a wall, or to leave it for good.</summary>
internal sealed class WallRelaxation(BulkMotion bulk, LateWindow window)
{
    /// <summary>The first zeros of J₁′ and J₀′: the slowest mode of diffusion in a disc, and the slowest round one.</summary>
    private const double SlowestInDisc = 1.8412,
        SlowestRoundInDisc = 3.8317;

    /// <summary>A drift of this many errors away from a wall is no chance.</summary>
    private const double Significant = 6;

    private readonly Model model = bulk.Model;
    private readonly Wall[] walls = [.. bulk.Model.Fields.OfType<Wall>()];

    public IEnumerable<Relaxation> All() =>
        walls.SelectMany(wall =>
            wall.Normals(model.Dimensions).Select(normal => wall is TubeWall ? InTube(wall, normal) : Across(normal))
        );

    private Relaxation InTube(Wall tube, Vec3 normal)
    {
        bool isCentred = (model.InitialPosition - tube.Point).IsAlong(tube.Direction) && bulk.Force.IsAlong(tube.Direction);
        double mode = isCentred && walls.Length == 1 && KeepsSymmetry ? SlowestRoundInDisc : SlowestInDisc;
        double rate = Diffusion(normal) * Math.Pow(mode / Reach(tube), 2);
        return Holding("diffusion across the tube", normal, window.RelaxationTimes / (rate + TrapRate(normal)));
    }

    /// <summary>Between walls w apart, with a drift v, the slowest rate is π² D/w² + v²/(4 D).</summary>
    private Relaxation Across(Vec3 normal)
    {
        (double behind, double ahead) = (Room(-normal), Room(normal));
        double diffusion = Diffusion(normal),
            width = behind + ahead;
        bool isOpen = double.IsInfinity(width) && TrapRate(normal) == 0;
        double? known = KnownDrift(normal);
        if (isOpen && known == 0)
        {
            return Relaxation.Never("nothing holds the particle at the wall or carries it away, so it spreads for ever");
        }

        Estimate measured = window.Drift(normal, window.Slope);
        double drift = known ?? 0,
            leaving = known ?? (measured.Exceeds(Significant) ? measured.Value : 0);
        if (isOpen && leaving > 0)
        {
            // The chance of ever diffusing back to the wall is exp(−v h/D).
            bool returns = leaving * behind < 2 * window.RelaxationTimes * diffusion;
            return new("leaving the wall", returns ? window.RelaxationTimes * 4 * diffusion / (leaving * leaving) : 0);
        }

        // From the middle, with nothing to favour a side, the slowest mode is never excited.
        bool isEven = known == 0 && KeepsSymmetry && Math.Abs(ahead - behind) <= Directions.Rounding * width;
        double filling = diffusion * Math.Pow((isEven ? 2 : 1) * Math.PI / width, 2),
            settling = drift * drift / (4 * diffusion);
        double rate = filling + settling + TrapRate(normal);

        // A start at the height h weights the slowest mode by exp(v h/(2 D)).
        double height = drift == 0 ? 0 : Math.Max(0, drift > 0 ? ahead : behind) + (model.InitialSpread.Length / 2);
        string cause = isOpen || settling > filling ? "settling onto the wall" : "diffusion between the walls";
        return Holding(cause, normal, (window.RelaxationTimes + (Math.Abs(drift) * height / (2 * diffusion))) / rate);
    }

    /// <summary>
    /// The job's estimate misses what else narrows the cloud, such as an oblique wall. A cloud of variance σ² relaxes within
    /// 4 σ²/D, the time of the exponential profile. One that still spreads has σ² near 2 D t, so it cannot pass by this rule.
    /// </summary>
    private Relaxation Holding(string cause, Vec3 normal, double expected)
    {
        double variance = Math.Max(window.Variance(normal, window.First), window.Variance(normal, window.Last));
        double seen = window.RelaxationTimes * 4 * variance / Diffusion(normal);
        return new(cause, seen <= window.Start || double.IsInfinity(expected) ? seen : expected) { Held = [normal] };
    }

    /// <summary>A displacement from starts that differ relaxes with the slowest mode, even or not.</summary>
    private bool KeepsSymmetry =>
        bulk.IgnoresOrientation
        && bulk.Gradient is null
        && bulk.Stiffness.IsZero
        && !bulk.HasFormulas
        && model is { StartsAtOnePoint: true, NoSlipWall: null };

    /// <summary>Steering can suppress the part that swimming adds, so then only what the run has shown of it counts.</summary>
    /// <remarks>The fastest spread may have been far from a no-slip wall, so it is slowed like the rest.</remarks>
    private double Diffusion(Vec3 normal)
    {
        double thermal = bulk.NoiseEnergy * bulk.Mobility,
            shown = Math.Max(thermal, bulk.Slowdown.Translation * window.FastestSpread(normal));
        return bulk.IgnoresOrientation && !bulk.IsForeseeable ? thermal
            : bulk.HasFormulas || bulk.Slowdown.Translation * bulk.Free?.LongTimeDiffusion() is not { } free ? shown
            : bulk.IsSteered ? Math.Min(free, shown)
            : free;
    }

    /// <summary>The mean velocity along a normal, if only the constant forces cause one.</summary>
    private double? KnownDrift(Vec3 normal)
    {
        bool isDeflected = walls.Any(wall =>
            !wall.Direction.IsAlong(normal) && (wall is TubeWall || !wall.Direction.IsAcross(normal))
        );
        bool isTrapped = Enumerable.Range(0, 3).Any(axis => bulk.Stiffness[axis] * normal[axis] != 0);
        bool mayBeCarried = bulk.IsSteered && !(bulk.IsPassive && bulk.Force.IsZero);
        return mayBeCarried || bulk.HasFormulas || bulk.FlowsAlong(normal) || isDeflected || isTrapped ? null
            : bulk.Force.IsAcross(normal) ? 0
            : bulk.Mobility * bulk.Force.Dot(normal);
    }

    private double TrapRate(Vec3 normal) =>
        bulk.FlowsAlong(normal)
            ? 0
            : bulk.Mobility * Enumerable.Range(0, 3).Where(axis => normal[axis] != 0).Min(axis => bulk.Stiffness[axis]);

    /// <summary>From the start to the nearest flat wall that faces a direction squarely.</summary>
    private double Room(Vec3 direction) =>
        walls
            .Where(wall => wall is not TubeWall && wall.Direction.IsAlong(direction))
            .Where(wall => wall is SlitWall || wall.Direction.Dot(direction) < 0)
            .Select(wall => Reach(wall) + direction.Dot(wall.Point - model.InitialPosition))
            .Append(double.PositiveInfinity)
            .Min();

    /// <summary>From a wall's point to the hard wall that would leave the same room: ∫ exp(−U/kT) over the soft layer.</summary>
    private double Reach(Wall wall)
    {
        double free = wall.HalfWidth - wall.Range,
            layer = wall.IsHard ? 0 : Math.Sqrt(Math.PI * bulk.NoiseEnergy / (2 * wall.Stiffness));
        return (wall is PlaneWall ? free : Math.Max(0, free)) + layer;
    }
}
