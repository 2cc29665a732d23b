using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using SpinningTop.Kernels.Statistics;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Fields;

public class WallTests
{
    private const double Stiffness = 14,
        Range = 0.45;
    private static readonly AveragingWindow Steady = new(15);

    [Theory]
    [InlineData(3, "slit")]
    [InlineData(2, "slit")]
    [InlineData(3, "tube")]
    [InlineData(2, "tube")]
    public void A_coupled_particle_has_the_Boltzmann_profile(int dimensions, string shape)
    {
        const double Half = 0.9;
        Vec3 center = In(dimensions, 3, -2, 1.5),
            slanted = In(dimensions, 2, -1, 2).Normalized(),
            axis = dimensions == 2 ? Vec3.UnitZ : slanted;
        Wall wall = shape == "slit" ? new SlitWall(center, slanted, Half) : new TubeWall(center, axis, Half);
        Histogram profile =
            shape == "slit"
                ? new("profile", new PositionAlong(center, slanted), -1.05, 1.05, 14, Steady)
                : new("profile", new DistanceFrom(center, axis), 0, 1.05, 14, Steady);
        Model model = Coupled(dimensions) with
        {
            InitialPosition = center,
            Fields = [wall with { Stiffness = Stiffness, Range = Range }],
        };

        Outcome outcome = Outcome.Of(Run(model, 40, 2000, profile));

        double Weight(double x) => (shape == "tube" ? x : 1) * Boltzmann(Half - Math.Abs(x));
        outcome.AssertAgrees("histogram_profile", Inside(profile, Weight, shape == "tube" ? 0 : -3, 3));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(2)]
    public void Sediment_follows_the_barometric_law(int dimensions)
    {
        const double Weight = 1.3;
        Model model = Coupled(dimensions) with
        {
            InitialPosition = new(0, 0.6, 0),
            External = new(-Weight * Vec3.UnitY, default),
            Fields = [new PlaneWall(default, Vec3.UnitY) { Stiffness = Stiffness, Range = Range }],
        };
        var heights = new Histogram("height", new PositionAlong(default, Vec3.UnitY), -0.1, 1.4, 15, Steady);

        Outcome outcome = Outcome.Of(Run(model, 40, 2000, heights));

        double[] exact = Inside(heights, y => Math.Exp(-Weight * y / Thermal) * Boltzmann(y), -2, 8);
        outcome.AssertAgrees("histogram_height", exact);
        outcome.AssertAgrees("histogram_height_outside", [1 - (exact.Sum() * 0.1)], largestError: 0.1);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(2)]
    public void A_slit_turns_an_uneven_dumbbell_as_Boltzmann_says(int dimensions)
    {
        const double Half = 1.1;
        Bead[] beads = [new(new(0.7, 0, 0), 0.2), new(new(-0.4, 0, 0), 0.35)];
        Model model = Coupled(dimensions, beads) with
        {
            InitialOrientation = null,
            Fields =
            [
                new SlitWall(default, Vec3.UnitY, Half)
                {
                    Stiffness = Stiffness,
                    Range = Range,
                    Beads = beads,
                },
            ],
        };
        Histogram tilt =
            dimensions == 3
                ? new("tilt", new Alignment(Vec3.UnitX, Vec3.UnitY), -1, 1, 10, new(30))
                : new("tilt", new Azimuth(Vec3.UnitX), -Math.PI, Math.PI, 12, new(30));

        Outcome outcome = Outcome.Of(Run(model, 60, 1500, tilt));

        double Weight(double cosine) =>
            Integrate.GaussLegendre(
                y =>
                    beads
                        .Select(bead => Boltzmann(Half - Math.Abs(y + (bead.Center.X * cosine)) - bead.Radius))
                        .Aggregate((a, b) => a * b),
                -2,
                2,
                256
            );
        outcome.AssertAgrees("histogram_tilt", Density(tilt, x => Weight(dimensions == 3 ? x : Math.Sin(x))));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(2)]
    public void A_circle_swimmer_slides_along_a_wall_at_the_angle_where_the_torques_balance(int dimensions)
    {
        const double Along = 0.8,
            Across = 0.5,
            Force = 2.4,
            Torque = -0.6,
            Nose = 0.9,
            Radius = 0.2;
        Bead[] nose = [new(new(Nose, 0, 0), Radius)];
        Particle rod =
            dimensions == 2
                ? Examples.Diagonal(1 / Along, 1 / Across, 1.3)
                : Examples.Diagonal(1 / Along, 1 / Across, 2, 0.7, 1.3, 1.3);
        Model model = new(rod)
        {
            Drive = new(new(Force, 0, 0), new(0, 0, Torque)),
            InitialPosition = new(0, 1, 0),
            Fields =
            [
                new PlaneWall(default, Vec3.UnitY)
                {
                    Stiffness = Stiffness,
                    Range = Range,
                    Beads = nose,
                },
            ],
        };

        Outcome outcome = Outcome.Of(Run(model, 80, 1, new TimeAverages(new(60))));

        // The wall's push stops the approach, and its torque about the centre cancels the swimmer's own.
        static double Push(double a) =>
            -Force * Along * Math.Sin(a) / ((Along * Math.Pow(Math.Sin(a), 2)) + (Across * Math.Pow(Math.Cos(a), 2)));
        double angle = Brent.FindRoot(a => (Nose * Push(a) * Math.Cos(a)) + Torque, -0.6, 0, 1e-14),
            push = Push(angle);
        Assert.Equal(
            Math.Cos(angle) * ((Force * Along) + (push * (Along - Across) * Math.Sin(angle))),
            outcome["average_velocity"][0],
            1e-8
        );
        Assert.Equal(Math.Sin(angle), outcome["average_orientation"][dimensions], 1e-8);
        Assert.Equal(Range + Radius - (push / Stiffness) - (Nose * Math.Sin(angle)), outcome["average_position"][1], 1e-8);
    }

    [Theory]
    [InlineData(1.0, false)]
    [InlineData(0.15, true)]
    public void The_advised_stiffness_holds_and_a_wall_that_gives_way_is_reported(double share, bool givesWay)
    {
        Model swimmer = Sphere(3) with { Drive = new(new(6, 0, 0), default) };
        var slit = new SlitWall(default, Vec3.UnitX, 0.9) { Range = Range };
        slit = slit with { Stiffness = share * slit.StiffnessToHold(swimmer) };
        Simulation run = Run(swimmer with { Fields = [slit] }, 5, 500, new WallCrossing([slit]));

        Outcome outcome = Outcome.Of(run);

        Assert.InRange(outcome["wall_crossing_fraction"][0], givesWay ? 0.1 : 0, givesWay ? 1 : 0);
        Assert.Equal(givesWay, outcome.WarningOf(run) is not null);
    }

    [Theory]
    [InlineData(0.999, 1)]
    [InlineData(1.001, 0)]
    public void A_bead_that_dips_behind_the_surface_between_two_samples_is_seen(double clearance, double crossed)
    {
        // The wall is too weak to disturb a bead that goes once round the centre.
        var wall = new PlaneWall(new(0, -0.9 * clearance, 0), Vec3.UnitY)
        {
            Stiffness = 1e-9,
            Range = 0.1,
            Beads = [new(new(0.7, 0, 0), 0.2)],
        };
        Model model = Sphere(2) with { ThermalEnergy = 0, Drive = new(default, new(0, 0, 1 / Rotation)), Fields = [wall] };

        Outcome outcome = Outcome.Of(new(model, TimeGrid.Linear(Math.Tau, 1)) { Observables = [new WallCrossing([wall])] });

        Assert.Equal(crossed, outcome["wall_crossing_fraction"][0]);
    }

    private static double Boltzmann(double gap) => Math.Exp(-Stiffness / 2 * Math.Pow(Math.Max(0, Range - gap), 2) / Thermal);

    /// <summary>The density in bins that span only a part of the interval that holds the distribution.</summary>
    private static double[] Inside(Histogram histogram, Func<double, double> weight, double from, double to)
    {
        double share =
            Integrate.GaussLegendre(weight, histogram.From, histogram.To, 1024) / Integrate.GaussLegendre(weight, from, to, 1024);
        return [.. Density(histogram, weight).Select(density => share * density)];
    }
}
