using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Scouting;

/// <summary>
/// Makes a <see cref="FormulaSurvey"/>: measures the rates along the scouts' paths, beyond them, and at each landmark.
/// </summary>
internal sealed class Surveyor
{
    private const int Scouts = 4,
        TriesInWalk = 6,
        MeasuredInPath = 6,
        SitesOnHardWall = 16;

    /// <summary>Each landmark is sought from this many spots, or from two if there are many.</summary>
    private const int Searches = 4,
        ManyLandmarks = 12;

    /// <summary>Few trajectories get three standard deviations away, so a rate there need only be resolved coarsely.</summary>
    private const double FringeShare = 0.25;

    private readonly Terrain terrain;
    private readonly Model model;
    private readonly Scout[] scouts;
    private readonly FormulaProbe[] probes;
    private readonly Landmark[] landmarks;
    private readonly List<Spot> visited = [];
    private readonly JumpGauge jumps;
    private Region region;
    private Rates found;

    public Surveyor(Terrain terrain)
    {
        (this.terrain, model) = (terrain, terrain.Model);
        int count = model.IsDeterministic ? 1 : Scouts;
        scouts = [.. Enumerable.Range(0, count).Select(index => new Scout(terrain, index, TriesInWalk * Scouts / count))];
        probes = [.. model.Formulas.Where(each => each.DependsOn != 0).Select(each => new FormulaProbe(each, model.Dimensions))];
        landmarks = [.. probes.SelectMany(probe => Landmark.Of(probe, scouts[0].Start))];
        Vec3 corner = 0.5 * model.InitialSpread;
        region = new(terrain.Start, terrain.End, model.InitialPosition - corner, model.InitialPosition + corner);
        jumps = new(terrain, landmarks);
    }

    public FormulaSurvey Survey()
    {
        FollowScouts();
        ReachOut();
        Spot[] homes = visited.Count == 0 ? [] : Spaced(visited, landmarks.Length > ManyLandmarks ? 2 : Searches);
        for (int search = 0; search < homes.Length; search++)
        {
            // Every other search goes on from the last landmark, and so finds what shows only where several conditions hold.
            Spot home = homes[search];
            foreach (Landmark landmark in landmarks)
            {
                Spot reached = Seek(landmark, home, search) ?? home;
                home = search % 2 == 1 ? reached : home;
            }
        }

        (FormulaWall Wall, double Rate, double StiffnessToHold)[] walls =
        [
            .. model.Fields.OfType<FormulaWall>().Where(wall => !wall.IsHard).Select(wall => Judge(wall, homes)),
        ];
        Spot[] sites = [.. scouts.Select(scout => scout.Start), .. Spaced(visited, SitesOnHardWall)];
        HardWallGauge[] gauges =
        [
            .. model
                .Fields.OfType<FormulaWall>()
                .Where(wall => wall.IsHard)
                .Select(wall => new HardWallGauge(terrain, wall, sites)),
        ];
        double hard = gauges.Sum(gauge => gauge.Rate) + AddedToHardWalls(),
            walled = walls.Sum(each => each.Rate) + hard;
        double turning = Math.Max(model.FastestRate() + walled, terrain.DiffusiveRate + found.Stiffness);
        double tumbling = Math.Max(FormulaSurvey.TumbleShare * found.Tumbles, TumbleChange());
        return new(terrain.End)
        {
            Rate = Math.Max(Math.Max(turning, tumbling), Math.Max(Math.Max(found.Crossing, jumps.Rate), 1 / terrain.Duration)),
            TurningRate = turning,
            Speed = Sustained(motion => Math.Min(motion.Forced.Length, (motion.Forced + motion.Swim).Length)),
            SwimSpeed = Sustained(motion => motion.Swim.Length),
            Order =
                jumps.IsRough ? 1
                : model.Tumbling is { Rate.Constant: null } ? 2
                : int.MaxValue,
            Starts = Array.ConvertAll(scouts, scout => scout.Start),
            Visited = visited,
            Jumps = jumps.Found,
            Walls = walls,
            HardWallRate = hard,
            CorneredSpeed = gauges.Select(gauge => gauge.CorneredSpeed).DefaultIfEmpty().Max(),
            Sheets = [.. gauges.Select(gauge => gauge.Sheet).OfType<(Formula, Spot)>()],
        };
    }

    /// <summary>Evenly spaced items, the first and the last among them.</summary>
    private static T[] Spaced<T>(List<T> items, int count) =>
        items.Count <= count
            ? [.. items]
            : [.. Enumerable.Range(0, count).Select(n => items[n * (items.Count - 1) / (count - 1)])];

    /// <summary>The worst scout is left out, since it may have come by chance upon a singular core.</summary>
    private void FollowScouts()
    {
        var worst = new Rates[scouts.Length];
        for (int n = 0; n < scouts.Length; n++)
        {
            scouts[n].Path.ForEach(each => region = region.Including(each.Spot.Position));
            foreach ((Spot spot, LocalMotion motion) in Spaced(scouts[n].Path, MeasuredInPath * Scouts / scouts.Length))
            {
                worst[n] = worst[n].Or(Measure(spot, motion));
                visited.Add(spot);
            }
        }

        double Typical(Func<Rates, double> rate) => worst.Select(rate).OrderDescending().Take(2).Last();
        found = new(Typical(each => each.Stiffness), Typical(each => each.Crossing), Typical(each => each.Tumbles));
    }

    /// <summary>
    /// A large ensemble goes further than a few scouts, so this looks both ways along each axis at the end of the run.
    /// </summary>
    private void ReachOut()
    {
        for (int n = 0; n < 2 * model.Dimensions; n++)
        {
            Scout scout = scouts[n % scouts.Length];
            if (scout.Path.Count > 0 && scout.Spread(terrain.Duration) is > 0 and var spread)
            {
                // It aims from the middle of the scouts, whose own scatter is part of the spread.
                int axis = n / 2;
                Spot home = scout.Path[^1].Spot;
                double middle = scouts.Average(each =>
                    each.Path.Count == 0 ? home.Position[axis] : each.Path[^1].Spot.Position[axis]
                );
                double distance = middle + (n % 2 == 0 ? 3 * spread : -3 * spread) - home.Position[axis];
                (Spot end, bool isStopped) = terrain.Leap(home, distance * Vec3.Unit(axis));
                region = region.Including(end.Position);
                found = found.Or(Measure(end, terrain.At(end)), isStopped ? 1 : FringeShare);
            }
        }

        // Scouts that stay on one side of a jump, or slide along it, must still find it.
        Vec3 margin =
            0.01 * ((region.High - region.Low).Length is var size and > 0 ? Math.Min(size, terrain.Size) : 0) * new Vec3(1, 1, 1);
        region = region with { Low = region.Low - margin, High = region.High + margin };
    }

    /// <summary>Measures at a landmark, or as near to it as the particle can get. Returns that spot.</summary>
    private Spot? Seek(Landmark landmark, Spot home, int search)
    {
        switch (landmark.Kind)
        {
            case LandmarkKind.Bump:
                // On the flank, and near the top.
                double level = Math.CopySign(search < 2 ? 1 : 0.2, landmark.At(home).Value);
                (double, Slope) Excess(Spot spot) => landmark.At(spot) is var (value, slope) ? (value - level, slope) : default;
                return Landmark.Root(terrain, home, Excess) is var (flank, _) ? Visit(home, flank) : null;
            case LandmarkKind.Switch when Landmark.Root(terrain, home, landmark.At) is var (edge, normal) && region.Holds(edge):
                return Cross(landmark, home, edge, normal);
            case LandmarkKind.Core:
                (Spot bottom, bool isCore) = landmark.Bottom(terrain, home);
                return isCore ? Approach(home, region.Nearest(bottom).Position) : Visit(home, bottom, peak: landmark);
            default:
                return null;
        }
    }

    private Spot Visit(Spot home, Spot goal, Landmark? peak = null)
    {
        goal = region.Nearest(goal);
        Spot spot = terrain.Leap(goal with { Position = home.Position }, goal.Position - home.Position).End;
        LocalMotion motion = terrain.At(spot);
        found = found.Or(Measure(spot, motion));
        if (peak?.At(spot) is var (value, slope))
        {
            found = found.Or(new(0, Crossing(1 / value * slope, motion), 0));
        }

        visited.Add(spot);
        return spot;
    }

    /// <summary>Measures on both sides of a switch, and some way behind it.</summary>
    private Spot Cross(Landmark landmark, Spot home, Spot edge, Slope normal)
    {
        Vec3 way = edge.Position - home.Position;
        double nudge = Math.CopySign(100 * terrain.Nudge(edge, normal), normal.Space.Dot(way));
        Spot before = edge.Shifted(normal, -nudge),
            reached = Visit(home, before);
        if ((reached.Position - before.Position).Length > 0.1 * terrain.Size)
        {
            return reached;
        }

        jumps.Examine(landmark, edge, normal, region);
        Spot behind = Visit(before, edge.Shifted(normal, nudge));
        return normal.Space.IsZero ? behind : Visit(behind, edge.Shifted(normal, Math.CopySign(terrain.Size / 2, nudge)));
    }

    /// <summary>
    /// Halves the distance to a singular core again and again. Only a core that repels gives a spot to measure at.
    /// </summary>
    private Spot? Approach(Spot home, Vec3 core)
    {
        Spot spot = home;
        while ((core - spot.Position).Length > 0.01 * terrain.Size)
        {
            (Spot next, bool isStopped) = terrain.Leap(spot, 0.7 * (core - spot.Position));
            if (isStopped || next == spot)
            {
                // A force that stops the particle at once may be that of another obstacle, or of the trap that holds it.
                return isStopped ? Visit(next, next) : null;
            }

            spot = next;
        }

        return null;
    }

    private Rates Measure(Spot spot, LocalMotion motion)
    {
        double crossing = 0;
        FormulaProbe? put = null;
        foreach (Landmark landmark in landmarks)
        {
            if (landmark.Probe != put)
            {
                (put = landmark.Probe).Put(spot, put.Last);
            }

            crossing = double.MaxNumber(crossing, Crossing(landmark.Phase(), motion));
        }

        return new(terrain.Stiffness(spot), crossing, terrain.TumbleRate(spot));
    }

    private double Crossing(Slope phase, LocalMotion motion) =>
        terrain.Crossing(phase, motion) is var (steady, diffusive) ? steady + diffusive : 0;

    /// <summary>The rate at which the tumble rate changes by as much as its greatest value.</summary>
    private double TumbleChange()
    {
        if (
            found.Tumbles == 0
            || probes.FirstOrDefault(each => ReferenceEquals(each.Formula, model.Tumbling?.Rate)) is not { } probe
        )
        {
            return 0;
        }

        double fastest = 0;
        foreach ((Spot spot, LocalMotion motion) in scouts.SelectMany(scout => Spaced(scout.Path, MeasuredInPath)))
        {
            probe.Put(spot, probe.Last);
            double scale = Math.Max(found.Tumbles, probe[probe.Last]);
            fastest = double.MaxNumber(fastest, Crossing(1 / scale * probe.SlopeOf(probe.Last), motion));
        }

        return fastest;
    }

    /// <summary>The speed that is exceeded a third of the time, so that a brief fall at the start does not count.</summary>
    private double Sustained(Func<LocalMotion, double> speed)
    {
        double[] speeds = [.. scouts.SelectMany(scout => scout.Path).Select(each => speed(each.LocalMotion)).Order()];
        return speeds.Length == 0 ? 0 : speeds[speeds.Length * 2 / 3];
    }

    /// <summary>What the speeds that formulas cause add to the rates of the built-in hard walls.</summary>
    private double AddedToHardWalls()
    {
        double rate = 0;
        foreach (Wall wall in model.Fields.OfType<Wall>().Where(wall => wall.IsHard))
        {
            double drag = model.Viscosity * model.Particle.SpatialResistance.BlockNorm(0, 0),
                load = drag * Sustained(motion => motion.Swim.Length + wall.Pressing(motion.Forced));
            rate += Math.Max(0, wall.HardRate(model, load) - wall.Rate(model));
        }

        return rate;
    }

    /// <summary>
    /// A gap with the slope s makes a flat wall of the stiffness k s². Like one, it counts even if it is out of reach.
    /// </summary>
    private (FormulaWall Wall, double Rate, double StiffnessToHold) Judge(FormulaWall wall, Spot[] homes)
    {
        var gap = new FormulaProbe(wall.Gap, model.Dimensions);
        double touching = wall.Range + wall.Beads.Select(bead => bead.Center.Length + bead.Radius).DefaultIfEmpty().Max(),
            drag = model.Viscosity * model.Particle.SpatialResistance.BlockNorm(0, 0),
            depth = scouts.Max(scout =>
                wall.Range - wall.LeastGap(scout.Start.Time, scout.Start.Position, scout.Start.Orientation)
            );
        (double Value, Slope Slope) Clearance(Spot spot)
        {
            gap.Put(spot, gap.Last);
            return (gap[gap.Last] - touching, gap.SlopeOf(gap.Last));
        }

        (double rate, double needed) = (0, 0);
        foreach (Spot home in homes)
        {
            // In the very middle of a channel the gap has no slope to follow.
            Spot contact = Landmark.Root(terrain, home.Moved(terrain.Aside), Clearance)?.Spot ?? home;
            Slope slope = Clearance(contact).Slope;
            if (slope.Space.Length is > 0 and var s)
            {
                LocalMotion motion = terrain.At(region.Nearest(contact));
                double pressing = -slope.Dot(new(1, motion.Forced + motion.Stream, default)) / s,
                    load = drag * (motion.Swim.Length + Math.Max(0, pressing));
                rate = double.MaxNumber(rate, Wall.Rate(model, wall.Beads, wall.Stiffness * s * s, load, depth / s));
                needed = double.MaxNumber(needed, Wall.StiffnessToHold(model, load / s, wall.Range));
            }
        }

        return (wall, rate, needed);
    }

    /// <param name="Stiffness">See <see cref="Terrain.Stiffness"/>.</param>
    /// <param name="Crossing">That at which the particle crosses the structure of a formula.</param>
    private readonly record struct Rates(double Stiffness, double Crossing, double Tumbles)
    {
        /// <summary>The greater of each. What is not finite belongs to a spot where a formula has no value.</summary>
        public Rates Or(Rates other, double share = 1)
        {
            double Greater(double own, double others) => double.IsFinite(others) ? Math.Max(own, share * others) : own;
            return new(Greater(Stiffness, other.Stiffness), Greater(Crossing, other.Crossing), Greater(Tumbles, other.Tumbles));
        }
    }
}
