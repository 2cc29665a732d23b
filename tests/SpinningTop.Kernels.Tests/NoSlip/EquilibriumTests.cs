using MathNet.Numerics.Integration;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Wide;
using Xunit.Sdk;
using static SpinningTop.Kernels.Tests.NoSlip.Slide;

namespace SpinningTop.Kernels.Tests.NoSlip;

/// <summary>Brownian motion near a no-slip wall, at the automatic step, against Boltzmann's distribution.</summary>
public class EquilibriumTests
{
    private const double Weight = 2.4;

    private static readonly string[] Settled =
    [
        "external.force=[0,0,-2.4]",
        "initial.equilibrate=5",
        "time.end=8",
        "ensemble.trajectories=320",
        "statistics={'averages':true,'burnIn':0,'observables':[{'name':'height','formula':'z'},{'name':'n1','formula':'e1z'},"
            + "{'name':'n2','formula':'e2z'},{'name':'n3','formula':'e3z'},{'name':'n12','formula':'e1z*e2z'}]}",
    ];

    [Fact]
    public void A_chiral_body_on_a_hard_wall_has_Boltzmanns_height_and_orientation() =>
        AssertBoltzmann(Point([Chiral, .. Settled]), (_, z) => Weight * z);

    [Fact]
    public void Without_the_thermal_drift_the_same_check_fails()
    {
        Simulation point = Point([Chiral, .. Settled]);
        point = point with { Integrator = new WithoutThermalDrift(), Trajectories = 128 };
        Assert.StartsWith(
            "average_height",
            Assert.Throws<TrueException>(() => AssertBoltzmann(point, (_, z) => Weight * z)).Message
        );
    }

    [Fact]
    public void So_it_has_on_a_soft_wall_that_pushes_its_beads()
    {
        Simulation point = Point([
            Chiral,
            .. Settled,
            "external.walls=[{'plane':{'normal':[0,0,1]},'hydrodynamic':true,'on':'beads','range':0.9,'stiffness':14}]",
            "initial.position.2=2.3",
            "ensemble.trajectories=128",
        ]);
        double Springs(Vec3 n, double z) =>
            point.Model.Particle.Beads.Sum(bead => 7 * Math.Pow(Math.Max(0, 0.9 - (z + n.Dot(bead.Center) - bead.Radius)), 2));
        AssertBoltzmann(point, (n, z) => (Weight * z) + Springs(n, z), depthOfWall: 0.5);
    }

    [Fact]
    public void A_trap_a_dipole_a_potential_gravity_and_a_ceiling_add_their_energies()
    {
        Simulation point = Point([
            .. Settled,
            "particle.reference=[0.1,-0.2,0.15]",
            "external.trap={'stiffness':[0,0,1.3],'center':[0,0,1.1]}",
            "external.dipole={'moment':[0.2,0.9,0.4],'field':[0,0,1.4]}",
            "external.gravity={'force':[0,0,0.9],'point':[0.5,0,-0.3]}",
            "external.potential=0.6*z*e1z",
            $"external.walls=[{Floor},{{'plane':{{'normal':[0,0,-1],'point':[0,0,1.9]}},'hard':true}}]",
        ]);
        AssertBoltzmann(
            point,
            (n, z) =>
                (Weight * z)
                + (0.65 * (z - 1.1) * (z - 1.1))
                - (1.4 * n.Dot(new(0.2, 0.9, 0.4)))
                - (0.9 * (z + n.Dot(new(0.5, 0, -0.3))))
                + (0.6 * z * n.X),
            ceiling: 1.9
        );
    }

    /// <summary>A kernel cannot try each outer point of these. The fluid slips here, which spares their tables.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_hard_plane_stops_the_surface_of_an_ellipsoid_or_of_many_beads(bool isRing)
    {
        IEnumerable<string> ring = Enumerable
            .Range(0, 90)
            .Select(k => double.SinCosPi(k / 45.0))
            .Select(at => $"[{at.CosPi},{0.8 * at.SinPi},0,0.035]");
        Simulation point = Point([
            .. Settled,
            isRing ? $"particle={{'beads':[{string.Join(',', ring)}]}}" : "particle={'ellipsoid':{'semiAxes':[0.4,0.6,1.1]}}",
            "particle.reference=[0.1,-0.2,0.15]",
            "external.walls=[{'plane':{'normal':[0,0,1]},'hard':true,'on':'surface'}]",
            "ensemble.trajectories=256",
        ]);
        Assert.Null(point.Model.Particle.Body!.Outline!.Shape.Hull.Few);
        AssertBoltzmann(point, (_, z) => Weight * z);
    }

    /// <summary>Nothing drifts along the wall, so this holds at every time.</summary>
    [Fact]
    public void A_sphere_diffuses_along_the_wall_with_the_Boltzmann_average_of_its_mobility()
    {
        Outcome outcome = Run(
            "external.force=[0,0,-2.4]",
            "initial.position.2=1",
            "initial.equilibrate=2",
            "ensemble.trajectories=8192",
            "statistics.observables=[{'name':'along','formula':'(x-x0)^2+(y-y0)^2'}]"
        );
        double Mobility(double gap) =>
            Particle.Invert(SphereNearWall.At(gap / Radius).Resistance(Vec3.UnitZ))[0, 0] / (Viscosity * Radius);
        double diffusion = Energy * GaussLegendreRule.Integrate(share => Mobility(-Energy / Weight * Math.Log(share)), 0, 1, 64);
        outcome.AssertAgrees("observable_along", [0, 2 * diffusion, 4 * diffusion], largestError: 0.015);
    }

    /// <summary>From z to b above a reflecting wall at a, the mean time is the integral of (y − a)/D⊥(y).</summary>
    [Fact]
    public void A_sphere_leaves_the_wall_in_the_time_that_Brenners_drag_gives()
    {
        Outcome outcome = Run(
            "initial.position.2=0.8",
            "time.end=5",
            "ensemble.trajectories=8192",
            "statistics.firstPassage.plane={'point':[0,0,1.3],'normal':[0,0,1]}"
        );
        double time = GaussLegendreRule.Integrate(
            gap => gap * SphereDrag * SphereNearWall.At(gap / Radius).Normal / Energy,
            0.1,
            0.6,
            16
        );
        outcome.AssertAgrees("first_passage_restricted_mean", [time], largestError: 0.015);
    }

    /// <summary>Tumbles of a passive sphere about its centre change no energy, but they cut steps short.</summary>
    [Fact]
    public void Tumbles_leave_the_height_as_it_is() =>
        Run([.. Settled, "drive.tumble.rate=40", "initial.position.2=1"])
            .AssertAgrees("average_height", [Radius + (Energy / Weight)], largestError: 0.01);

    /// <param name="energy">Of the wall's normal in the body frame, and the height.</param>
    /// <param name="depthOfWall">How far the surface may go behind it.</param>
    private static void AssertBoltzmann(
        Simulation point,
        Func<Vec3, double, double> energy,
        double depthOfWall = 0,
        double ceiling = 8
    )
    {
        const int Normals = 3000;
        (IReadOnlyList<Bead> beads, RigidBody body) = (point.Model.Particle.Beads, point.Model.Particle.Body!);
        double Depth(Vec3 n) =>
            body.SemiAxes is var (a, b, c)
                ? new Vec3(a * n.X, b * n.Y, c * n.Z).Length - n.Dot(body.CenterOfMass!.Value)
                : beads.Max(bead => bead.Radius - n.Dot(bead.Center));
        (Vec3 N, double Z, double Weight)[] states =
        [
            .. from k in Enumerable.Range(0, Normals)
            let up = ((2 * k) + 1.0) / Normals - 1
            let n = Quat.About(Vec3.UnitZ, k * Math.PI * (3 - Math.Sqrt(5))).Rotate(new(Math.Sqrt(1 - (up * up)), 0, up))
            let rule = new GaussLegendreRule(Depth(n) - depthOfWall, ceiling, 64)
            from node in rule.Abscissas.Zip(rule.Weights)
            select (n, node.First, node.Second * Math.Exp(-energy(n, node.First) / Energy)),
        ];
        Outcome outcome = Outcome.Of(point);
        void AssertMean(string name, Func<Vec3, double, double> of)
        {
            double exact = states.Sum(state => state.Weight * of(state.N, state.Z)) / states.Sum(state => state.Weight);
            (double value, double error) = (outcome[name][0], outcome[name + "_sem"][0]);
            Assert.InRange(error, 0, 0.03);
            Assert.True(Math.Abs(value - exact) <= 4.5 * error, $"{name} = {value} ± {error}, exactly {exact}");
        }

        AssertMean("average_height", (_, z) => z);
        AssertMean("average_n1", (n, _) => n.X);
        AssertMean("average_n2", (n, _) => n.Y);
        AssertMean("average_n3", (n, _) => n.Z);
        AssertMean("average_n12", (n, _) => n.X * n.Y);
    }

    /// <summary>Itô's step with the local mobility, and nothing else.</summary>
    private sealed class WithoutThermalDrift : Integrator
    {
        public override string Name => "ito";

        internal override int Order => 1;

        internal override double AutomaticStepTimesRate => Srk2.AutomaticStepTimesRate;

        internal override double LongStepTimesRate => Srk2.LongStepTimesRate;

        internal override Scheme CreateScheme(Simulation simulation) => new ItoScheme(simulation.Model);
    }

    private sealed class ItoScheme(Model model) : Scheme(model)
    {
        private Term amplitude;

        public override void SetStep(double step, Coefficients coefficients) =>
            amplitude = coefficients.Of([Math.Sqrt(2 * Model.ThermalEnergy * step)])[0];

        public override Walker Step(Walker walker, Equation equation, StepSpan span)
        {
            (Vector3Wide<Term> first, Vector3Wide<Term> second) = Noise(equation, span.Share);
            TwistWide<Term> noise = equation.DragAt(walker)!.Noise(new() { Linear = first, Angular = second }),
                twist = equation.Velocity(walker, span.First).Body.Times(span.Length).Plus(noise.Times(amplitude));
            var screw = new Screw<Term>(twist.Angular.Dot(twist.Angular), doublings: 0, false);
            return walker
                .Moved(walker.Orientation.ToLab(screw.Displacement(twist.Linear, twist.Angular)))
                .Turned(walker.Orientation * screw.TurnMinusOne(twist.Angular));
        }
    }
}
