using MathNet.Numerics;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using Xunit.Abstractions;

namespace SpinningTop.Kernels.Tests.Fields;

public class HardWallTests(ITestOutputHelper output)
{
    /// <summary>A planar swimmer with v = 3, D = 0.4 and D_R = 0.7.</summary>
    private static readonly string[] Swimmer =
    [
        "particle.planar={'parallel':0.8,'mixed':0,'perpendicular':0.8,'couplingParallel':0,'couplingPerpendicular':0,'rotation':1.4}",
        "fluid={'temperature':0.5,'viscosity':1}",
        "drive={'force':[3.75,0],'torque':0}",
        "initial={'position':[0,0],'angle':null,'randomOrientation':true}",
    ];

    private static readonly string[] Still =
    [
        .. Swimmer[..3],
        "fluid.temperature=0",
        "initial={'position':[0,0],'angle':0}",
        "time.samples=6",
    ];

    private static readonly string[] Beads =
    [
        "particle={'resistance':null,'strain':null}",
        "particle.beads=[[0.6,0,0,0.3],[0,0,0,0.25],[0,0.7,0.2,0.35]]",
        "drive=null",
        "initial={'position':[0,0,0]}",
    ];

    /// <summary>The Fokker–Planck equation gives ⟨y²⟩ = 3.773884, and a density of 0.0908855 in the middle.</summary>
    [Theory]
    [InlineData("'slit':{'normal':[0,1],'width':5}")]
    [InlineData("'gap':'2.5-abs(y)'")]
    [InlineData("'gap':'6.25-y^2'")]
    public void A_swimmer_in_a_slit_has_the_density_of_the_Fokker_Planck_equation(string shape)
    {
        Outcome outcome = Run(
            Written.Planar([
                .. Swimmer,
                $"external.walls=[{{{shape},'hard':true}}]",
                "time.end=120",
                "ensemble.trajectories=2048",
                "statistics={'burnIn':15,'averages':true,'histograms':[{'of':'position','direction':[0,1],'from':-0.2,'to':0.2,'bins':1}]}",
            ])
        );

        AssertNear(3.773884, outcome, "average_position_product", 3, 0.003);
        AssertNear(0.0908855, outcome, "histogram_position", 0, 0.02);
    }

    /// <summary>Pushing along the normal instead would tilt the orientations of a coupled particle.</summary>
    [Theory]
    [InlineData("srk2")]
    [InlineData("platen")]
    public void A_coupled_particle_on_a_floor_has_Boltzmanns_distribution(string scheme)
    {
        Outcome outcome = Run(
            Written.Spatial(
                "drive=null",
                $"integrator={scheme}",
                "external={'force':[0,0,-0.9],'walls':[{'plane':{'normal':[0,0,1]},'hard':true}]}",
                "time.end=80",
                $"ensemble.trajectories={(scheme == "srk2" ? 4096 : 512)}",
                "statistics={'burnIn':20,'averages':true}"
            )
        );

        AssertNear(0.35 / 0.9, outcome, "average_position", 2, 0.02);
        Assert.All(Enumerable.Range(6, 3), entry => AssertNear(1.0 / 3, outcome, "average_orientation_square", entry, 0.02));
        Assert.All(Enumerable.Range(6, 3), entry => AssertNear(0, outcome, "average_orientation", entry));
    }

    /// <summary>Each orientation has the weight of the room that it leaves the centre.</summary>
    [Theory]
    [InlineData("'slit':{'normal':[0,0,1],'width':2.4}")]
    [InlineData("'gap':'1.2-abs(z)'")]
    public void Beads_in_a_slit_fill_their_room_evenly(string shape)
    {
        Simulation point = Written.Spatial([
            .. Beads,
            $"external.walls=[{{{shape},'hard':true,'on':'beads'}}]",
            "time.end=400",
            "ensemble.trajectories=2048",
            "statistics={'burnIn':60,'averages':true}",
        ]);
        double Mean(Func<Vec3, double, double, double> integral) =>
            Integrate.OnRectangle(
                (cos, φ) =>
                {
                    Vec3 up = new(Math.Sqrt(1 - (cos * cos)) * Math.Cos(φ), Math.Sqrt(1 - (cos * cos)) * Math.Sin(φ), cos);
                    IReadOnlyList<Bead> beads = point.Model.Particle.Beads;
                    return integral(
                        up,
                        beads.Max(b => b.Radius - up.Dot(b.Center)) - 1.2,
                        1.2 - beads.Max(b => b.Radius + up.Dot(b.Center))
                    );
                },
                -1,
                1,
                0,
                Math.Tau,
                128
            );
        double total = Mean((_, low, high) => high - low);
        Outcome outcome = Run(point);

        AssertNear(
            Mean((_, low, high) => (Math.Pow(high, 3) - Math.Pow(low, 3)) / 3) / total,
            outcome,
            "average_position_product",
            8,
            0.005
        );
        AssertNear(Mean((up, low, high) => up.Z * up.Z * (high - low)) / total, outcome, "average_orientation_square", 8, 0.005);
    }

    /// <summary>The density is even, so ⟨x²⟩ is that of the room: a disc, a wedge of 30° in a disc, and a square.</summary>
    [Theory]
    [InlineData("{'tube':{'radius':1.3},'hard':true}", 1.69 / 4)]
    [InlineData(
        "{'tube':{'radius':1.3},'hard':true},{'plane':{'normal':[0,1]},'hard':true},{'gap':'x*sin(pi/6)-y*cos(pi/6)','hard':true}",
        1.69 / 4 * 1.8269933431326881
    )]
    [InlineData("{'gap':'min(1.1-abs(x),1.1-abs(y))','hard':true}", 1.21 / 3)]
    public void A_coupled_particle_fills_curved_rooms_and_corners_evenly(string walls, double square)
    {
        Outcome outcome = Run(
            Written.Planar(
                "drive=null",
                "initial.position=[0.8,0.2]",
                $"external.walls=[{walls}]",
                "time={'end':60,'step':0.005}",
                "ensemble.trajectories=512",
                "statistics={'burnIn':10,'averages':true}"
            )
        );

        AssertNear(square, outcome, "average_position_product", 0, 0.01);
    }

    /// <summary>It meets the wall at t = 0.5, and goes on with the part of its velocity along it.</summary>
    [Fact]
    public void Without_noise_a_swimmer_slides_along_a_plane()
    {
        Outcome outcome = Run(
            Written.Planar([
                .. Still,
                "initial.angle=0.6",
                "external.walls=[{'plane':{'point':[0,0.85],'normal':[0,-1]},'hard':true}]",
            ])
        );

        Assert.Equal(0, (outcome.FinalPosition - new Vec3(9 * Math.Cos(0.6), 0.85, 0)).Length, 1e-9);
    }

    /// <summary>On the rim dθ/dt = −(v/R) sin θ, so tan(θ/2) decays.</summary>
    [Fact]
    public void Without_noise_a_swimmer_slides_along_a_circle_with_an_error_of_first_order()
    {
        double Error(double step)
        {
            Vec3 end = Run(
                Written.Planar([
                    .. Still,
                    "initial.position=[0,4]",
                    $"time.step={step}",
                    "external.walls=[{'tube':{'radius':4},'hard':true}]",
                ])
            ).FinalPosition;
            Assert.Equal(4, end.Length, 1e-6);
            return Math.Atan2(end.Y, end.X) - (2 * Math.Atan(Math.Exp(-9.0 / 4)));
        }

        Assert.Equal(0, Error(0.002), 3e-4);
        Assert.InRange(Error(0.004) / Error(0.002), 1.9, 4.1);
    }

    [Theory]
    [InlineData(1.2)]
    [InlineData(0.1)]
    public void A_swimmer_comes_to_rest_in_the_tip_of_a_wedge(double halfAngle)
    {
        string Side(int sign) =>
            $"{{'plane':{{'point':[2,0],'normal':['-sin({halfAngle})','{sign}*cos({halfAngle})']}},'hard':true}}";
        Outcome outcome = Run(
            Written.Planar([.. Still, "initial.angle=0.07", "time.step=0.001", $"external.walls=[{Side(1)},{Side(-1)}]"])
        );

        Assert.Equal(0, (outcome.FinalPosition - new Vec3(2, 0, 0)).Length, 3 * 0.001);
    }

    /// <summary>
    /// Reversing at the rate λ between walls L apart, a runner spends the share v/(v + λ L) of its time at the walls and is spread
    /// evenly otherwise.
    /// </summary>
    [Fact]
    public void Without_translational_noise_a_runner_waits_at_the_wall()
    {
        const double AtWalls = 3 / (3 + (0.8 * 5));
        Outcome outcome = Run(
            Written.Planar([
                .. Still,
                "drive.tumble={'rate':0.8,'angle':'pi'}",
                "external.walls=[{'slit':{'normal':[1,0],'width':5},'hard':true}]",
                "time.end=400",
                "statistics={'burnIn':20,'averages':true}",
            ])
        );

        AssertNear(6.25 * (AtWalls + ((1 - AtWalls) / 3)), outcome, "average_position_product", 0, 0.003);
    }

    /// <summary>U = kT y^(3/2) is NaN behind the floor, and gives ⟨y⟩ = Γ(4/3)/Γ(2/3).</summary>
    [Fact]
    public void A_field_is_not_evaluated_behind_the_wall()
    {
        Outcome outcome = Run(
            Written.Planar(
                "drive=null",
                "initial.position=[0,0.5]",
                "external={'potential':'kT*y^1.5','walls':[{'plane':{'normal':[0,1]},'hard':true}]}",
                "time={'end':100,'step':0.02}",
                "statistics={'burnIn':20,'averages':true}"
            )
        );

        AssertNear(SpecialFunctions.Gamma(4.0 / 3) / SpecialFunctions.Gamma(2.0 / 3), outcome, "average_position", 1, 0.01);
    }

    [Fact]
    public void A_piston_that_crushes_the_particle_is_reported() =>
        Assert.Equal(
            [1],
            Outcome.Of(
                Written.Planar([
                    .. Still,
                    "time.step=0.1",
                    "external.walls=[{'gap':'1-x','hard':true},{'gap':'x+1-t','hard':true}]",
                ])
            )["wall_crossing_fraction"]
        );

    /// <summary>Also holds that no gap falls below 0, in any step or along the kept paths.</summary>
    private static Outcome Run(Simulation point)
    {
        Outcome outcome = Outcome.Of(point with { Keep = 64 });
        double[] positions = outcome["path_position"],
            turns = outcome["path_quaternion"];
        for (int n = 0, d = point.Model.Dimensions; n < turns.Length / 4; n++)
        {
            Quat q = new(turns[4 * n], turns[(4 * n) + 1], turns[(4 * n) + 2], turns[(4 * n) + 3]);
            Assert.All(point.Model.Fields.OfType<IWall>(), wall =>
                Assert.InRange(wall.LeastGap(0, Vec3.From(positions.AsSpan(d * n, d)), q), 0, 1e9)
            );
        }

        Assert.Equal([0], outcome["wall_crossing_fraction"]);
        return outcome;
    }

    private void AssertNear(double exact, Outcome outcome, string dataset, int entry, double largestError = 0)
    {
        (double value, double error) = (outcome[dataset][entry], outcome[$"{dataset}_sem"][entry]);
        output.WriteLine(
            $"{dataset}[{entry}] = {value:G6} ± {error:G2}, exactly {exact:G6}, at the step {outcome["step_taken"][0]:G3}"
        );
        Assert.InRange(error, 0, exact == 0 ? 0.02 : largestError * exact);
        Assert.Equal(exact, value, 4.5 * error);
    }
}
