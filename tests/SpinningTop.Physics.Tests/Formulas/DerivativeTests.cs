using CsCheck;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Scouting;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Tests.Formulas;

public class DerivativeTests
{
    private const double Nudge = 1e-6;

    private static readonly Sketch T = Variable.T,
        X = Variable.X,
        Y = Variable.Y,
        Z = Variable.Z;

    private static readonly Gen<double> Share = Gen.ULong.Uniform.Select(bits => Math.ScaleB(bits >> 11, -53));

    private static readonly Gen<Spot> Spots = Share
        .Array[7]
        .Select(u => new Spot(u[0], new((2 * u[1]) - 1, (2 * u[2]) - 1, (2 * u[3]) - 1), Quat.FromUniform(u[4], u[5], u[6])));

    /// <summary>Without symmetry, and with every coupling.</summary>
    private static readonly Model Body = new(
        new Particle(
            SmallMatrix.Create(6, 6, (i, j) => i == j ? 3 + i : 0.3 / (1 + i + j)),
            SmallMatrix.Create(6, 5, (i, j) => 0.1 * (1 + i - (2 * j)))
        )
    )
    {
        Viscosity = 0.7,
    };

    public static TheoryData<string> Operations => [.. Enum.GetNames<Operation>().Skip((int)Operation.Negate)];

    [Theory]
    [MemberData(nameof(Operations))]
    public void Each_operation_has_the_slope_of_its_values(string name)
    {
        var operation = Enum.Parse<Operation>(name);
        Sketch a = (0.3 * X) + (0.2 * T * Variable.E2z) + (0.1 * Y * Z),
            b = 1.3 + (0.5 * Y * Variable.E3x) - (0.4 * T);
        Sketch[] operands = operation switch
        {
            Operation.If => [Sketch.Of(Operation.Less, X, 0), a, b],
            Operation.Log or Operation.Sqrt => [b],
            Operation.Power => [b, a],
            < Operation.Add => [a],
            _ => [7 * a, b],
        };
        Spots.Check(spot => AssertSlopes(Sketch.Of(operation, operands), spot));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(-3)]
    [InlineData(0.5)]
    [InlineData(2.5)]
    [InlineData(1.37)]
    public void A_power_has_the_slope_of_its_values(double exponent)
    {
        Sketch basis = (double.IsInteger(exponent) ? -1 : 1) * (1.6 + (X * Variable.E1y));
        Spots.Check(spot => AssertSlopes(Sketch.Of(Operation.Power, basis, exponent), spot));
        Spots.Check(spot => AssertSlopes(Sketch.Of(Operation.Power, basis, (Sketch)exponent + 0), spot));
    }

    [Fact]
    public void The_axes_are_those_of_the_orientation_and_turn_with_it() =>
        Spots.Check(spot =>
        {
            for (int n = 0; n < 9; n++)
            {
                Formula component = (Sketch)(Variable.E1x + n);
                Assert.Equal(spot.Orientation.Rotate(Vec3.Unit(n / 3))[n % 3], component.At(spot.State), 1e-14);
                AssertSlopes(component, spot);
            }
        });

    [Fact]
    public void The_angle_is_wrapped_and_grows_with_a_turn_in_the_plane() =>
        Gen.Double[-20, 20]
            .Check(angle =>
            {
                var probe = new FormulaProbe((Sketch)Variable.Angle, 2);
                probe.Put(new(0, default, Quat.About(Vec3.UnitZ, angle)), 0);
                Assert.InRange(probe[0], -Math.PI, Math.PI);
                Assert.Equal(0, Math.IEEERemainder(probe[0] - angle, Math.Tau), 1e-14);
                Assert.Equal(new Slope(0, default, Vec3.UnitZ), probe.SlopeOf(0));
            });

    [Fact]
    public void An_edge_is_flat_where_its_exponential_overflows()
    {
        Sketch grown = Sketch.Of(Operation.Exp, X / 0.01);
        Sketch[] edges =
        [
            1 / (1 + grown),
            Sketch.Of(Operation.Power, 1 + grown, -1),
            Sketch.Of(Operation.Atan, grown),
            Sketch.Of(Operation.Exp, 0 - grown),
            1 / Sketch.Of(Operation.Power, Sketch.Of(Operation.Cosh, X / 0.01), 2),
        ];
        Gen.Double[3, 9]
            .Check(x =>
                Assert.All(edges, edge =>
                    Assert.Equal(0, ((Formula)edge).Bound().Gradient(State.Of(0, new(x, 0, 0), Quat.Identity)).X.Value, 1e-100)
                )
            );
    }

    [Fact]
    public void Rounding_takes_no_axis_out_of_the_domain_of_acos()
    {
        Formula polar = Sketch.Of(Operation.Acos, Variable.E1y);
        Assert.Equal(0, polar.At(State.Of(0, default, new(Math.Sqrt(0.5), 0, 0, Math.Sqrt(0.5)))));
    }

    [Fact]
    public void A_potential_pushes_and_turns_down_its_slope()
    {
        Formula energy = Sketch.Of(Operation.Sin, (X * Variable.E3z) + (T * Y)) + (Z * Z * Variable.E1y);
        AssertGradient(new Potential(energy), spot => energy.At(spot.State));
    }

    [Fact]
    public void A_dipole_is_turned_and_pulled_by_a_field_that_varies()
    {
        Vec3 moment = new(0.3, -0.8, 1.1);
        Formula[] field = [X * Y * T, Sketch.Of(Operation.Cos, Z), Y * Variable.E2x];
        AssertGradient(new FormulaDipole(moment, field), spot => -spot.Orientation.Rotate(moment).Dot(Values(field, spot)));
    }

    [Fact]
    public void A_moving_trap_pulls_towards_its_centre()
    {
        Formula[] stiffness = [1 + T, Formula.Of(2.3), T * T],
            center = [3 * T, Formula.Of(0), Formula.Of(-0.4)];
        AssertGradient(new MovingTrap(stiffness, center), spot =>
            Enumerable
                .Range(0, 3)
                .Sum(i => Values(stiffness, spot)[i] * Math.Pow(spot.Position[i] - Values(center, spot)[i], 2) / 2)
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_wall_pushes_each_bead_down_the_slope_of_its_energy(int beads)
    {
        Formula gap = 0.7 + X - (0.4 * Y * Y * T) + (0.2 * Z * Variable.E3y);
        Bead[] all = [new(new(0.3, -0.2, 0.5), 0.25), new(new(-0.4, 0.1, 0), 0.1)];
        double Energy(Spot spot, Bead bead) =>
            3.7
            / 2
            * Math.Pow(Math.Max(0, 0.9 + bead.Radius - gap.At(spot.Moved(spot.Orientation.Rotate(bead.Center)).State)), 2);
        AssertGradient(new FormulaWall(gap, 3.7, 0.9, all[..beads]), spot =>
            beads == 0 ? Energy(spot, default) : all.Sum(bead => Energy(spot, bead))
        );
    }

    [Fact]
    public void A_wrench_acts_as_the_constant_one_of_the_same_values()
    {
        Formula[] force = [X * T, Y + 1, Z * X],
            torque = [Y * Y, T - 2, X + Z];
        Spots.Check(spot =>
        {
            var wrench = new Wrench(Values(force, spot), Values(torque, spot));
            AssertSameMotion(Body with { Drive = wrench }, new FormulaWrench(force, torque, IsDrive: true), spot);
            AssertSameMotion(Body with { External = wrench }, new FormulaWrench(force, torque, IsDrive: false), spot);
        });
    }

    [Fact]
    public void A_flow_acts_as_the_linear_one_of_the_same_gradient()
    {
        double[,] gradient =
        {
            { 0.3, 1.7, -0.2 },
            { 0.4, -0.8, 0.9 },
            { -1.1, 0.6, 0.5 },
        };
        Formula[] velocity =
        [
            .. Enumerable.Range(0, 3).Select(i => (gradient[i, 0] * X) + (gradient[i, 1] * Y) + (gradient[i, 2] * Z)),
        ];
        Model linear = Body with { Fields = [new LinearFlow(gradient)] };
        Spots.Check(spot =>
        {
            AssertSameMotion(linear, new FormulaFlow(velocity), spot);
            AssertSameMotion(linear, new FormulaFlow([.. gradient.Flattened().Select(entry => Formula.Of(entry))]), spot);
        });
    }

    private static Vec3 Values(Formula[] formulas, Spot spot) =>
        Vec3.From(Array.ConvertAll(formulas, each => each.At(spot.State)));

    private static Slope Differences(Func<Spot, double> value, Spot spot)
    {
        double Along(Slope way) => (value(spot.Shifted(way, Nudge)) - value(spot.Shifted(way, -Nudge))) / (2 * Nudge);
        Vec3 Three(Func<Vec3, Slope> way) => new(Along(way(Vec3.UnitX)), Along(way(Vec3.UnitY)), Along(way(Vec3.UnitZ)));
        return new(Along(new(1, default, default)), Three(axis => new(0, axis, default)), Three(axis => new(0, default, axis)));
    }

    private static void AssertSlopes(Formula formula, Spot spot)
    {
        var probe = new FormulaProbe(formula, 3);
        probe.Put(spot, probe.Last);
        Slope expected = Differences(each => formula.At(each.State), spot);
        Assert.InRange((probe.SlopeOf(probe.Last) - expected).Length, 0, 1e-7 * (1 + expected.Length));
    }

    private static void AssertGradient(Field field, Func<Spot, double> energy) =>
        Spots.Check(spot =>
        {
            Load<Real> load = default;
            field.Act(Real.Of(field.Coefficients(Body)), spot.State, ref load);
            Slope slope = Differences(energy, spot);
            Assert.InRange((spot.Orientation.Rotate(Real.ToVec3(load.Wrench.Linear)) + slope.Space).Length, 0, 1e-7);
            Assert.InRange((Real.ToVec3(load.Wrench.Angular) + slope.Turn).Length, 0, 1e-7);
        });

    private static void AssertSameMotion(Model builtIn, Field field, Spot spot)
    {
        LocalMotion expected = new Terrain(builtIn, 1).At(spot),
            found = new Terrain(Body with { Fields = [field] }, 1).At(spot);
        Assert.InRange((found.Velocity - expected.Velocity).Length + (found.Spin - expected.Spin).Length, 0, 1e-13);
    }
}
