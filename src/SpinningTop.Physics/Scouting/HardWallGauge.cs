using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Scouting;

/// <summary>
/// Finds the rate of a hard wall that is a formula. A step takes the wall for a plane, so it must be short beside the wall's
/// radius of curvature, the room in front of it and the thickness behind it. A slit or a tube gets the rate of the built-in one.
/// </summary>
internal sealed class HardWallGauge
{
    /// <summary>In radii of the particle. What is thinner counts as having no thickness.</summary>
    private const double Thinnest = 1e-6;

    private const int Doublings = 36,
        Bisections = 6;

    /// <summary>Lengths shrink to 0 in a corner, so there they count as at least this share of the longest of its kind.</summary>
    private const double CornerShare = 1.0 / 3;

    private readonly Terrain terrain;
    private readonly FormulaWall wall;
    private readonly FormulaProbe gap;

    /// <param name="homes">Spots in the fluid. The wall is measured where it is nearest to each.</param>
    public HardWallGauge(Terrain terrain, FormulaWall wall, Spot[] homes)
    {
        (this.terrain, this.wall, gap) = (terrain, wall, new(wall.Gap, terrain.Model.Dimensions));
        double[] radii = [.. wall.Beads.Select(bead => bead.Radius).DefaultIfEmpty()];
        double[] extremes = [.. new[] { radii.Min(), radii.Max() }.Distinct()];
        Site[] sites = [.. homes.SelectMany(home => extremes.Select(radius => Measure(home, radius))).OfType<Site>()];
        double Floor(Func<Site, double> length) =>
            CornerShare * sites.Select(length).Where(double.IsFinite).DefaultIfEmpty().Max();
        double leastRoom = Floor(site => site.Room.Length),
            leastDepth = Floor(site => site.Depth.Length),
            leastRadius = Floor(site => Math.Min(site.Radius, terrain.Size)),
            diffusion = terrain.Model.Diffusion().BlockNorm(0, 0);
        foreach (Site site in sites)
        {
            // With the rate of a tube, the middle of an obstacle is six standard deviations of a step behind its surface.
            double round = Math.Min(Math.Max(site.Radius, leastRadius), site.Depth.AtLeast(leastDepth));
            double crossing = Math.Max(
                SlitWall.RateAcross(site.Room.AtLeast(leastRoom), diffusion, site.Approach),
                TubeWall.RateAcross(round, diffusion, site.Speed)
            );
            Rate = double.IsFinite(crossing + site.Turning) ? Math.Max(Rate, crossing + site.Turning) : Rate;

            // In a corner, another face is within about the thermal height.
            bool isCorner = !site.Room.IsSquare && site.Room.Length * site.Falling < 2 * diffusion;
            CorneredSpeed = Math.Max(
                CorneredSpeed,
                site.Pressing > 0 && isCorner ? site.Falling
                    : wall.Beads.Count > 1 ? site.Pressing
                    : 0
            );
        }
    }

    public double Rate { get; }

    /// <inheritdoc cref="FormulaSurvey.CorneredSpeed"/>
    public double CorneredSpeed { get; }

    /// <summary>A spot at which there is fluid right behind the surface, so that no step is short enough.</summary>
    public (Formula Gap, Spot Spot)? Sheet { get; private set; }

    /// <param name="radius">That of the bead, whose centre stays this far from the surface.</param>
    private Site? Measure(Spot home, double radius)
    {
        // Just off the surface, since a wall without thickness has no slope on it.
        double level = radius + (1e-3 * Thinnest * terrain.Size);
        (double Value, Slope Slope) Clearance(Spot spot) => (At(spot).Value - level, gap.SlopeOf(gap.Last));

        // In the very middle of a channel the gap has no slope to follow.
        if (Landmark.Root(terrain, home.Moved(terrain.Aside), Clearance) is not var (contact, _))
        {
            return null;
        }

        Slope slope = At(contact).Slope;
        double steepness = slope.Space.Length;
        if (!(steepness > 0))
        {
            return null;
        }

        Vec3 normal = slope.Space / steepness;
        LocalMotion motion = terrain.At(contact) is { IsFinite: true } there ? there : terrain.At(home);
        double swim = motion.Swim.Length,
            leaving = slope.Dot(new(1, motion.Forced + motion.Stream, default)) / steepness,
            speed = swim + (motion.Forced + motion.Stream).Length + (Math.Abs(slope.Time) / steepness);

        Model model = terrain.Model;
        double load = model.Viscosity * model.Particle.SpatialResistance.BlockNorm(0, 0) * (swim + Math.Max(0, -leaving));
        double turning =
            Wall.Rate(model, wall.Beads, stiffness: 0, load, depth: 0)
            + (model.Mobility().BlockNorm(3, 3) * load * slope.Turn.Length / steepness);

        Extent depth = ToRidge(contact, -normal, normal);
        if (depth is { IsSquare: true } && depth.Length <= Thinnest * terrain.Size)
        {
            (Sheet, depth) = ((wall.Gap, contact), Extent.Endless);
        }

        double bending = Bending(contact, slope.Space) / steepness;
        return new(ToRidge(contact, normal, normal), depth, 1 / bending, swim + Math.Abs(leaving), speed, turning)
        {
            Falling = motion.Forced.Length,
            Pressing = -motion.Forced.Dot(normal),
        };
    }

    private (double Value, Slope Slope) At(Spot spot)
    {
        gap.Put(spot, gap.Last);
        return (gap[gap.Last], gap.SlopeOf(gap.Last));
    }

    /// <summary>The norm of the gap's second derivatives. The smaller one-sided difference counts, to skip an edge.</summary>
    private double Bending(Spot contact, Vec3 gradient)
    {
        double nudge = 100 * terrain.Nudge(contact, new(0, gradient, default));
        var second = new Vec3[3];
        for (int axis = 0; axis < terrain.Model.Dimensions; axis++)
        {
            Vec3 ahead = At(contact.Moved(nudge * Vec3.Unit(axis))).Slope.Space - gradient,
                behind = gradient - At(contact.Moved(-nudge * Vec3.Unit(axis))).Slope.Space;
            second[axis] = (ahead.Length < behind.Length || double.IsNaN(behind.Length) ? ahead : behind) / nudge;
        }

        return double.MaxNumber(0, SmallMatrix.Create(3, 3, (i, j) => second[i][j]).BlockNorm(0, 0));
    }

    /// <summary>The way to where the gap's slope has turned round: the middle of the room or the obstacle.</summary>
    private Extent ToRidge(Spot contact, Vec3 heading, Vec3 normal)
    {
        double Facing(double distance) =>
            At(contact.Moved(distance * heading)).Slope.Space is var slope ? slope.Dot(normal) / slope.Length : 0;
        bool IsPast(double distance) => Facing(distance) < -1e-9;
        (double near, double far) = (0, Thinnest * terrain.Size);
        for (int n = 0; !IsPast(far); n++)
        {
            if (n == Doublings)
            {
                return Extent.Endless;
            }

            (near, far) = (far, 2 * far);
        }

        for (int n = 0; n < Bisections; n++)
        {
            double middle = (near + far) / 2;
            (near, far) = IsPast(middle) ? (near, middle) : (middle, far);
        }

        return new(far, Facing(1.5 * far) < -0.9999);
    }

    /// <param name="IsSquare">Whether the far side faces this one squarely. Otherwise the two may meet in a corner.</param>
    private readonly record struct Extent(double Length, bool IsSquare)
    {
        public static Extent Endless => new(double.PositiveInfinity, false);

        public double AtLeast(double inCorner) => IsSquare ? Length : Math.Max(Length, inCorner);
    }

    /// <param name="Radius">Of curvature, of the surface or of a gap that is no true distance.</param>
    /// <param name="Approach">The greatest speed across the wall.</param>
    /// <param name="Turning">The rate at which the wall's push turns the particle.</param>
    private sealed record Site(Extent Room, Extent Depth, double Radius, double Approach, double Speed, double Turning)
    {
        /// <summary>The speed that forces cause.</summary>
        public double Falling { get; init; }

        /// <summary>Its part towards the wall.</summary>
        public double Pressing { get; init; }
    }
}
